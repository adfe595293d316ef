import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AbstractUxModule, Kit, TemplateRenderer } from '@nestwright/kit';
import { bootContext, tempDir } from '#testing';

/** As `nest start --watch` leaves a module that was generated while it ran. */
function built() {
  const root = tempDir({
    'src/news/news.module.ts': '',
    'src/news/templates/page.njk': 'first',
    'src/news/assets/page.css': '',
    'dist/news/news.module.js': '',
    'dist/news/news.module.js.map': JSON.stringify({ sources: ['../../src/news/news.module.ts'] }),
  });
  const boot = async () => {
    @Kit({ dir: join(root, 'dist/news') })
    class NewsModule extends AbstractUxModule {}
    return (await bootContext({ imports: [NewsModule] })).get(TemplateRenderer);
  };
  return { root, boot };
}

it("reads a module's templates from its source, where an edit shows at once", async () => {
  const { root, boot } = built();
  const argv = jest.replaceProperty(process, 'argv', ['node', join(root, 'dist/news/main')]);
  const templates = await boot();
  argv.restore();
  expect(templates.render('@News/page.njk')).toBe('first');
  writeFileSync(join(root, 'src/news/templates/page.njk'), 'second');
  expect(templates.render('@News/page.njk')).toBe('second');
});

it('needs the copy of the build in production', async () => {
  const env = jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: 'production' });
  await expect(built().boot()).rejects.toThrow('NewsModule needs the folder');
  env.restore();
});

it("finds a bundled module's copied templates and assets below the bundle", async () => {
  const root = tempDir({
    'package.json': '{ "name": "shop" }',
    'dist/main.js': '',
    'dist/news/templates/page.njk': "{{ asset('news/page.css') }}",
    'dist/news/assets/page.css': '',
  });
  const index = { formatVersion: 1, files: {}, folders: ['templates', 'assets'] };
  @Kit({ dir: join(root, 'dist'), bundledFrom: 'apps/shop/src/news', index })
  class NewsModule extends AbstractUxModule {}

  const templates = (await bootContext({ imports: [NewsModule] })).get(TemplateRenderer);
  expect(templates.render('@News/page.njk')).toMatch(/\/news\/page.*\.css/);
});
