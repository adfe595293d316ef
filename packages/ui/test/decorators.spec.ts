import { setTimeout as sleep } from 'node:timers/promises';
import {
  Controller,
  Get,
  Header,
  Inject,
  Injectable,
  Logger,
  Module,
  Scope,
  SetMetadata,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { APP_GUARD, Reflector, REQUEST } from '@nestjs/core';
import { ApiExcludeController, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { RouteRegistry } from '@nestwright/kit';
import { Page, RequireAccess, UiModule, UiOptions } from '@nestwright/ui';
import { adapters, bootContext, bootHttpApp, runCommand } from '#testing';
import { ProductController } from './fixtures/shop/controllers/product.controller';
import { ShopModule } from './fixtures/shop/shop.module';
import { ShopOptions } from './fixtures/shop/shop.options';

const Roles = (...roles: string[]) => SetMetadata('roles', roles);
const TypedRoles = Reflector.createDecorator<string[]>();
const Public = () => SetMetadata('isPublic', true);
const reflector = new Reflector();
const roleOf = (context) => context.switchToHttp().getRequest().headers['x-role'];
const both = (context) => [context.getHandler(), context.getClass()];

const READERS = {
  'the handler': (context) => reflector.get('roles', context.getHandler()),
  'the class': (context) => reflector.get('roles', context.getClass()),
  getAllAndOverride: (context) => reflector.getAllAndOverride('roles', both(context)),
  getAllAndMerge: (context) => reflector.getAllAndMerge('roles', both(context)),
  createDecorator: (context) => reflector.get(TypedRoles, context.getHandler()),
  'the prototype': (context) =>
    Reflect.getMetadata('roles', context.getClass().prototype, context.getHandler().name),
};

/** As in Nest's manual, it admits everyone to a route that names no roles. */
const rolesGuard = (read = READERS.getAllAndOverride) => ({
  canActivate: (context) => !read(context)?.length || read(context).includes(roleOf(context)),
});

@Injectable()
class LoginGuard {
  canActivate(context) {
    if (reflector.getAllAndOverride('isPublic', both(context))) return true;
    return Boolean((context.switchToHttp().getRequest().user = roleOf(context)));
  }
}

@Injectable({ scope: Scope.REQUEST })
class ScopedRolesGuard {
  constructor(@Inject(REQUEST) private readonly request) {}
  canActivate(context) {
    return READERS['the handler'](context)?.includes(this.request.headers['x-role']) ?? true;
  }
}

@Controller('desk')
@RequireAccess(UiOptions, 'desk.read')
class DeskController {
  @Get()
  @Page('@Ui/error.njk')
  show() {}
}

const open = () => true;
const globally = (guard) => ({
  provide: APP_GUARD,
  ...(typeof guard === 'function' ? { useClass: guard } : { useValue: guard }),
});

afterEach(() => jest.restoreAllMocks());

describe.each(adapters)('on %s', (adapter) => {
  async function boot(shop = {}, ui = {}, { imports = [], isAsync = false, ...rest } = {}) {
    const configured = (module, options, delay) =>
      isAsync
        ? module.forRootAsync({ useFactory: () => sleep(delay, options) })
        : module.forRoot(options);
    const { app, url } = await bootHttpApp(adapter, {
      imports: [configured(ShopModule, shop, 20), configured(UiModule, ui, 5), ...imports],
      ...rest,
    });
    const get = (path, role = '') => fetch(url + path, { headers: { 'x-role': role } });
    const statuses = (path = '/shop') =>
      Promise.all(['admin', 'user', ''].map(async (role) => (await get(path, role)).status));
    return { app, get, statuses };
  }

  describe("a module's access options", () => {
    const isAdmin = ({ user }) => user === 'admin';

    it.each([
      ['keeps the shared guards', { authorize: open }, { guards: [LoginGuard] }, [200, 200, 403]],
      ['keeps the shared check', { guards: [LoginGuard] }, { authorize: isAdmin }, [200, 403, 403]],
      [
        'keeps the shared decorators',
        { guards: [rolesGuard()] },
        { decorators: [Roles('admin')] },
        [200, 403, 403],
      ],
      [
        'opts out of the shared guards',
        { guards: [], authorize: open },
        { guards: [LoginGuard] },
        [200, 200, 200],
      ],
      ['refuses with nothing left', { guards: [] }, { guards: [LoginGuard] }, [403, 403, 403]],
      [
        'opts out of the shared decorators',
        { decorators: [] },
        { guards: [rolesGuard()], decorators: [Roles('admin')] },
        [200, 200, 200],
      ],
      [
        'adds to the shared check',
        { alsoAuthorize: ({ headers }) => headers['x-role'] !== 'user' },
        { authorize: ({ headers }) => headers['x-role'] !== '' },
        [200, 403, 403],
      ],
      [
        'cannot replace a shared alsoAuthorize',
        { authorize: open },
        { guards: [LoginGuard], alsoAuthorize: isAdmin },
        [200, 403, 403],
      ],
      ['lets nobody in by alsoAuthorize alone', { alsoAuthorize: open }, {}, [403, 403, 403]],
      ['lets nobody in by decorators alone', { decorators: [Roles('admin')] }, {}, [403, 403, 403]],
    ])('%s', async (_, shop, ui, expected) => {
      for (const isAsync of [false, true])
        expect(await (await boot(shop, ui, { isAsync })).statuses()).toEqual(expected);
    });
  });

  describe('decorators', () => {
    it.each(Object.entries(READERS))('reach a guard that reads by %s', async (_, read) => {
      const decorators = [Roles('admin'), TypedRoles(['admin'])];
      const guard = rolesGuard(read);
      const apps = [
        await boot({ decorators }, { guards: [guard] }),
        await boot({}, { decorators, authorize: open }, { providers: [globally(guard)] }),
        await boot(
          { decorators, authorize: open },
          {},
          { providers: [globally(guard)], isAsync: true },
        ),
      ];
      for (const { statuses } of apps) expect(await statuses()).toEqual([200, 403, 403]);
    });

    it('stay within their app, even one that adds to a list in place', async () => {
      const AddGuard = (target) =>
        void Reflect.getMetadata('__guards__', target).push(rolesGuard());
      const forAdmins = await boot({ authorize: open, decorators: [Roles('admin'), AddGuard] });
      const forUsers = await boot({ guards: [rolesGuard()], decorators: [Roles('user')] });
      const forAll = await boot({ guards: [rolesGuard()] });

      expect(await forAdmins.statuses()).toEqual([200, 403, 403]);
      expect(await forUsers.statuses()).toEqual([403, 200, 403]);
      expect(await forAll.statuses()).toEqual([200, 200, 200]);
      expect(Reflect.getMetadata('__guards__', ProductController)).toHaveLength(1);
    });

    it('take a route past a global guard', async () => {
      const providers = [globally(LoginGuard)];
      const { statuses } = await boot(
        {},
        { decorators: [Public()], authorize: open },
        { providers },
      );
      expect(await statuses()).toEqual([200, 200, 200]);
    });

    it('run a guard once, before authorize, with what its own module provides', async () => {
      let runs = 0;
      @Injectable()
      class TokenGuard {
        constructor(@Inject('users') private readonly users) {}
        canActivate(context) {
          runs++;
          return (context.switchToHttp().getRequest().user = this.users[roleOf(context)]);
        }
      }
      @Module({ providers: [TokenGuard, { provide: 'users', useValue: { admin: 1, user: 2 } }] })
      class AuthModule {}
      const options = { decorators: [UseGuards(TokenGuard)], authorize: ({ user }) => user === 1 };

      for (const [shop, ui] of [
        [options, {}],
        [{}, options],
      ]) {
        const { statuses } = await boot(shop, ui, { imports: [AuthModule], isAsync: true });
        expect(await statuses()).toEqual([200, 403, 403]);
      }
      expect(runs).toBe(6);
    });

    it('work with a request-scoped guard, added or global', async () => {
      const added = { authorize: open, decorators: [Roles('admin'), UseGuards(ScopedRolesGuard)] };
      const providers = [globally(ScopedRolesGuard)];
      for (const { statuses } of [
        await boot(added),
        await boot({}, added, { isAsync: true }),
        await boot({}, { authorize: open, decorators: [Roles('admin')] }, { providers }),
      ])
        expect(await statuses()).toEqual([200, 403, 403]);
    });

    it('may be for methods or add an interceptor, which runs once', async () => {
      let runs = 0;
      @Injectable()
      class Counter {
        intercept = (_, next) => (runs++, next.handle());
      }
      const decorators = [Header('X-Robots-Tag', 'noindex'), UseInterceptors(Counter)];
      const { get } = await boot({ authorize: open, decorators });
      expect((await get('/shop')).headers.get('x-robots-tag')).toBe('noindex');
      expect(runs).toBe(1);
    });

    it('reach a controller that the app mounts itself, and none without the check', async () => {
      @Controller('free')
      class FreeController {
        @Get()
        show() {}
      }
      const { statuses } = await boot(
        { routesEnabled: false, decorators: [Roles('admin')] },
        { authorize: open, decorators: [Roles('user')] },
        {
          isAsync: true,
          controllers: [ProductController, DeskController, FreeController],
          providers: [globally(rolesGuard())],
        },
      );
      expect(await statuses('/')).toEqual([200, 403, 403]);
      expect(await statuses('/desk')).toEqual([403, 200, 403]);
      expect(await statuses('/free')).toEqual([200, 200, 200]);
    });

    it('give way to what a controller or a handler says itself', async () => {
      @Controller('own')
      @RequireAccess(UiOptions, 'own.read')
      @Roles('admin')
      class OwnController {
        @Get()
        show() {}

        @Get('handler')
        @Roles('')
        other() {}
      }
      const ui = { guards: [rolesGuard()], decorators: [Roles('user')] };
      const { statuses } = await boot({}, ui, { controllers: [OwnController] });
      expect(await statuses('/own')).toEqual([200, 403, 403]);
      expect(await statuses('/own/handler')).toEqual([403, 403, 200]);
    });

    it('leave a controller what it was to injection, routes and middleware', async () => {
      @Module({})
      class MarkingModule {
        configure(consumer) {
          const mark = (_, response, next) => (response.setHeader('x-marked', 'yes'), next());
          consumer.apply(mark).forRoutes(ProductController);
        }
      }
      const ui = { authorize: open, decorators: [Public()] };
      const { app, get } = await boot({}, ui, { imports: [MarkingModule] });
      app.get(ProductController).product.name = 'Changed';

      const response = await get('/shop');
      expect(await response.text()).toContain('Changed');
      expect(response.headers.get('x-marked')).toBe('yes');
      expect(app.get(RouteRegistry).find('product').controller).toBe(ProductController);
    });

    it('are there for a Swagger document that main.ts makes', async () => {
      const paths = [];
      for (const decorators of [[ApiExcludeController()], []]) {
        const imports = [ShopModule, UiModule.forRootAsync({ useFactory: () => ({ decorators }) })];
        await bootHttpApp(adapter, { imports }, (app) => {
          const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
          paths.push(Object.keys(document.paths));
        });
      }
      expect(paths).toEqual([[], ['/shop/api']]);
    });
  });

  describe("another module's menu entry", () => {
    const shownTo = async ({ get }, path = '/desk') =>
      Promise.all(
        ['admin', 'user'].map(async (role) => {
          const response = await get(path, role);
          expect(response.status).toBe(200);
          return (await response.text()).includes('href="/shop"');
        }),
      );
    const controllers = [DeskController];
    const everyone = [Roles('admin', 'user')];

    it("goes by that module's decorators, whichever way its guard is run", async () => {
      const shop = { decorators: [Roles('admin')] };
      const ui = { authorize: open, decorators: everyone };
      for (const app of [
        await boot(shop, { ...ui, guards: [rolesGuard()] }, { controllers }),
        await boot(shop, ui, { controllers, providers: [globally(rolesGuard())] }),
        await boot(shop, ui, { controllers, providers: [globally(ScopedRolesGuard)] }),
        await boot({ decorators: [Roles('admin'), UseGuards(ScopedRolesGuard)] }, ui, {
          controllers,
        }),
      ])
        expect(await shownTo(app)).toEqual([true, false]);
    });

    it("goes by what that module's controller says itself", async () => {
      @Controller('vault')
      @RequireAccess(ShopOptions, 'shop.read')
      @Roles('admin')
      class VaultController {
        @Get()
        show() {}
      }
      const { get } = await boot(
        { routesEnabled: false },
        { guards: [rolesGuard()] },
        { controllers: [DeskController, VaultController] },
      );
      expect(await (await get('/desk', 'admin')).text()).toContain('Vault');
      expect(await (await get('/desk', 'user')).text()).not.toContain('Vault');
    });

    it('is not opened by the Public() of the page that shows it', async () => {
      const { get } = await boot(
        { decorators: [] },
        { authorize: open, decorators: [Public()] },
        { controllers, providers: [globally(LoginGuard)] },
      );
      expect(await (await get('/desk', 'user')).text()).toContain('href="/shop"');
      expect(await (await get('/desk')).text()).not.toContain('href="/shop"');
    });

    it('costs no second run of a guard where the metadata is the same', async () => {
      const guard = { canActivate: jest.fn(open) };
      const app = await boot({}, { guards: [guard], decorators: everyone }, { controllers });
      expect(await shownTo(app)).toEqual([true, true]);
      expect(guard.canActivate).toHaveBeenCalledTimes(2);
    });
  });

  describe('the boot', () => {
    it.each([
      [
        'an uncalled decorator',
        { decorators: [Roles] },
        /KIT_DECORATOR_INVALID: decorators\[0\] of/,
      ],
      ['a guard as a decorator', { decorators: [LoginGuard] }, /KIT_DECORATOR_INVALID/],
      ['text as a decorator', { decorators: ['admin'] }, /decorators must hold only decorators/],
      ['an undefined guard', { guards: [undefined] }, /guards must hold only guards/],
    ])('stops at %s', async (_, options, message) => {
      await expect(boot(options)).rejects.toThrow(message);
      await expect(boot({}, options, { isAsync: true })).rejects.toThrow(message);
    });

    it('stops where shared decorators would reach a handler with no check', async () => {
      @Controller('mixed')
      class MixedController {
        @Get('checked')
        @RequireAccess(UiOptions, 'mixed.read')
        checked() {}

        @Get()
        profile() {}
      }
      await expect(
        boot({}, { decorators: [Public()] }, { controllers: [MixedController] }),
      ).rejects.toThrow(/UI_DECORATORS_UNSAFE: .*profile\(\) of MixedController/);
    });

    it.each([
      [{ authorize: open }, { authorize: () => false }, [/authorize of ShopModule.*alsoAuthorize/]],
      [{ guards: [] }, { guards: [LoginGuard] }, [/REPLACED: The option guards of ShopModule/]],
      [{}, { guards: [LoginGuard] }, [/GUARDS_ONLY: Whoever passes LoginGuard .* in ShopModule/]],
      [
        { decorators: [ApiExcludeController()] },
        { guards: [LoginGuard], decorators: [Roles('admin')] },
        [/REPLACED: The option decorators/, /GUARDS_ONLY/],
      ],
      [{ alsoAuthorize: open }, { authorize: open }, []],
      [{ authorize: open }, { guards: [LoginGuard] }, []],
      [{}, { guards: [LoginGuard, rolesGuard()], decorators: [Roles('admin')] }, []],
      [{}, { guards: [LoginGuard], decorators: [Roles('admin')] }, [/GUARDS_ONLY/]],
      [{}, { guards: [LoginGuard, rolesGuard()], decorators: [Public()] }, [/GUARDS_ONLY/]],
      [{}, { authorize: open, decorators: [Roles('admin')] }, [/NO_GUARD: .* ShopModule/]],
      [{ authorize: open }, { guards: [LoginGuard], decorators: [Roles('admin')] }, [/NO_GUARD/]],
    ])('says what may be a mistake in configuration %#', async (shop, ui, expected) => {
      const spies = [jest.spyOn(Logger.prototype, 'log'), jest.spyOn(Logger.prototype, 'warn')];
      await boot(shop, ui);
      const lines = spies.flatMap(({ mock }) => mock.calls.map(([line]) => line));
      expect(lines.filter((line) => line.startsWith('UI_'))).toEqual(
        expected.map((pattern) => expect.stringMatching(pattern)),
      );
    });
  });
});

it('keeps anonymous visitors out where Public() would turn off the only check', async () => {
  const ui = UiModule.forRoot({ guards: [LoginGuard], decorators: [Public()] });
  const { url } = await bootHttpApp('express', { imports: [ui], controllers: [DeskController] });
  const statusAs = async (headers) => (await fetch(`${url}/desk`, { headers })).status;
  expect([await statusAs({}), await statusAs({ 'x-role': 'user' })]).toEqual([403, 200]);
});

it('refuses a guard factory that was not called', async () => {
  const AuthGuard = () => LoginGuard;
  const imports = [UiModule.forRoot({ guards: [AuthGuard as never] })];
  await expect(bootContext({ imports })).rejects.toThrow('must hold only guards');
});

it('refuses decorators beside an async factory, where they would be lost', () => {
  const source = { decorators: [Roles('admin')], useFactory: () => ({}) };
  expect(() => UiModule.forRootAsync(source)).toThrow('Return them from useFactory');
});

describe('kit:debug', () => {
  async function rows(shop, ui, providers = []) {
    const imports = [ShopModule.forRoot(shop), UiModule.forRoot(ui)];
    const { stdout } = await runCommand(await bootContext({ imports, providers }), ['kit:debug']);
    return [...stdout.matchAll(/^access +(.*?) *$/gm)].map(([, row]) => row.replace(/  +/, ': '));
  }

  it('shows the guards, decorators and check of a module with pages', async () => {
    const decorators = [Roles('admin'), UseGuards(ScopedRolesGuard)];
    expect(
      await rows(
        { authorize: () => false, alsoAuthorize: open },
        { guards: [LoginGuard], decorators, authorize: open },
        [globally(LoginGuard), globally(ScopedRolesGuard)],
      ),
    ).toEqual([
      'global guards: LoginGuard, ScopedRolesGuard',
      'guards: LoginGuard (from UiModule)',
      "decorators: roles = [ 'admin' ], UseGuards(ScopedRolesGuard) (from UiModule)",
      "authorize: from ShopModule, in place of UiModule's",
      'alsoAuthorize: from ShopModule',
    ]);
  });

  it('says when there is no check', async () => {
    expect(await rows({}, {})).toContain('authorize: none, and no guards: every request gets 403');
  });
});
