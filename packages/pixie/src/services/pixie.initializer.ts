import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, relative, resolve, sep } from 'node:path';
import { Injectable } from '@nestjs/common';
import { ImportReader, type ImportProfile } from '@nestwright/import';
import { unusedCandidates } from '@nestwright/import/internal';
import { messageOf, NestwrightError } from '@nestwright/kit';
import { isInside } from '../config/read-config';
import { writeConfig } from '../config/write-config';
import { PixieOptions } from '../pixie.options';
import { writeWhole } from '../write-whole';
import { PixieService } from './pixie.service';

const DATA_FILE = /^(?!\.|~\$).+\.((csv|tsv|json|jsonl|ndjson)(\.gz|\.zip)?|xlsx)$/i;
const BY_PRODUCT = /\.(profile\.json|rejected\.jsonl)$/;

export interface InitResult {
  config: string;
  tables: { name: string; file: string; key: string; indexes: string[] }[];
  /** The files that got no table. */
  skipped: { file: string; reason: string }[];
  warnings: string[];
}

/** Writes a first config from a folder of files. */
@Injectable()
export class PixieInitializer {
  constructor(
    private readonly options: PixieOptions,
    private readonly pixies: PixieService,
    private readonly reader: ImportReader,
  ) {}

  async init(name: string, { dir = name, force = false }): Promise<InitResult> {
    const config = this.pixies.configFileOf(name);
    if (existsSync(config) && !force)
      throw new NestwrightError(
        'PIXIE_CONFIG_EXISTS',
        `${config} exists. Give --force to replace it.`,
      );
    const root = resolve(this.options.dataRoot);
    const folder = existsSync(dir) ? resolve(dir) : resolve(root, dir);
    const files = await readdir(folder).catch((cause: unknown) => {
      const message = `${dir} is not a folder, here or under ${root}. Name one with --dir.`;
      throw new NestwrightError('PIXIE_SOURCE_MISSING', message, { cause });
    });

    const profiles = new Map<string, ImportProfile>();
    const skipped: InitResult['skipped'] = [];
    for (const file of files.filter((one) => DATA_FILE.test(one) && !BY_PRODUCT.test(one)).sort()) {
      try {
        if ((await stat(join(folder, file))).isDirectory()) continue;
        const profile = await (await this.reader.open(join(folder, file))).profile();
        if (profile.recordCount > 0) profiles.set(file, profile);
        else skipped.push({ file, reason: 'It has no row that can be read.' });
      } catch (error) {
        skipped.push({ file, reason: messageOf(error) });
      }
    }
    if (profiles.size === 0) {
      const reasons = skipped.map(({ file, reason }) => `\n  - ${file}: ${reason}`).join('');
      const message = `${folder} has no CSV, JSON or XLSX file that can be read.${reasons}`;
      throw new NestwrightError('PIXIE_SOURCE_MISSING', message);
    }

    const source = isInside(root, folder)
      ? relative(root, folder).replaceAll(sep, '/') || '.'
      : folder;
    const { text, tables } = await writeConfig(source, profiles);
    await writeWhole(config, text);
    return {
      config,
      tables: Object.entries(tables).map(([name, { file, key, indexes }]) => ({
        name,
        file,
        key,
        indexes,
      })),
      skipped,
      warnings: [...profiles].flatMap(([file, profile]) => {
        const isNumbered = Object.values(tables).some((one) => one.file === file && one.rowNumber);
        const candidates = isNumbered && unusedCandidates(profile, "make it the table's key");
        return [...profile.warnings, ...(candidates ? [candidates] : [])].map(
          (one) => `${file}: ${one}`,
        );
      }),
    };
  }
}
