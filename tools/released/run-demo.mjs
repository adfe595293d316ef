import assert from 'node:assert/strict';
import { join, relative } from 'node:path';
import { Shell } from '../packaging/shell.mjs';
import { root } from '../workspace.mjs';

const PASSWORD = 'password of the released demo';

/** Each with a text that it must print. */
const COMMANDS = [
  ['kit:migrate', ''],
  ['demo:load', 'Loaded 3200 movies'],
  ['airports:near jfk --limit 1', 'LaGuardia'],
  ['settings:list', 'site.'],
  ['bot:ban 203.0.113.7', '203.0.113.7'],
];

const PUBLIC_PAGES = [
  ['/', 'href="/api/movies"'],
  ['/airports/JFK', '<a href="/airports/LGA">'],
  ['/api/movies?search=godfather', 'The Godfather'],
  ['/api/distributors/gramercy/movies/the-land-girls-1998', '"releaseDate":"1998-06-12"'],
  ['/sitemap.xml', '/airports/JFK</loc>'],
];

const GUARDED_PAGES = [
  ['/admin', '3,200'],
  ['/admin/movie?search=land+girls', 'Gramercy'],
  ['/admin/movie/export.csv', 'The Land Girls'],
  ['/settings', '/settings/edit/site'],
  ['/lists', 'banned_ips'],
  ['/bans', '203.0.113.7'],
  ['/pixie/flights', 'routes'],
];

const cookiesOf = (response) => response.headers.getSetCookie().map((line) => line.split(';')[0]);

async function logIn(url) {
  const page = await fetch(`${url}/login`);
  const [, token] = /name="_csrf" value="(.*?)"/.exec(await page.text()) ?? [];
  const response = await fetch(`${url}/login`, {
    method: 'POST',
    redirect: 'manual',
    headers: { cookie: cookiesOf(page).join('; ') },
    body: new URLSearchParams({ _csrf: token, password: PASSWORD }),
  });
  assert.equal(response.status, 303, `The login answered ${response.status}.`);
  return cookiesOf(response).join('; ');
}

async function assertPages(url, pages, cookie = '') {
  for (const [path, expected] of pages) {
    const response = await fetch(url + path, { headers: { cookie }, redirect: 'manual' });
    const isRight = response.status === 200 && (await response.text()).includes(expected);
    assert(isRight, `${path} answered ${response.status}, and without ${expected}`);
  }
}

/** Compiles an extracted commit's demo against today's packages, and uses it. Throws if it fails. */
export async function runDemo(dir) {
  const shell = new Shell(dir);
  Object.assign(shell.env, {
    BUILD: join(root, 'tools', 'build-project.mjs'),
    PROJECT: relative(root, join(dir, 'apps', 'demo')),
    DATA_DIR: join(dir, 'data'),
    DATABASE_URL: '',
    PORT: '0',
    ADMIN_PASSWORD: PASSWORD,
  });
  try {
    await shell.run('node "$BUILD" "$PROJECT"');
    for (const [command, expected] of COMMANDS) {
      const output = await shell.run(`node apps/demo/dist/cli.js ${command}`);
      assert(output.includes(expected), `${command} did not print ${expected}:\n${output}`);
    }
    const url = await shell.serve('node apps/demo/dist/main.js', /http:\/\/127\.0\.0\.1:\d+(?=\n)/);
    await assertPages(url, PUBLIC_PAGES);
    for (const [path] of GUARDED_PAGES) {
      const { status } = await fetch(url + path, { redirect: 'manual' });
      assert([303, 401].includes(status), `${path} answered ${status} without a login.`);
    }
    await assertPages(url, GUARDED_PAGES, await logIn(url));
  } finally {
    await shell.close();
  }
}
