import { Module, type DynamicModule, type NestModule, type OnModuleDestroy } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import {
  AbstractKitModule,
  Kit,
  NestwrightError,
  type AbstractKitOptions,
  type KitAsyncOptions,
  type KitOptionsInput,
} from '@nestwright/kit';
import { UiModule } from '@nestwright/ui';
import { SettingsBinder } from './access/bind-setting';
import { RequiredSettingGuard } from './access/require-setting';
import { runtimeProvider } from './boot/runtime.provider';
import type { SettingsClass } from './define/definition';
import { withEmbedded } from './define/embedded-settings.decorator';
import { settingsMetadataOf } from './define/settings.decorator';
import { OwnerCleanup } from './owners/owner.cleanup';
import { SettingsAccess } from './pages/settings.access';
import { SettingsDesk } from './pages/settings.desk';
import { DomainCookie } from './requests/domain-cookie';
import { RequestTracker } from './requests/request.tracker';
import { SettingsRuntime } from './runtime/settings.runtime';
import { viewProvider } from './runtime/view.provider';
import { SettingsOptions } from './settings.options';
import { SettingsTransfer } from './transfer/settings.transfer';
import { DynamicChoices } from './write/dynamic-choices';
import { SettingsWriter } from './write/settings.writer';

interface WithClasses {
  /** `@Settings()` classes, which can then be injected anywhere in the app. */
  settings?: readonly SettingsClass[];
}

type Self<Options extends AbstractKitOptions> = new (
  ...args: never[]
) => AbstractKitModule<Options>;

@Module({})
class SettingsFeatureModule {}

function withClasses(host: DynamicModule, classes: readonly SettingsClass[] = []): DynamicModule {
  const given = [classes].flat();
  const position = given.findIndex((type) => !settingsMetadataOf(type));
  if (position >= 0) {
    throw new NestwrightError(
      'SETTINGS_DEFINITION_INVALID',
      `settings[${position}] (${given[position]?.name ?? typeof given[position]}) is not a class ` +
        `marked @Settings(). Mark it or, if it is undefined, break the import cycle.`,
    );
  }
  const all = withEmbedded(given);
  return {
    ...host,
    providers: [...(host.providers ?? []), ...all.map(viewProvider)],
    exports: [...(host.exports ?? []), ...all],
  };
}

/** Typed settings that change while the app runs. */
@Kit({
  dir: __dirname,
  options: SettingsOptions,
  requires: [UiModule],
  assetPackage: '@nestwright/settings',
  providers: [
    runtimeProvider,
    DomainCookie,
    DynamicChoices,
    OwnerCleanup,
    RequestTracker,
    RequiredSettingGuard,
    SettingsBinder,
    SettingsAccess,
    SettingsDesk,
    SettingsTransfer,
    SettingsWriter,
  ],
})
export class SettingsModule
  extends AbstractKitModule<SettingsOptions>
  implements NestModule, OnModuleDestroy
{
  /** @internal */
  constructor(
    private readonly runtime: SettingsRuntime,
    private readonly writer: SettingsWriter,
    private readonly tracker: RequestTracker,
    private readonly host: HttpAdapterHost,
  ) {
    super();
  }

  configure(): void {
    if (this.tracker.isNeeded) this.host.httpAdapter.use(this.tracker.handle.bind(this.tracker));
  }

  /** Lets the saves that have begun end, while the database is still there. */
  onModuleDestroy(): Promise<void> {
    return this.writer.inTurn(() => this.runtime.stop());
  }

  /** Imports the module. It needs no options. */
  static override forRoot<Options extends AbstractKitOptions>(
    this: Self<Options>,
    options?: NoInfer<KitOptionsInput<Options>>,
  ): DynamicModule {
    const { settings } = (options ?? {}) as WithClasses;
    return withClasses(super.forRoot<Options>(options), settings);
  }

  /**
   * Imports the module with options from a factory. List `settings` beside the factory, because
   * Nest must know its providers before a factory runs.
   */
  static override forRootAsync<Options extends AbstractKitOptions>(
    this: Self<Options>,
    { settings, ...source }: NoInfer<KitAsyncOptions<Options>> & WithClasses,
  ): DynamicModule {
    const useFactory = async (...args: unknown[]): Promise<KitOptionsInput<Options>> => {
      const options = await source.useFactory(...args);
      if (!(options as WithClasses | undefined)?.settings) return { ...options, settings };
      throw new NestwrightError(
        'SETTINGS_OPTIONS_INVALID',
        'The factory of SettingsModule.forRootAsync() returns settings, too late for them to be ' +
          'injected. Write forRootAsync({ settings: [...], useFactory }).',
      );
    };
    return withClasses(super.forRootAsync<Options>({ ...source, useFactory }), settings);
  }

  /** Adds `@Settings()` classes to the app, and lets the importing module inject them. */
  static forFeature(settings: readonly SettingsClass[]): DynamicModule {
    return withClasses({ module: SettingsFeatureModule, imports: [SettingsModule] }, settings);
  }
}
