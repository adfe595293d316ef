import { join } from 'node:path';
import { DataSource } from 'typeorm';
import {
  browserlessClient,
  createDatabase,
  describeWith,
  runNode,
  startNodeServer,
  tempDir,
} from '#testing';

const dist = (file: string) => join(__dirname, '../dist', file);

function demoSuite(kind: 'sqlite' | 'postgres') {
  let env, database, server;
  const cli = (...args: string[]) => runNode([dist('cli.js'), ...args], { env });
  const start = () => startNodeServer([dist('main.js')], { env });
  const get = (path: string, url = server.url) => fetch(url + path);
  const json = async (path: string, url?: string) => (await get(path, url)).json();

  beforeAll(async () => {
    const dataDir = tempDir();
    const postgres = kind === 'postgres' ? await createDatabase(kind) : undefined;
    database = postgres?.options ?? {
      type: 'better-sqlite3',
      database: join(dataDir, 'demo.sqlite'),
    };
    env = { PORT: '0', DATA_DIR: dataDir, DATABASE_URL: postgres?.url };
    expect(await cli('kit:migrate')).toMatchObject({ code: 0, stderr: '' });
    expect(await cli('demo:load')).toMatchObject({
      code: 0,
      stdout:
        'Loaded 175 distributors\nLoaded 3200 movies\nLoaded 3376 airports\nLoaded 10 posters\nLoaded 5366 routes\n',
    });
    server = await start();
  });

  it('lists every film that has a title', async () => {
    expect(await json('/api/movies?limit=1')).toMatchObject({
      data: [{ code: 'the-land-girls-1998' }],
      meta: { totalItems: 3200, itemsPerPage: 1 },
    });
    expect((await get('/api/movies?limit=many')).status).toBe(400);
  });

  it('finds a film under its distributor and under no other', async () => {
    expect(await json('/api/distributors/gramercy/movies/the-land-girls-1998')).toMatchObject({
      title: 'The Land Girls',
      releaseDate: '1998-06-12',
      imdbRating: 6.1,
      director: null,
      distributor: { name: 'Gramercy' },
    });
    expect((await get('/api/distributors/strand/movies/the-land-girls-1998')).status).toBe(404);
  });

  it('keeps a numeric title as text, and takings beyond 32 bits', async () => {
    expect((await json('/api/distributors/warner-bros/movies/300-2007')).title).toBe('300');
    expect(
      (await json('/api/distributors/20th-century-fox/movies/avatar-2009')).worldwideGross,
    ).toBe(2767891499);
  });

  it('gives films without a distributor to unknown', async () => {
    expect((await json('/api/distributors/unknown/movies/pirates-1986')).distributor.name).toBe(
      'Unknown',
    );
  });

  it('serves the pages, asset and command of its own kit module', async () => {
    const page = await (await get('/airports/JFK')).text();
    expect(page).toContain('<a href="/airports/LGA">');
    expect(
      await (await get(/href="([^"]*airports[^"]*\.css[^"]*)"/.exec(page)[1])).text(),
    ).toContain('.airports');
    expect(await (await get('/airports?state=NM')).text()).toContain('<a href="/airports/0E0">');
    expect(await (await get('/')).text()).toContain('href="/api/movies"');
    expect(await (await get('/sitemap.xml')).text()).toContain('/airports/JFK</loc>');
    expect((await cli('airports:near', 'jfk', '--limit', '1')).stdout).toMatch(
      /\nLGA +LaGuardia +17\.2\n$/,
    );
  });

  it('bans a client that probes, and nobody else', async () => {
    const bot = { headers: { 'x-forwarded-for': '203.0.113.7' } };
    expect((await fetch(`${server.url}/wp-admin`, bot)).status).toBe(404);
    expect((await fetch(server.url, bot)).status).toBe(403);
    expect((await get('/')).status).toBe(200);
  });

  it('searches, filters and sorts the films', async () => {
    const { data } = await json(
      '/api/movies?search=godfather&filter.year=$gte:1974&sortBy=year:DESC',
    );
    expect(data.map(({ year }) => year)).toEqual([1990, 1974]);
  });

  it('opens the admin to the printed password and to nobody else', async () => {
    const client = browserlessClient(server.url);
    expect((await client.get('/admin/movie')).text).toContain('<h1>Log in</h1>');
    expect((await client.submit('/login', { password: 'guess' })).status).toBe(401);
    const forged = { headers: { cookie: `nw_login=v3.local.${'A'.repeat(160)}` } };
    expect((await fetch(`${server.url}/admin/api/movie`, forged)).status).toBe(401);

    const password = /Admin password: (\w+)/.exec(server.printed.stdout)[1];
    expect((await client.submit('/login?next=//example.org', { password })).text).toMatch(
      /<h1>Dashboard[^]*3,200/,
    );
    const route = await client.get('/pixie/flights/api/routes/row?key=ABE-ATL');
    expect(JSON.parse(route.text)).toMatchObject({
      document: { flights: 853, state: 'new' },
      relations: { origin: [{ label: 'Lehigh Valley International' }] },
    });
    const changed = await client.submit('/admin/watchlist/records/1/edit', {
      movies: 'warner-bros~300-2007',
    });
    expect(changed.text).toMatch(/Saved Best rated[^]*>300<\/a>[^]*Show all \d\d/);
    await client.submit('/admin/poster/records/Lobby%20card/edit', { 'size.height': '1 ft' });
    const small = await client.get('/admin/api/poster?filter.size.heightMm=$lte:400');
    expect(JSON.parse(small.text).data).toMatchObject([
      { name: 'Lobby card', size: { width_mm: 356, height_mm: 305 } },
    ]);

    await client.submit('/logout', {});
    expect((await client.get('/admin/api/movie')).status).toBe(401);
  });

  it('shows a new page size in the next request, and keeps it and other edits on a second start', async () => {
    expect((await json('/api/movies')).data).toHaveLength(20);
    expect((await cli('settings:set', 'catalog.pageSize', '3')).code).toBe(0);
    expect((await json('/api/movies')).data).toHaveLength(3);

    const direct = await new DataSource(database).initialize();
    await direct.query("UPDATE distributor SET name = 'Edited' WHERE code = 'strand'");
    await direct.destroy();
    expect((await cli('demo:load')).stdout).toContain('Kept 3200 movies');
    const { url } = await start();

    expect((await json('/api/movies', url)).data).toHaveLength(3);
    expect((await json('/api/distributors/strand', url)).name).toBe('Edited');
  });
}

describe('the demo on SQLite', () => demoSuite('sqlite'));
describeWith('postgres', 'the demo on PostgreSQL', () => demoSuite('postgres'));
