import { resolve } from 'node:path';
import type { Type } from '@nestjs/common';
import type { KitMetadata } from '../definition/kit-metadata';
import { moduleSlug, packageNameAt, shortName } from '../definition/module-names';
import { NestwrightError } from '../errors/nestwright.error';
import { copiedFolder } from './bundled-folder';
import { ASSETS, TEMPLATES } from './conventions';
import { isDirectory } from './list-files';
import { sourceFolderOf } from './source-folder';

export const SERVES_ASSETS = 'nestwright:serves-assets';

export const COPY_REMEDY =
  'If the build left it behind, add "**/templates/**/*" and "**/assets/**/*" to ' +
  "compilerOptions.assets in nest-cli.json. In a bundle, also name the module's source folder in " +
  '@Kit({ bundledFrom }).';

export interface NamespacedFolder {
  namespace: string;
  dir: string;
}

function checked(type: Type, folder: NamespacedFolder, pattern: RegExp): NamespacedFolder {
  if (!pattern.test(folder.namespace)) {
    throw new NestwrightError(
      'KIT_MODULE_INVALID',
      `"${folder.namespace}" cannot be a namespace of ${type.name}. Use letters, digits, - and _.`,
    );
  }
  if (!isDirectory(folder.dir)) {
    throw new NestwrightError(
      'KIT_FOLDER_MISSING',
      `${type.name} needs the folder ${folder.dir}, which does not exist. ${COPY_REMEDY}`,
    );
  }
  return folder;
}

/** One of a module's folders, in its source if that is at hand. A build step may add to `dir` alone. */
function liveFolder({ dir, bundledFrom }: KitMetadata, name: string): string {
  const source = sourceFolderOf(resolve(dir), bundledFrom);
  if (source && isDirectory(resolve(source, name))) return resolve(source, name);
  return (bundledFrom && copiedFolder(dir, bundledFrom, name)) || resolve(dir, name);
}

export function templatesFolder(type: Type, metadata: KitMetadata): NamespacedFolder | undefined {
  const { templateNamespace, index } = metadata;
  const dir = liveFolder(metadata, TEMPLATES);
  const expected = templateNamespace ?? index?.folders.includes(TEMPLATES);
  if (templateNamespace === false || (index ? !expected : !expected && !isDirectory(dir))) {
    return undefined;
  }
  return checked(type, { namespace: templateNamespace ?? shortName(type.name), dir }, /^[\w-]+$/);
}

export function assetsFolder(type: Type, metadata: KitMetadata): NamespacedFolder | undefined {
  const { assetPackage = Reflect.hasMetadata(SERVES_ASSETS, type) } = metadata;
  if (assetPackage === false) return undefined;
  const dir = resolve(metadata.bundledFrom ?? metadata.dir);
  const namespace =
    assetPackage === true ? (packageNameAt(dir) ?? moduleSlug(type.name)) : assetPackage;
  return checked(
    type,
    { namespace, dir: liveFolder(metadata, ASSETS) },
    /^(@[\w.-]+\/)?\w[\w.-]*$/,
  );
}
