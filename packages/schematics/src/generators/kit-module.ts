import { posix } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import { INDEX_FILE } from '@nestwright/kit/codegen';
import type { App } from '../project/app';
import { hostOf, moduleIn } from '../project/find-module';
import { classEntry } from '../project/host-module';
import { namesOf } from '../project/names';
import { copyAtBuild, isBundled, nestConfig } from '../project/nest-config';
import * as sources from './kit-module.sources';

function createModule(app: App, ux: boolean): void {
  const { name, folder } = app.target('catalog');
  const names = namesOf(name, 'module');
  const dir = app.options.flat ? folder : `${folder}/${names.kebab}`;
  const module = `${dir}/${names.kebab}.module.ts`;
  const options = `${dir}/${names.kebab}.options.ts`;
  const controller = `${dir}/controllers/${names.kebab}.controller.ts`;
  const className = `${names.pascal}Module`;

  const other = moduleIn(app, dir);
  if (other && other.file !== module) {
    throw new NestwrightError(
      'GENERATE_OPTIONS_INVALID',
      `${dir} belongs to ${other.className}. A kit module needs a folder of its own.`,
    );
  }
  const host = hostOf(app, posix.dirname(dir));
  app.packages.need('class-validator');
  const bundledFrom = isBundled(nestConfig(app.files)) ? dir : undefined;
  const model = { ...names, ux, bundledFrom, kit: app.packages.ours('kit') };
  const importOptions = (from: string): string =>
    app.importLine(`${names.pascal}Options`, from, options);
  const importIndex = app.wantsIndex && app.importLine('kitIndex', module, `${dir}/${INDEX_FILE}`);

  app.files.create(module, sources.module(model, app.esm, importOptions(module), importIndex));
  app.files.create(options, sources.options(model));
  app.files.create(controller, sources.controller(model, importOptions(controller)));
  app.createSpec(module, () => sources.spec(model, app.importLine(className, module, module)));
  if (ux) {
    app.files.create(`${dir}/templates/index.njk`, sources.page(model));
    app.files.create(`${dir}/assets/index.js`, sources.SCRIPT);
    app.files.create(`${dir}/assets/index.css`, sources.STYLES);
    copyAtBuild(app.files, app.sourceRoot);
  }
  if (app.wantsIndex) app.files.index(dir);
  if (host.isKit) host.add('requires', classEntry(className, module));
  else host.add('imports', classEntry(className, module, '.forRoot()'));
}

export const kitModule = (app: App): void => createModule(app, false);

export const uxModule = (app: App): void => createModule(app, true);
