import { listProblems, messageOf, NestwrightError } from '@nestwright/kit';
import { uncapitalise } from '@nestwright/kit/internal';
import { ValueError } from '../types/value-type';
import { metadataProblems, type OptionKinds } from './check-metadata';
import { defineParameter } from './define-parameter';
import type { ParameterDefinition, SettingsClass, SettingsDefinition } from './definition';
import { embeddedIn, withEmbedded } from './embedded-settings.decorator';
import type { AppTypes } from './parameter-type';
import { parameterMetadataOf } from './settings-parameter.decorator';
import { settingsMetadataOf, type SettingsMetadata } from './settings.decorator';

const TEXT = ['string'];
const SHARED: OptionKinds = { label: TEXT, priority: ['number'] };
const CLASS_OPTIONS: OptionKinds = {
  name: TEXT,
  description: TEXT,
  icon: TEXT,
  storage: ['string', 'object'],
  version: ['number'],
  migrations: ['object'],
  lazy: ['boolean'],
  owners: ['object'],
  ...SHARED,
};
const PARAMETER_OPTIONS: OptionKinds = {
  type: TEXT,
  items: TEXT,
  choices: ['object'],
  env: ['string', 'object'],
  choiceProvider: ['function'],
  entity: ['function'],
  secret: ['boolean'],
  required: ['boolean'],
  tags: ['object'],
  domains: ['object'],
  help: TEXT,
  group: TEXT,
  ...SHARED,
};

const byPriority = (a: { priority: number }, b: { priority: number }): number =>
  b.priority - a.priority;

/** `MailSettings` gives `mail`, and `SMTPRelaySettings` gives `smtpRelay`. */
function defaultName({ name }: SettingsClass): string {
  return uncapitalise(name.replace(/Settings$/, ''));
}

function parametersOf(
  instance: object,
  owner: string,
  app: AppTypes,
  problems: string[],
): ParameterDefinition[] {
  return [...parameterMetadataOf(instance)].flatMap(([name, metadata]) => {
    const title = `${instance.constructor.name}.${name}`;
    problems.push(...metadataProblems(title, metadata, PARAMETER_OPTIONS));
    try {
      return defineParameter(instance, owner, name, metadata, app);
    } catch (error) {
      if (!(error instanceof ValueError)) throw error;
      problems.push(`${title} ${error.message}.`);
      return [];
    }
  });
}

function versionProblems(
  title: string,
  { version = 1, migrations = {} }: SettingsMetadata,
): string[] {
  if (!Number.isSafeInteger(version) || version < 1) {
    return [`${title} has the version ${version}. Give it a whole number from 1 on.`];
  }
  const steps = Object.keys(migrations).map(Number);
  const missing = Array.from({ length: version - 1 }, (_, index) => index + 2).filter(
    (step) => typeof migrations[step] !== 'function',
  );
  return [
    ...missing.map(
      (step) =>
        `${title} has no step to version ${step}. Add migrations: { ${step}: (old) => ({}) }.`,
    ),
    ...steps
      .filter((step) => !(step >= 2 && step <= version))
      .map(
        (step) => `${title} has the version ${version}, so its migration ${step} would never run.`,
      ),
  ];
}

function defineClass(
  type: SettingsClass,
  app: AppTypes,
  problems: string[],
): SettingsDefinition | undefined {
  const metadata = settingsMetadataOf(type) ?? {};
  const { name = defaultName(type), label, description, icon, priority = 0 } = metadata;
  problems.push(
    ...metadataProblems(type.name, metadata, CLASS_OPTIONS),
    ...versionProblems(type.name, metadata),
  );
  const embedded = embeddedIn(type);
  for (const [property, inner] of embedded) {
    if (!settingsMetadataOf(inner))
      problems.push(`${type.name}.${property} must embed a class marked @Settings().`);
  }
  if (!/^[a-z][\w-]*$/i.test(name)) {
    problems.push(
      `${type.name} has the name "${name}". Give it one of letters, digits, _ and -, as in ` +
        `@Settings({ name: 'mail' }).`,
    );
  }
  let instance: object;
  try {
    if (type.length > 0) throw new Error('its constructor takes arguments');
    instance = new type();
  } catch (error) {
    problems.push(`${type.name} must work as new ${type.name}(), but: ${messageOf(error)}.`);
    return undefined;
  }
  const sorted = parametersOf(instance, name, app, problems).sort(byPriority);
  const parameters = new Map(sorted.map((parameter) => [parameter.name, parameter]));
  const { version = 1, migrations = {}, lazy = false, owners } = metadata;
  const storage = metadata.storage === undefined ? undefined : [metadata.storage].flat();
  const stored = { version, migrations, lazy, owners, storage };
  return { name, class: type, label, description, icon, priority, parameters, embedded, ...stored };
}

/** Turns classes into definitions, highest priority first. One error lists all that is wrong. */
export function defineClasses(
  classes: Iterable<SettingsClass>,
  app: AppTypes,
  earlierProblems: readonly string[] = [],
): SettingsDefinition[] {
  const problems = [...earlierProblems];
  const byName = new Map<string, SettingsDefinition>();
  for (const type of withEmbedded(classes)) {
    const definition = defineClass(type, app, problems);
    if (!definition) continue;
    const other = byName.get(definition.name);
    if (other) {
      problems.push(
        `${other.class.name} and ${type.name} both have the name "${other.name}". Rename one ` +
          `with @Settings({ name }).`,
      );
    }
    byName.set(definition.name, definition);
  }
  if (problems.length > 0) {
    throw new NestwrightError('SETTINGS_DEFINITION_INVALID', listProblems(problems));
  }
  return [...byName.values()].sort((a, b) => byPriority(a, b) || (a.name < b.name ? -1 : 1));
}
