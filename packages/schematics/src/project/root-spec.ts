import { posix } from 'node:path';
import type { App } from './app';
import { rootModule } from './find-module';

/** Writes a spec that boots the whole app, so it belongs with the end-to-end tests if there are any. */
export function createRootSpec(
  app: App,
  file: string,
  source: (rootImport: string, rootClass: string) => string,
): void {
  const root = rootModule(app);
  const tests = root.dir.replace(/[^/]+$/, 'test');
  const e2e = app.files.below(tests).some((one) => one.endsWith('.e2e-spec.ts'));
  const subject = e2e ? `${tests}/${posix.basename(file)}` : file;
  app.createSpec(
    subject,
    () => source(app.importLine(root.className, subject, root.file), root.className),
    e2e ? 'e2e-spec' : undefined,
  );
}
