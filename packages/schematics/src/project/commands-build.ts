import type { App } from './app';
import { isBundled, nestConfig, updateNestConfig } from './nest-config';
import type { Manifest } from './packages';

const FROM_MAIN_BUILD = 'nest start --entryFile cli --';

/**
 * A bundler builds one entry file, and the build empties its folder first. So in a monorepo the
 * commands are a project of their own, built beside the app's `main.js`. Gives that project's name.
 */
function addCommandsProject({ files, sourceRoot }: App): string | undefined {
  const config = nestConfig(files);
  const found = Object.entries(config.projects ?? {}).find(
    ([, project]) => project.sourceRoot === sourceRoot && project.entryFile !== 'cli',
  );
  if (!found || !isBundled(config)) return undefined;
  const [appName, project] = found;
  const name = `${appName}-cli`;
  updateNestConfig(files, ({ projects = {} }) => {
    const compilerOptions = { ...project.compilerOptions, deleteOutDir: false };
    projects[name] ??= { ...project, entryFile: 'cli', compilerOptions };
  });
  return name;
}

/** Adds the script that runs the app's commands, and has the build include them. Gives its name. */
export function addCommandsScript(app: App): string {
  const project = addCommandsProject(app);
  const isDefaultApp = app.sourceRoot === nestConfig(app.files).sourceRoot;
  const script = !project || isDefaultApp ? 'cli' : `cli:${project.replace(/-cli$/, '')}`;
  app.files.updateJson<Manifest>('package.json', (manifest) => {
    const scripts = (manifest.scripts ??= {});
    scripts[script] ??= FROM_MAIN_BUILD;
    if (!project) return;
    if (scripts[script] === FROM_MAIN_BUILD) scripts[script] = `nest start ${project} --`;
    const steps = scripts.postbuild?.split(' && ') ?? [];
    scripts.postbuild = [...new Set([...steps, `nest build ${project}`])].join(' && ');
  });
  return script;
}
