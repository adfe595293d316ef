import { FieldModule } from '@nestwright/field';
import { AbstractUxModule, Kit } from '@nestwright/kit';
import { RouteIdentityModule } from '@nestwright/route-identity';
import { UiModule } from '@nestwright/ui';
import { AdminOptions } from './admin.options';

/** A dashboard, grids, forms and a list API for the listed and the `@EntityMeta()` entities. */
@Kit({
  dir: __dirname,
  options: AdminOptions,
  assetPackage: '@nestwright/admin',
  requires: [FieldModule, RouteIdentityModule, UiModule],
})
export class AdminModule extends AbstractUxModule<AdminOptions> {}
