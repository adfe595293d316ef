import { quote, type Names } from '../project/names';

interface Model extends Names {
  /** Whether the module has a page and assets. */
  ux: boolean;
  /** The module's folder, if the app is bundled. */
  bundledFrom?: string;
  kit: string;
}

export function module(
  { pascal, ux, bundledFrom, kit }: Model,
  esm: boolean,
  importOptions: string,
  importIndex: string | false,
): string {
  const source = bundledFrom ? `\n  bundledFrom: ${quote(bundledFrom)},` : '';
  const base = ux ? 'AbstractUxModule' : 'AbstractKitModule';
  return `\
import { ${base}, Kit } from '${kit}';
${importOptions}${importIndex ? `\n${importIndex}` : ''}

@Kit({
  dir: ${esm ? 'import.meta.dirname' : '__dirname'},${source}${importIndex ? '\n  index: kitIndex,' : ''}
  options: ${pascal}Options,
})
export class ${pascal}Module extends ${base}<${pascal}Options> {}
`;
}

export const options = ({ pascal, label, kit }: Model): string => `\
import { AbstractKitOptions } from '${kit}';
import { IsNotEmpty, IsString } from 'class-validator';

/** What \`${pascal}Module.forRoot()\` takes. Inject this class to read it. */
export class ${pascal}Options extends AbstractKitOptions {
  @IsString()
  @IsNotEmpty()
  title: string = '${label}';
}
`;

export const controller = ({ pascal, snake, ux, kit }: Model, importOptions: string): string => `\
import { Controller, Get } from '@nestjs/common';
import { RouteName${ux ? ', Template' : ''} } from '${kit}';
${importOptions}

@Controller()
export class ${pascal}Controller {
  constructor(private readonly options: ${pascal}Options) {}

  @Get()
  @RouteName('${snake}_index')${ux ? `\n  @Template('@${pascal}/index.njk')` : ''}
  index(): { title: string } {
    return { title: this.options.title };
  }
}
`;

export const page = ({ kebab }: Model): string => `\
<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{{ title }}</title>
    <link rel="stylesheet" href="{{ asset('${kebab}/index.css') }}">
    {{ importmap() }}
    <script type="module" src="{{ asset('${kebab}/index.js') }}"></script>
  </head>
  <body>
    <main>
      <h1>{{ title }}</h1>
      {% block content %}
        <p>Opened at <time data-now></time></p>
      {% endblock %}
    </main>
  </body>
</html>
`;

export const SCRIPT = `\
for (const time of document.querySelectorAll('time[data-now]')) {
  time.textContent = new Date().toLocaleTimeString();
}
`;

export const STYLES = `\
:root {
  color-scheme: light dark;
  font-family: system-ui, sans-serif;
}

main {
  max-width: 60rem;
  margin-inline: auto;
}
`;

const dataTest = ({ kebab }: Model): string => `\
  it('serves its route with the given options', async () => {
    const response = await fetch(\`\${await app.getUrl()}/${kebab}\`);

    expect(await response.json()).toEqual({ title: 'Under test' });
  });`;

const pageTests = ({ kebab }: Model): string => `\
  const get = async (path: string) => fetch((await app.getUrl()) + path);

  it('renders its page with the given options', async () => {
    const response = await get('/${kebab}');

    expect(await response.text()).toContain('<h1>Under test</h1>');
  });

  it('serves its assets', async () => {
    const response = await get(app.get(AssetRegistry).url('${kebab}/index.css'));

    expect(response.headers.get('content-type')).toContain('text/css');
    expect(await response.text()).not.toBe('');
  });`;

export const spec = (model: Model, importModule: string): string => `\
import type { INestApplication } from '@nestjs/common';
import { Test } from '@nestjs/testing';
${model.ux ? `import { AssetRegistry } from '${model.kit}';\n` : ''}${importModule}

describe('${model.pascal}Module', () => {
  let app: INestApplication;

  beforeEach(async () => {
    const module = await Test.createTestingModule({
      imports: [${model.pascal}Module.forRoot({ title: 'Under test' })],
    }).compile();
    app = module.createNestApplication();
    await app.listen(0, '127.0.0.1');
  });

  afterEach(() => app.close());

${model.ux ? pageTests(model) : dataTest(model)}
});
`;
