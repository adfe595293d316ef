import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import {
  EmbeddedSettings,
  Settings,
  SettingsDomains,
  SettingsForms,
  SettingsHistory,
  SettingsManager,
  SettingsModule,
  SettingsParameter,
} from '@nestwright/settings';
import { Form } from '@nestwright/ui';
import { Controller, Get } from '@nestjs/common';
import { MaxLength } from 'class-validator';
import { adapters, bootHttpApp, browserlessClient } from '#testing';
import { newFile } from './boot';

const HIDDEN = 'ACCOUNT-4711';

@Settings()
class PaySettings {
  @SettingsParameter({ env: 'ACCESS_SPEC_ACCOUNT' })
  account: string = 'none';

  @SettingsParameter({ domains: { declared: 'test' } })
  gateway: string = 'live';
}

@Settings({ owners: ['user'] })
class ShopSettings {
  @SettingsParameter()
  title: string = 'Shop';

  @SettingsParameter()
  footer: string = '';

  @SettingsParameter()
  @MaxLength(14, { message: '$property is too long: $value' })
  code: string = '';
}

@Settings()
class CheckoutSettings {
  @EmbeddedSettings(() => PaySettings)
  pay: PaySettings;

  @SettingsParameter()
  steps: string = 'two';
}

@Controller('site')
class SiteController {
  constructor(private readonly manager: SettingsManager) {}

  @Get()
  show() {
    return [this.manager.value('pay.gateway'), this.manager.value('shop.title')];
  }
}

beforeAll(() => void (process.env.ACCESS_SPEC_ACCOUNT = HIDDEN));
afterAll(() => delete process.env.ACCESS_SPEC_ACCOUNT);

describe.each(adapters)('someone who is refused one class, on %s', (adapter) => {
  let app, url, manager, client, domains, refused;

  beforeEach(async () => {
    refused = (_action, name) => name === 'pay';
    const module = SettingsModule.forRoot({
      file: newFile(),
      settings: [ShopSettings, PaySettings, CheckoutSettings],
      configKeys: ['ACCESS_SPEC_ACCOUNT'],
      domains: [{ name: 'beta' }, { name: 'sale' }, { name: 'declared' }],
      domainCookie: { key: 'k'.repeat(32) },
      debug: true,
      authorize: (_request, action, { name }) => !refused(action, name),
    });
    ({ app, url } = await bootHttpApp(adapter, {
      imports: [module],
      controllers: [SiteController],
    }));
    [manager, domains] = [app.get(SettingsManager), app.get(SettingsDomains)];
    client = browserlessClient(url);
    await client.get('/settings/edit/shop');
  });

  async function api(method, path, body = {}) {
    const response = await fetch(`${url}/settings/api/${path}`, {
      method,
      headers: { 'content-type': 'application/json' },
      body: method === 'GET' ? undefined : JSON.stringify(body),
    });
    return { status: response.status, text: await response.text() };
  }
  const patch = (values, place = '') => api('PATCH', `values/shop${place}`, { values });
  const latest = async () => (await app.get(SettingsHistory).list())[0].id;
  const REFUSAL = { status: 422, text: expect.stringContaining('which you may not read') };

  it.each(['', '?domain=beta', '?scope=user:7'])(
    'cannot save a reference to it in the place "%s"',
    async (place) => {
      const title = 'Pay to %pay.account%';
      expect(await patch({ title }, place)).toEqual(REFUSAL);
      expect(await client.submit(`/settings/edit/shop${place}`, { 'shop.title': title })).toEqual(
        REFUSAL,
      );
      expect(await app.get(SettingsHistory).list()).toEqual([]);
    },
  );

  it('cannot refer to its variable, or to a setting that quotes it', async () => {
    await manager.set('checkout.steps', '%pay.account%');
    expect(await patch({ title: '%ACCESS_SPEC_ACCOUNT%' })).toEqual(REFUSAL);
    expect(await patch({ title: '%checkout.steps%' })).toEqual(REFUSAL);
    expect((await patch({ title: '%shop.footer% %%pay.account%%' })).status).toBe(200);
  });

  it("sees someone else's reference to it as written, and can send that back", async () => {
    await manager.update(ShopSettings, { title: '%pay.account%', footer: 'By %shop.title%' });
    const pages = ['api/values', 'api/values/shop', 'api/explain/shop.footer', '?q=footer'];
    for (const path of [...pages, 'edit/shop', 'history', 'api/history']) {
      const { text } = await client.get(`/settings/${path}`.replace('/?', '?'));
      expect([path, text.includes('By %shop.title%'), text.includes(HIDDEN)]).toEqual([
        path,
        true,
        false,
      ]);
    }
    expect((await patch({ title: '%pay.account%', code: 'A' })).status).toBe(200);

    refused = () => false;
    for (const path of pages)
      expect((await client.get(`/settings/${path}`.replace('/?', '?'))).text).toContain(HIDDEN);
  });

  it("does not find its value in a rule's message", async () => {
    await manager.set('shop.code', '%pay.account%');
    await manager.inDomain('beta').set('shop.code', 'B');
    await manager.set('pay.account', `${HIDDEN}-grown`);
    for (const answer of [
      await patch({ code: '%pay.account%' }),
      await api('DELETE', 'values/shop.code?domain=beta'),
      await client.submit('/settings/edit/shop/reset?domain=beta', { key: 'shop.code' }),
      await client.submit('/settings/edit/shop?domain=beta', { 'shop.code': '%pay.account%' }),
    ]) {
      expect(answer.text).toContain('breaks a rule');
      expect(answer.text).not.toContain(HIDDEN);
    }
  });

  it('is not told its name or its keys by an error', async () => {
    for (const path of ['api/values/nope', 'api/explain/nope.x', 'edit/nope', 'edit/$domains']) {
      const { status, text } = await client.get(`/settings/${path}`);
      expect([status, /Choose from: ([^.]*)/.exec(text)[1]]).toEqual([404, 'checkout, shop']);
    }
    expect((await api('GET', 'explain/pay.nope')).status).toBe(403);
    expect((await api('DELETE', 'values/pay.nope')).status).toBe(403);
    expect(await patch({ title: '%pay.nope%' })).toEqual(REFUSAL);
  });

  it('neither sees nor undoes its history, nor brings back a reference to it', async () => {
    await (await manager.for('user:9')).set('pay.account', HIDDEN);
    expect((await api('GET', 'history?settings=pay')).text).toBe('[]');
    expect((await client.get('/settings/scopes')).text).not.toContain('user:9');
    expect((await api('POST', `history/${await latest()}/rollback`)).status).toBe(403);

    await manager.set('shop.title', '%pay.account%');
    await manager.set('shop.title', 'Plain');
    expect(await api('POST', `history/${await latest()}/rollback`)).toEqual(REFUSAL);
    expect(manager.value('shop.title')).toBe('Plain');
  });

  it('cannot write to it without the right to read it', async () => {
    refused = (action, name) => name === 'pay' && action === 'settings.read';
    expect((await api('PATCH', 'values/pay', { values: { gateway: 'x' } })).status).toBe(403);
    expect((await api('DELETE', 'values/pay')).status).toBe(403);
  });

  it('does not reach it through a class that embeds it', async () => {
    expect((await client.get('/settings/edit/checkout')).status).toBe(403);
    expect((await api('GET', 'values/checkout')).text).not.toContain('pay');
    await api('PATCH', 'values/checkout', { values: { pay: { gateway: 'x' } } });

    refused = (action, name) => name === 'pay' && action === 'settings.write';
    await manager.set('pay.account', 'Kept');
    const submit = (path, fields) => client.submit(`/settings/edit/${path}`, fields);
    expect((await submit('checkout', { 'pay.gateway': 'x' })).status).toBe(403);
    expect((await submit('checkout/reset', { key: 'pay.account' })).status).toBe(403);
    await submit('checkout/reset', {});
    expect(manager.get(PaySettings)).toMatchObject({ account: 'Kept', gateway: 'live' });
  });

  it.each(['beta', 'declared'])(
    'cannot switch or remove the domain %s, which has values of it',
    async (name) => {
      refused = (action, subject) => subject === 'pay' && action === 'settings.write';
      await manager.inDomain('beta').set('pay.gateway', 'test');
      await domains.save({ name, enabled: true });
      await domains.save({ name, enabled: false });
      const answers = [
        await api('PUT', `domains/${name}`, { enabled: true }),
        await api('DELETE', `domains/${name}`),
        await api('POST', `history/${await latest()}/rollback`),
        await client.submit(`/settings/domains/${name}`, { enabled: 'true', priority: '1' }),
        await client.submit(`/settings/domains/${name}/remove`, {}),
        await client.submit(`/settings/domains/${name}/preview`, {}),
      ];
      expect(answers.map(({ status }) => status)).toEqual(answers.map(() => 403));
      expect((await client.get('/site')).text).toBe('["live","Shop"]');
      expect(manager.inDomain(name).value('pay.gateway')).toBe('test');
    },
  );

  it('can switch and remove a domain that has none of its values', async () => {
    await manager.inDomain('sale').set('shop.title', 'Sale');
    await api('PUT', 'domains/sale', { enabled: true });
    expect(manager.value('shop.title')).toBe('Sale');
    await api('DELETE', 'domains/sale');
    expect(manager.value('shop.title')).toBe('Shop');
  });

  it('does not see the domains if $domains is what is refused', async () => {
    refused = (_action, name) => name === '$domains';
    expect((await api('GET', 'domains')).status).toBe(403);
    expect((await client.get('/settings/domains')).status).toBe(403);
  });

  it('finds nothing of it on the debug page or in the OpenAPI document', async () => {
    await client.get('/site');
    const { text } = await client.get('/settings/debug');
    expect([text.includes('shop.title'), text.includes('pay.gateway')]).toEqual([true, false]);
    const document = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    expect(Object.keys(document.paths)).toContain('/settings/api/values');
    expect(JSON.stringify(document)).not.toMatch(/pay|gateway/i);
  });

  it("cannot quote it in an owner's form, unless the app allows that", async () => {
    async function save(footer, options?) {
      const fields = await app.get(SettingsForms).forOwner('user:7');
      const form = new Form(fields.fields).submit({ 'shop.footer': footer });
      await fields.save(form, options);
      return (await manager.for('user:7')).value('shop.footer');
    }
    expect(await save('%shop.title%')).toBe('Shop');
    expect(await save('%pay.account%')).toBe('Shop');
    expect(await save('%pay.account%', { mayReferTo: (key) => key === 'pay.account' })).toBe(
      HIDDEN,
    );
  });
});
