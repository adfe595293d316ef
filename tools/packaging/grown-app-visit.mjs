// What the users of grown-app/ do once it has followed the guide, in Chromium and by its API.
import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { chromium } from 'playwright-core';
import { services } from '../testing/services.cjs';

const emailOf = (name) => `${name.toLowerCase()}@example.com`;
const passwordOf = (name) => `secret of ${name}`;

/** Logs in by the app's own API, and gives a `fetch` that sends the token. */
async function apiClient(url, name) {
  const response = await fetch(`${url}/api/v1/auth/login`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ email: emailOf(name), password: passwordOf(name) }),
  });
  assert.equal(response.status, 201, `The password of ${name} does not work.`);
  const authorization = `Bearer ${(await response.json()).result.token}`;
  return (path, init) => fetch(url + path, { ...init, headers: { authorization } });
}

/** Asks for the admin in a new browser profile, and logs in where that leads. */
async function logIn(browser, url, name) {
  const page = await browser.newPage();
  await page.goto(`${url}/api/admin`);
  await page.getByLabel('Username or email').fill(emailOf(name));
  await page.getByLabel('Password').fill(passwordOf(name));
  const [response] = await Promise.all([
    page.waitForResponse(`${url}/api/admin`),
    page.getByRole('button', { name: 'Log in' }).click(),
  ]);
  return { page, status: response.status() };
}

const menuLink = (page, name) =>
  page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name, exact: true });

async function save(page) {
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await page.locator('.notice.success').waitFor();
}

async function editUser(page, url) {
  await menuLink(page, 'User').click();
  await page
    .getByRole('row', { name: emailOf('Bob') })
    .getByRole('link')
    .first()
    .click();
  await page.getByRole('link', { name: 'Edit' }).click();
  await page.getByLabel('First name').fill('Robert');
  assert.doesNotMatch(await page.content(), /\$2[aby]\$/);
  await save(page);

  const bob = await apiClient(url, 'Bob');
  const { firstName, role } = (await (await bob('/api/v1/auth/me')).json()).result;
  assert.deepEqual([firstName, role.id], ['Robert', 'member']);
}

async function exportUsers(page) {
  await menuLink(page, 'User').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: /CSV/ }).click(),
  ]);
  const csv = await text(await download.createReadStream());
  assert.equal(csv.trim().split('\n').length, 4, csv);
  assert.match(csv, /bob@example\.com,Robert,/);
  assert.doesNotMatch(csv, /password|\$2[aby]\$/i);
}

async function changeSetting(page) {
  await menuLink(page, 'Settings').click();
  await page.getByRole('main').getByRole('link', { name: /Site/ }).click();
  await page.getByLabel('Motto').fill('Members first');
  await save(page);
}

async function assertApis(url) {
  const [ada, bob] = [await apiClient(url, 'Ada'), await apiClient(url, 'Bob')];
  const list = '/api/admin/api/user';
  assert.match(await (await ada(list)).text(), /"email":"bob@example\.com"/);
  assert.deepEqual([(await bob(list)).status, (await fetch(url + list)).status], [403, 401]);

  const paths = Object.keys((await (await fetch(`${url}/docs-json`)).json()).paths);
  assert.ok(paths.includes('/api/v1/users'));
  const pages = ['/api/login', '/api/admin', '/api/settings'];
  assert.deepEqual(
    paths.filter((path) => pages.includes(path)),
    [],
  );
}

async function assertRefusals(browser, url) {
  const member = await logIn(browser, url, 'Bob');
  assert.equal(member.status, 403);
  assert.equal((await member.page.goto(`${url}/api/settings`)).status(), 403);
  await member.page.getByRole('button', { name: 'Log out' }).click();
  await member.page.getByText('You are logged out.').waitFor();

  const { page, status } = await logIn(browser, url, 'Cy');
  assert.equal(status, 200);
  assert.equal((await page.request.get(`${url}/api/v1/users`)).status(), 401);
  const ada = await apiClient(url, 'Ada');
  await ada('/api/v1/users/3', { method: 'DELETE' });
  await page.reload();
  assert.match(page.url(), /\/api\/login\?next=/, 'A softly deleted user is still logged in.');
}

export async function visitGrownApp(url) {
  const { address, remedy } = services.browser;
  assert.ok(address, `This check needs a browser: ${remedy}.`);
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking'];
  const browser = await chromium.launch({ executablePath: address, args });
  try {
    const { page, status } = await logIn(browser, url, 'Ada');
    assert.equal(status, 200);
    await editUser(page, url);
    await exportUsers(page);
    await changeSetting(page);
    await assertRefusals(browser, url);
    await assertApis(url);
  } finally {
    await browser.close();
  }
}
