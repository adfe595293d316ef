import { Argument, Option, type Command as Parser } from 'commander';
import { listProblems, NestwrightError } from '../errors/nestwright.error';
import { kebabCase } from '../internal/names';
import { validationProblems } from '../options/validation-problems';
import { inputTypeOf, valueParser } from './input-values';
import { inputPropertiesOf, type InputProperty, type InputType } from './input.decorators';

const RESERVED = ['app', 'help', 'json'];

interface Resolved extends InputProperty {
  name: string;
  type: InputType;
  initial: unknown;
}

function helpFor({ description, choices, initial, type }: Resolved): string {
  const shown = type === 'boolean' || initial == null ? '' : [initial as string].flat().join(', ');
  const notes = [choices && `one of: ${choices.join(', ')}`, shown && `default: ${shown}`].filter(
    Boolean,
  );
  return notes.length > 0 ? `${description} (${notes.join('; ')})` : description;
}

function addArgument(parser: Parser, property: Resolved): () => unknown {
  const { name, type, initial, required = initial === undefined } = property;
  const label = type === 'list' ? `${name}...` : name;
  const position = parser.registeredArguments.length;
  const argument = new Argument(required ? `<${label}>` : `[${label}]`, helpFor(property));
  parser.addArgument(argument.argParser(valueParser(type, property)));
  return () => {
    const value: unknown = parser.processedArgs[position];
    return Array.isArray(value) && value.length === 0 ? undefined : value;
  };
}

function addOption(parser: Parser, property: Resolved): () => unknown {
  const { name, type, initial, short, valueName = 'value', negatable, required = false } = property;
  const long =
    type !== 'boolean'
      ? `--${name} <${valueName}>`
      : initial === true
        ? `--no-${name}`
        : `--${name}`;
  const option = new Option(short ? `-${short}, ${long}` : long, helpFor(property));
  if (type !== 'boolean') option.argParser(valueParser(type, property));
  parser.addOption(option.makeOptionMandatory(required));
  if (negatable && !option.negate) parser.option(`--no-${name}`, `The opposite of --${name}`);
  return () => parser.getOptionValue(option.attributeName()) as unknown;
}

function resolve(input: object, property: InputProperty): Resolved {
  const { key, kind, name = kebabCase(key, 'ascii') } = property;
  const type = inputTypeOf(input, property);
  const reserved = kind === 'option' && RESERVED.includes(name);
  if (type && !reserved) return { ...property, name, type, initial: Reflect.get(input, key) };
  const problem = reserved
    ? `cannot be --${name}, which every command has. Give it another name`
    : `has a type that cannot be inferred. Declare it, as in { type: 'integer' }`;
  throw new NestwrightError('KIT_COMMAND_INVALID', `${input.constructor.name}.${key} ${problem}.`);
}

/** Declares an input class on a parser. The result gives the validated input after parsing. */
export function bindInput(parser: Parser, type: new () => object): () => object {
  const input = new type();
  const properties = inputPropertiesOf(input).map((property) => resolve(input, property));
  const readers = properties.map((property) => ({
    key: property.key,
    read: (property.kind === 'argument' ? addArgument : addOption)(parser, property),
  }));
  const label = (key: string): string => {
    const property = properties.find((one) => one.key === key);
    return !property
      ? key
      : property.kind === 'option'
        ? `--${property.name}`
        : `<${property.name}>`;
  };

  return () => {
    for (const { key, read } of readers) {
      if (read() !== undefined) Reflect.set(input, key, read());
    }
    const problems = validationProblems(input, label).map((problem) => `${problem}.`);
    if (problems.length > 0) throw new NestwrightError('KIT_INPUT_INVALID', listProblems(problems));
    return input;
  };
}
