import { setTimeout as sleep } from 'node:timers/promises';
import {
  Controller,
  Get,
  Injectable,
  Logger,
  Post,
  Req,
  SetMetadata,
  UnauthorizedException,
  UnprocessableEntityException,
  VersioningType,
} from '@nestjs/common';
import { APP_GUARD, Reflector } from '@nestjs/core';
import { EntityNotFoundError } from 'typeorm';
import { accessibilityFaults, adapters, describeWith, launchBrowser } from '#testing';
import { ADA, BOB, bootLoginApp, SECRET } from './fixtures/login-app';
import sample from './samples/login-cookie.v1.json';

const Public = () => SetMetadata('public', true);
const Roles = (role) => SetMetadata('role', role);

@Injectable()
class TokenGuard {
  canActivate(context) {
    if (new Reflector().get('public', context.getHandler())) return true;
    const request = context.switchToHttp().getRequest();
    const role = /^Bearer (admin|user)$/.exec(request.headers.authorization)?.[1];
    if (!role) throw new UnauthorizedException();
    request.user = { role };
    return true;
  }
}

@Injectable()
class RolesGuard {
  canActivate(context) {
    const role = new Reflector().get('role', context.getHandler());
    return !role || context.switchToHttp().getRequest().user?.role === role;
  }
}

@Controller()
class AppController {
  @Get('me')
  me(@Req() request) {
    return { user: request.user };
  }
}

const globalGuards = (...guards) => guards.map((useClass) => ({ provide: APP_GUARD, useClass }));
const bearer = (token) => ({ authorization: `Bearer ${token}` });

describe.each(adapters)('the login on %s', (adapter) => {
  const boot = (setup?) => bootLoginApp(adapter, setup);

  it('leads a visitor to the login, back to the page, and out again', async () => {
    const { client, send } = await boot();
    const location = (await send('/shop?a=1')).headers.get('location');
    expect(location).toBe('/login?next=%2Fshop%3Fa%3D1');
    expect((await client.get(location)).text).not.toMatch(/Log out|Vault/);

    const { text } = await client.submit(location, { ...ADA, username: ' ada ' });
    expect(text).toMatch(/<form method="post" action="\/logout">[^]*name="stock"/);
    expect((await client.get('/logout')).text).toContain('<h1>Log out</h1>');
    expect((await client.submit('/logout', { _csrf: 'stale' })).status).toBe(403);
    expect((await client.get('/shop')).text).toContain('name="stock"');

    expect((await client.submit('/logout', {})).text).toContain('You are logged out.');
    expect((await client.get('/shop')).text).toContain('<h1>Log in</h1>');
    expect((await client.submit('/login', { ...ADA, _csrf: 'stale' })).status).toBe(403);
  });

  it('answers 401 without a user, and 403 to one whom authorize refuses', async () => {
    const { send, status, logIn } = await boot();
    const [ada, bob] = [await logIn(ADA), await logIn(BOB)];
    expect(await status('/shop/api', {}, {})).toBe(401);
    expect(await status('/shop/api', bob, {})).toBe(403);
    expect(await status('/shop/api', ada, {})).toBe(201);
    const refused = await send('/shop', bob);
    expect([refused.status, await refused.text()]).toEqual([403, expect.stringMatching(/Log out/)]);
  });

  it('leaves the decision to authorize, which may count on a user', async () => {
    const authorize = (request, action) => action === 'shop.read' || request.user.role === 'admin';
    const { status } = await boot({ ui: { authorize } });
    expect([await status('/shop'), await status('/login')]).toEqual([200, 200]);
  });

  it('refuses a user on whom authorize fails, and lets them log out', async () => {
    const logged = jest.spyOn(Logger.prototype, 'error').mockImplementation();
    const { status, logIn } = await boot({ ui: { authorize: ({ user }) => user.team.isStaff } });
    const bob = await logIn(BOB);
    expect([await status('/shop', bob), await status('/logout', bob)]).toEqual([403, 200]);
    expect(logged).toHaveBeenCalledWith(expect.any(TypeError));
    logged.mockRestore();
  });

  it("gives the app's own routes no user", async () => {
    const { send, logIn } = await boot({ controllers: [AppController] });
    expect(await (await send('/me', await logIn(ADA))).json()).toEqual({});
  });

  it('asks for the user once a request, and lets a removed one out at once', async () => {
    const { status, logIn, users, findUser } = await boot();
    const ada = await logIn(ADA);
    findUser.mockClear();
    expect(await status('/shop', ada)).toBe(200);
    expect(findUser.mock.calls).toEqual([[1]]);
    users.shift();
    expect(await status('/shop', ada)).toBe(303);
    findUser.mockRejectedValueOnce(new EntityNotFoundError('User', 1));
    expect(await status('/shop', ada)).toBe(303);
    findUser.mockRejectedValueOnce(new Error('The database is down'));
    expect(await status('/shop', ada)).toBe(500);
  });

  it('follows the global prefix and the version', async () => {
    const main = (app) =>
      app
        .setGlobalPrefix('api')
        .enableVersioning({ type: VersioningType.URI, defaultVersion: '1' });
    const { client, send } = await boot({ main, login: { routePrefix: 'staff' } });
    const location = (await send('/api/v1/shop')).headers.get('location');
    expect(location).toMatch(/^\/api\/v1\/staff\/login\?next=/);
    await client.get(location);
    expect((await client.submit(location, ADA)).text).toContain('action="/api/v1/staff/logout"');
  });

  describe('under global guards', () => {
    const providers = globalGuards(TokenGuard, RolesGuard);

    it("takes the cookie or the app's bearer token", async () => {
      const { status, logIn } = await boot({
        providers,
        controllers: [AppController],
        ui: { decorators: [Public()] },
      });
      const ada = await logIn(ADA);
      const callers = [{}, ada, bearer('admin'), bearer('user'), { ...ada, ...bearer('old') }];
      const statuses = await Promise.all(callers.map((one) => status('/shop/api', one, {})));
      expect(statuses).toEqual([401, 201, 201, 403, 401]);
      expect([await status('/shop'), await status('/me', ada)]).toEqual([303, 401]);
    });

    it('sets the user before a roles guard looks', async () => {
      const { status, logIn } = await boot({
        providers,
        ui: { decorators: [Public(), Roles('admin')], authorize: () => true },
        login: { decorators: [Public()] },
      });
      const visitors = [{}, await logIn(BOB), await logIn(ADA), bearer('admin')];
      const statuses = await Promise.all(visitors.map((one) => status('/shop', one)));
      expect(statuses).toEqual([303, 403, 200, 200]);
    });

    it.each([[[]], [[Public(), Roles('admin')]]])(
      'says what to add if they refuse the login page, and does not loop',
      async (decorators) => {
        const { client } = await boot({ providers, ui: { decorators } });
        expect(await client.get('/shop')).toEqual({
          status: 500,
          text: expect.stringMatching(/LOGIN_PAGE_REFUSED[^]*decorators: \[Public\(\)\]/),
        });
      },
    );
  });

  it('asks bearerGuard in an app with no global guard', async () => {
    const { status } = await boot({ login: { bearerGuard: TokenGuard } });
    expect(await status('/shop/api', bearer('admin'), {})).toBe(201);
    expect(await status('/shop/api', bearer('old'), {})).toBe(401);
  });

  it('counts parallel attempts, and then refuses the right password too', async () => {
    const { send, status, verify } = await boot({ login: { maxAttempts: 3 } });
    const guesses = ['ada', 'ADA', 'Ada', 'adá', 'ada'].map((username) =>
      status('/login', {}, { username, password: 'guess' }),
    );
    expect((await Promise.all(guesses)).sort()).toEqual([401, 401, 401, 429, 429]);
    const refused = await send('/login', {}, ADA);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(800);
    expect(await refused.text()).toContain('Try again in 15 minutes.');
    expect(verify).toHaveBeenCalledTimes(3);
    expect(await status('/login', {}, BOB)).toBe(303);
  });
});

describe('the login', () => {
  const boot = (setup?) => bootLoginApp('express', setup);

  it('shows the same page for every kind of failure', async () => {
    const { send, verify } = await boot({ login: { maxAttempts: 20 } });
    verify.mockRejectedValueOnce(new UnprocessableEntityException('No such email'));
    const failures = [
      { username: 'ada', password: 'thrown' },
      { username: 'eve', password: 'wrong' },
      ...['right', '', [' right '], 'a\0', 'a'.repeat(2000)].map((password) => ({
        ...ADA,
        password,
      })),
    ];
    const pages = await Promise.all(
      failures.map(async (body) => {
        const response = await send('/login', {}, body);
        return response.status + (await response.text()).replace(/value=".*?"/g, '');
      }),
    );
    expect([...new Set(pages)]).toEqual([expect.stringMatching(/^401[^]*password is wrong/)]);
    expect(verify).toHaveBeenCalledTimes(3);
  });

  it('goes on only to a path of this site', async () => {
    const { send } = await boot();
    const after = async (next) =>
      (await send(`/login?next=${encodeURIComponent(next)}`, {}, ADA)).headers.get('location');
    for (const next of ['//a.test', '/\\a.test', '/\t/a.test', 'https://a.test', 'a', '/\n', '/é'])
      expect(await after(next)).toBe('/shop');
    for (const next of ['/', '/a/b?c=%2F%2F#d']) expect(await after(next)).toBe(next);
  });

  it('sets a cookie that scripts cannot read, and binds it to the host on HTTPS', async () => {
    const { send, status } = await boot({ main: (app) => app.set('trust proxy', 'loopback') });
    const https = { 'x-forwarded-proto': 'https' };
    const [line] = (await send('/login', https, ADA)).headers.getSetCookie();
    expect(line).toMatch(
      /^__Host-nw_login=v3\.local\.[\w-]+; Path=\/; HttpOnly; SameSite=Lax; Max-Age=43200; Secure$/,
    );
    expect(await status('/shop', { ...https, cookie: line.split(';')[0] })).toBe(200);
  });

  it('takes the cookie on each instance that lists its secret, and on no other', async () => {
    const newSecret = SECRET.toUpperCase();
    const old = await boot();
    const rotating = await boot({ login: { secret: [newSecret, SECRET] } });
    const rotated = await boot({ login: { secret: newSecret } });
    const statuses = (cookie) =>
      Promise.all([old, rotating, rotated].map(({ status }) => status('/shop', cookie)));

    const { cookie } = await old.logIn(ADA);
    expect(await statuses({ cookie })).toEqual([200, 200, 303]);
    expect(await statuses(await rotating.logIn(ADA))).toEqual([303, 200, 200]);
    expect(await statuses({ cookie: cookie.replace('local.', 'local.AAAA') })).toEqual([
      303, 303, 303,
    ]);
  });

  it('refuses a cookie that has expired, even if the browser keeps it', async () => {
    const { status, logIn } = await boot({ login: { maxAgeSeconds: 1 } });
    const ada = await logIn(ADA);
    await sleep(1100);
    expect(await status('/shop', ada)).toBe(303);
  });

  it('opens a cookie of format 1', async () => {
    const { status } = await boot({ login: { secret: sample.secret } });
    expect(await status('/shop', { cookie: sample.cookie })).toBe(200);
  });

  it('lets nobody in for whom verify gives no id, or findUser no user', async () => {
    const { status, verify } = await boot();
    verify.mockResolvedValueOnce(true).mockResolvedValueOnce({ id: 7 });
    expect([await status('/login', {}, ADA), await status('/login', {}, ADA)]).toEqual([500, 401]);
  });

  it('names each option that is missing or weak, without the secret', async () => {
    const error = await boot({ login: { secret: 'hunter2', verify: undefined } }).catch((e) => e);
    expect(error.message).toMatch(/LoginModule.secret must be .* 32[^]*LoginModule.verify must be/);
    expect(error.message).not.toContain('hunter2');
  });

  it("does not take the place of the app's own route", async () => {
    @Controller()
    class AuthController {
      @Post('login')
      login() {}
    }
    await expect(boot({ controllers: [AuthController] })).rejects.toThrow(
      /AuthController.login\(\) already serves POST \/login.*routePrefix/,
    );
  });
});

describeWith('browser', 'the login in a browser', () => {
  it('works by keyboard on a phone, and is accessible', async () => {
    const { url } = await bootLoginApp('fastify');
    const page = await (await launchBrowser()).newPage({ viewport: { width: 360, height: 640 } });
    await page.goto(`${url}/shop`);
    await page.getByLabel('Username or email').fill('ada');
    await page.getByLabel('Password').fill('wrong');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    await page.locator('#password:focus').fill(ADA.password);
    await page.keyboard.press('Enter');
    await page.waitForURL(`${url}/shop`);
    expect(await page.evaluate('document.cookie')).not.toContain('nw_login');
    await page.getByRole('button', { name: 'Log out' }).click();
    await page.getByText('You are logged out.').waitFor();
  });
});
