// Unstable: for Nestwright's own packages only.
export { declaredEntities } from '../decorators/entity-meta.decorator';
export { overlay } from '../decorators/member-store';
export { factsOfColumn } from '../sources/typeorm.source';
