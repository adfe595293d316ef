import 'reflect-metadata';

export { AsCommand, type CommandMetadata } from './console/as-command.decorator';
export { ExitCode, type Command } from './console/command';
export { UseCommandGuard, type CommandGuard } from './console/command-guard';
export type { CommandIo } from './console/command-io';
export { CommandRunner, type RunOptions } from './console/command.runner';
export {
  Argument,
  Option,
  type ArgumentMetadata,
  type OptionMetadata,
} from './console/input.decorators';
export type { Progress } from './console/progress';
export { runCli, type CliOptions } from './console/run-cli';
export { AbstractKitModule } from './definition/abstract-kit.module';
export { AbstractUxModule } from './definition/abstract-ux.module';
export type { KitIndex, KitMetadata } from './definition/kit-metadata';
export { Kit } from './definition/kit.decorator';
export { ProvidedBy } from './definition/provided-by.decorator';
export { listProblems, messageOf, NestwrightError, reasonOf } from './errors/nestwright.error';
export { requirePeer } from './errors/require-peer';
export { EventDispatcher } from './events/event.dispatcher';
export { KitEvent } from './events/kit-event.decorator';
export { labelOf, wordsOf } from './internal/names';
export { KitModule } from './kit.module';
export { KitOptions } from './kit.options';
export { AbstractKitOptions } from './options/abstract-kit.options';
export type { KitAsyncOptions, KitOptionsInput } from './options/kit-options.types';
export { BrowserRoute } from './routing/browser-route.decorator';
export type { RouteParams } from './routing/fill-path';
export { RouteName } from './routing/route-name.decorator';
export { RouteRegistry, type RouteInfo } from './routing/route.registry';
export { UrlGenerator, type RouteParamsResolver } from './routing/url.generator';
export { AssetRegistry } from './static/asset.registry';
export {
  TemplateFilter,
  TemplateFunction,
  TemplateGlobal,
  type TemplateExtensionOptions,
} from './templating/template-extension.decorators';
export { Template } from './templating/template.decorator';
export { TemplateRenderer } from './templating/template.renderer';
export { csvLine } from './text/csv-line';
export { streamText } from './text/stream-text';
