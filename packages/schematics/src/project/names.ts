import { posix } from 'node:path';
import { NestwrightError } from '@nestwright/kit';
import { capitalise, kebabCase, lowerFirstLetter } from '@nestwright/kit/internal';

/** One name in the forms that code needs. */
export interface Names {
  /** `gallery-image` */
  kebab: string;
  /** `gallery_image` */
  snake: string;
  /** `GalleryImage` */
  pascal: string;
  /** `galleryImage` */
  camel: string;
  /** `Gallery image` */
  label: string;
}

/** `suffix` is dropped from the end, so that `MailSettings` does not become `MailSettingsSettings`. */
export function namesOf(name: string, suffix?: string): Names {
  if (!/^[a-z][a-z\d]*([-_ .:][a-z\d]+)*$/i.test(name)) {
    throw new NestwrightError(
      'GENERATE_OPTIONS_INVALID',
      `"${name}" cannot be a name. Start with a letter, and use a to z, digits and dashes.`,
    );
  }
  const words = kebabCase(name, 'ascii').split(/[-_ .:]/);
  if (words.length > 1 && words.at(-1) === suffix) words.pop();
  const pascal = words.map(capitalise).join('');
  return {
    kebab: words.join('-'),
    snake: words.join('_'),
    pascal,
    camel: lowerFirstLetter(pascal),
    label: capitalise(words.join(' ')),
  };
}

/** Joins paths that a user gave, which must stay below `root`. */
export function inside(root: string, ...parts: string[]): string {
  const way = posix.join('.', ...parts.map((part) => part.replaceAll('\\', '/')));
  if (way.split('/')[0] !== '..' && !parts.some((part) => posix.isAbsolute(part))) {
    return posix.join(root, way).replace(/\/$/, '');
  }
  throw new NestwrightError(
    'GENERATE_OPTIONS_INVALID',
    `"${parts.filter(Boolean).join('/')}" is outside ${root}. Give a folder below it.`,
  );
}

/** A string literal that holds any text. */
export const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
