import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { NestwrightError } from '@nestwright/kit';

export interface Manifest {
  name?: string;
  version?: string;
  type?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

/** The newest versions are for Nest 12, and a Nest 11 app's Jest cannot load them. */
const FOR_NEST_11: Record<string, string> = {
  '@nestjs/event-emitter': '@3',
  '@nestjs/typeorm': '@11',
  typeorm: '@0.3',
};

/** What an app has installed, and what the generated code needs on top. */
export class Packages {
  /** The names in its package.json. */
  readonly declared: string[];
  private readonly needed = new Set<string>();

  constructor(
    private readonly root: string,
    { dependencies, devDependencies, peerDependencies }: Manifest,
  ) {
    this.declared = Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies });
  }

  /** npm installs peers without listing them in package.json, so those count too. */
  has(name: string): boolean {
    return this.declared.includes(name) || this.versionOf(name) !== undefined;
  }

  /** Notes that the generated code needs a package, and gives its name. */
  need(name: string): string {
    this.needed.add(name);
    return name;
  }

  /** As `need`, for one of ours: `@nestwright/kit` or `nestwright/kit`, as the app installed it. */
  ours(name: string): string {
    const scoped = `@nestwright/${name}`;
    return !this.declared.includes(scoped) && this.has('nestwright')
      ? `nestwright/${name}`
      : this.need(scoped);
  }

  /**
   * Those of ours that are needed and installed but not in package.json, each with its version.
   * They pin each other, so a range would sooner or later install a second copy.
   */
  undeclared(): [name: string, version: string][] {
    return [...this.needed]
      .filter((name) => name.startsWith('@nestwright/') && !this.declared.includes(name))
      .map((name) => [name, this.versionOf(name) ?? '*']);
  }

  assertInstalled(): void {
    const missing = [...this.needed].filter((name) => !this.has(name)).sort();
    if (missing.length === 0) return;
    throw new NestwrightError(
      'GENERATE_PACKAGE_MISSING',
      `The generated code needs packages that the app lacks. Install them, and generate again: ` +
        `npm install ${missing.map((name) => this.specifierOf(name)).join(' ')}`,
    );
  }

  /** What to give `npm install` for the version of a package that fits the app. */
  specifierOf(name: string): string {
    if (name.startsWith('@nestwright/')) {
      const version = this.versionOf('@nestwright/kit');
      return version ? `${name}@${version}` : name;
    }
    const isNest11 = this.versionOf('@nestjs/core')?.startsWith('11.');
    return isNest11 ? name + (FOR_NEST_11[name] ?? '') : name;
  }

  // Not by require(), since a package's exports may hide its package.json.
  private versionOf(name: string): string | undefined {
    const folders = createRequire(join(this.root, 'package.json')).resolve.paths(name) ?? [];
    const file = folders
      .map((dir) => join(dir, name, 'package.json'))
      .find((one) => existsSync(one));
    return file && (JSON.parse(readFileSync(file, 'utf8')) as Manifest).version;
  }
}
