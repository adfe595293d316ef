import { Injectable, Module } from '@nestjs/common';
import { ConfigModule, ConfigService, registerAs } from '@nestjs/config';
import { Test } from '@nestjs/testing';
import { AbstractKitModule, Kit, KitModule } from '@nestwright/kit';
import { bootContext } from '#testing';
import { ClaimsModule } from './fixtures/claims/claims.module';
import { ClaimsOptions } from './fixtures/claims/claims.options';
import { ClaimsService } from './fixtures/claims/services/claims.service';
import { moduleIn } from './module-in';

describe('options', () => {
  it.each([
    ['the plain class', ClaimsModule],
    ['forRoot()', ClaimsModule.forRoot()],
  ])('are the defaults when %s is imported', async (_how, module) => {
    const app = await bootContext({ imports: [module] });
    expect(app.get(ClaimsOptions)).toEqual({
      pageSize: 20,
      currency: 'EUR',
      routesEnabled: true,
      routePrefix: 'claims',
    });
  });

  it('do not carry over from one app to the next', async () => {
    const first = await bootContext({ imports: [ClaimsModule.forRoot({ pageSize: 5 })] });
    const second = await bootContext({ imports: [ClaimsModule] });
    expect([first, second].map((app) => app.get(ClaimsOptions).pageSize)).toEqual([5, 20]);
  });

  it('come from ConfigService, whose text becomes numbers and booleans', async () => {
    const app = await bootContext({
      imports: [
        ClaimsModule.forRootAsync({
          imports: [ConfigModule.forRoot({ load: [() => ({ SIZE: '7', ROUTES: 'no' })] })],
          inject: [ConfigService],
          useFactory: async (config: ConfigService) => ({
            pageSize: config.get('SIZE'),
            routesEnabled: config.get('ROUTES'),
            currency: config.get('UNSET'),
          }),
        }),
      ],
    });
    expect(app.get(ClaimsOptions)).toMatchObject({
      pageSize: 7,
      routesEnabled: false,
      currency: 'EUR',
    });
  });

  it('come from a registered configuration', async () => {
    const claims = registerAs('claims', () => ({ currency: 'NOK' }));
    const app = await bootContext({
      imports: [ConfigModule.forRoot(), ClaimsModule.forRootAsync(claims.asProvider())],
    });
    expect(app.get(ClaimsService).money(3)).toBe('3 NOK');
  });

  it('stop the boot with every problem of every module at once', async () => {
    const imports = [
      ClaimsModule.forRoot({ pageSize: 420, currency: 1, pagesize: 3 } as never),
      KitModule.forRoot({ routePrefix: 'a b' }),
    ];
    const { code, message } = await bootContext({ imports }).catch((error) => error);
    expect(code).toBe('KIT_OPTIONS_INVALID');
    expect(message).toContain('ClaimsModule.pagesize is not an option. Choose from: currency,');
    expect(message).toContain('ClaimsModule.pageSize must not be greater than 100 (got 420)');
    expect(message).toContain('ClaimsModule.currency must be a string (got 1)');
    expect(message).toContain('KitModule.routePrefix must be a URL path');
  });

  it('cannot be given twice', async () => {
    const imports = [ClaimsModule.forRoot({ pageSize: 1 }), ClaimsModule.forRoot({ pageSize: 2 })];
    await expect(bootContext({ imports })).rejects.toThrow(/KIT_CONFIGURED_TWICE: ClaimsModule/);
  });

  it("work in Nest's testing module, where a discovered provider can be overridden", async () => {
    const module = await Test.createTestingModule({
      imports: [ClaimsModule.forRoot({ pageSize: 3 })],
    })
      .overrideProvider(ClaimsService)
      .useValue({ claims: [] })
      .compile();
    expect(module.get(ClaimsService)).toEqual({ claims: [] });
    expect(module.get(ClaimsOptions).pageSize).toBe(3);
  });
});

describe('required modules', () => {
  it.each(['before', 'after', 'deeper than'])(
    "are created once, with the app's options given %s the module that requires them",
    async (place) => {
      const [a, b] = ['AModule', 'BModule'].map((name) =>
        moduleIn(name, {}, { requires: [ClaimsModule] }),
      );
      const configured = ClaimsModule.forRoot({ currency: 'CHF' });
      @Module({ imports: [configured] })
      class DeepModule {}
      const imports = { before: [configured, a, b], after: [a, b.forRoot(), configured] }[
        place
      ] ?? [a, b, DeepModule];

      const app = await bootContext({ imports });

      expect(app.get(ClaimsService, { each: true })).toHaveLength(1);
      expect(app.get(ClaimsService).money(1)).toBe('1 CHF');
    },
  );

  it('are initialised first and shut down last', async () => {
    const events: string[] = [];
    const hooked = (name: string) => {
      @Injectable()
      class Hooked {
        onModuleInit = () => void events.push(`init ${name}`);
        onModuleDestroy = () => void events.push(`destroy ${name}`);
      }
      return [Hooked];
    };
    const base = moduleIn('BaseModule', {}, { providers: hooked('base') });
    const top = moduleIn('TopModule', {}, { requires: [base], providers: hooked('top') });

    await (await bootContext({ imports: [top], providers: hooked('app') })).close();

    expect(events.join()).toBe('init base,init top,init app,destroy app,destroy top,destroy base');
  });

  it('must be kit modules', () => {
    expect(() => moduleIn('AModule', {}, { requires: [ConfigModule] })).toThrow(
      /AModule .* requires\[0\]/,
    );
  });
});

describe('a module that is declared wrongly', () => {
  it('is told to add @Kit()', () => {
    class BareModule extends AbstractKitModule {}
    expect(() => BareModule.forRoot()).toThrow(/BareModule is not a kit module. Mark it with @Kit/);
  });

  it('is told to drop @Module(), whether that stands below or above', () => {
    expect(() => {
      @Kit({ dir: __dirname })
      @Module({ providers: [] })
      class BelowModule extends AbstractKitModule {}
      return BelowModule;
    }).toThrow(/BelowModule has @Module\(\) as well/);
    expect(() => {
      @Module({ providers: [] })
      @Kit({ dir: __dirname })
      class AboveModule extends AbstractKitModule {}
      return AboveModule.forRoot();
    }).toThrow(/AboveModule has @Module\(\) as well/);
  });
});
