// For @nestwright/ui, which decorates the controllers behind its access check. Unstable.
export { ModuleDetails, type Contribution } from '../../definition/module-details';
export {
  appMetadataOf,
  enhancersOf,
  handlersOf,
  type Handler,
} from '../../routing/controller-metadata';
export {
  decoratedController,
  decorationOf,
  type ControllerDecorator,
  type Decoration,
} from '../../routing/decorated-controller';
export { awaitMounts } from '../../routing/mount.providers';
export { awaitProvider, serveDecorated } from '../../routing/serve-decorated';
