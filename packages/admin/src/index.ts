export { AdminModule } from './admin.module';
export { AdminOptions, type AdminScope } from './admin.options';
export type { AdminEntity } from './model/listing';
export { EntityLister, type ListOptions } from './services/entity.lister';
export type { ListResult } from '@nestwright/ui';
