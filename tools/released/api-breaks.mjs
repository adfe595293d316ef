// Lets the compiler judge whether today's declarations can stand in for released ones.
import { relative, sep } from 'node:path';
import ts from 'typescript';
import { ApiSurface, COMPILER_OPTIONS, hasFlag } from './api-surface.mjs';
import { missingParts, newAbstractMembers } from './missing-parts.mjs';
import { probesFor, releasedName } from './probes.mjs';

const fileOf = (symbol) => symbol.declarations[0].getSourceFile();
const packageOf = (symbol, { dir }) => relative(dir, fileOf(symbol).fileName).split(sep)[0];

/** It has the files of `overlay` in place of those on disk, and parses each of the others once. */
function compilerHost(overlay) {
  const host = ts.createCompilerHost(COMPILER_OPTIONS, true);
  const { getSourceFile } = host;
  const parsed = new Map();
  host.readFile = (file) => overlay.get(file) ?? ts.sys.readFile(file);
  host.fileExists = (file) => overlay.has(file) || ts.sys.fileExists(file);
  host.getSourceFile = (file, ...rest) => {
    if (overlay.has(file) || !parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
    return parsed.get(file);
  };
  return host;
}

/** Programs cannot read a constant that is not exported. They meet it only in the types made of it. */
const isConstant = ({ valueDeclaration: node }) =>
  node && ts.isVariableDeclaration(node) && node.type?.getText() !== 'unique symbol';

/** Finds today's symbol for each released one: by its export, else by its name in the same package. */
function pairSymbols(released, today) {
  const problems = [];
  const pairs = new Map();
  for (const [entry, names] of released.exports) {
    if (!today.exports.has(entry)) {
      problems.push(`${entry} is gone`);
      continue;
    }
    for (const [name, { symbol, isValue }] of names) {
      const current = today.exports.get(entry).get(name);
      const label = `${entry}: ${name}`;
      if (!current) problems.push(`${label} is gone`);
      else if (isValue && !current.isValue) problems.push(`${label} is now only a type`);
      else if (released.roles.has(symbol) && !pairs.get(symbol)?.isValue)
        pairs.set(symbol, { current: current.symbol, label, isValue });
    }
  }
  for (const symbol of released.roles.keys()) {
    const folder = packageOf(symbol, released);
    const namesakes = [...today.roles.keys()].filter(
      (one) => one.name === symbol.name && packageOf(one, today) === folder,
    );
    // One that has no namesake stays as it was, and is compared by its shape wherever it is used.
    if (pairs.has(symbol) || namesakes.length !== 1 || isConstant(symbol)) continue;
    const label = `${folder}: ${symbol.name} (not exported)`;
    pairs.set(symbol, { current: namesakes[0], label, isValue: false });
  }
  return { pairs, problems };
}

const isComputed = (node) =>
  ts.isConditionalTypeNode(node) || ts.isMappedTypeNode(node) || node.forEachChild(isComputed);

/** The compiler cannot always tell that two copies of a conditional type are the same. */
function isUnchangedComputedType(node, current) {
  const isCopy = (other) => other.getText() === node.getText();
  return !ts.isClassDeclaration(node) && isComputed(node) && current.declarations.every(isCopy);
}

/** A released file in which each paired name means today's symbol, followed by its probes. */
function probeFile(source, symbols, pairs, roles) {
  let { text } = source;
  const names = symbols.flatMap(({ declarations }) => declarations.map(({ name }) => name));
  for (const name of names.sort((a, b) => b.end - a.end))
    text = text.slice(0, name.getStart()) + releasedName(name.text) + text.slice(name.end);

  const probes = [];
  for (const symbol of symbols) {
    const { current, label, isValue } = pairs.get(symbol);
    const { name, declarations } = symbol;
    const home = fileOf(current).fileName.replace(/\.d\.ts$/, '.js');
    text += `\nimport { ${current.name}$today as ${name} } from ${JSON.stringify(home)};`;
    if (hasFlag(declarations[0], ts.ModifierFlags.Export)) text += `\nexport { ${name} };`;
    const all = declarations
      .filter((node) => !isUnchangedComputedType(node, current))
      .flatMap((node) => probesFor(node, roles.get(symbol), isValue));
    for (const { member, code } of all) {
      probes.push({ start: text.length, label: member ? `${label}.${member}` : label });
      text += `\n${code}`;
    }
  }
  return { text, probes };
}

function shapeProblems(checker, source, { name }, { label, isValue }) {
  const resolve = (one) => {
    const local = checker.resolveName(one, source, ts.SymbolFlags.All, false);
    const symbol = checker.getExportSymbolOfSymbol(local);
    return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  };
  const both = [releasedName(name), name].map(resolve);
  const problems = [];
  if (both.every(({ flags }) => flags & ts.SymbolFlags.Type)) {
    const types = both.map((one) => checker.getDeclaredTypeOfSymbol(one));
    if (
      types.every(({ flags }) => flags & ts.TypeFlags.StructuredType) &&
      !types.some((one) => one.isUnion())
    )
      problems.push(...missingParts(checker, ...types, label));
    if (isValue) problems.push(...newAbstractMembers(checker, ...types, label));
  }
  if (isValue)
    problems.push(
      ...missingParts(checker, ...both.map((one) => checker.getTypeOfSymbol(one)), label),
    );
  return problems;
}

/**
 * A line for each way in which a program written against `released` would not compile today. Each side
 * is `{ dir, entries }`: a folder with a folder for each package, and the declaration file of each entry.
 */
export function apiBreaks(releasedTypes, todaysTypes) {
  const overlay = new Map();
  const host = compilerHost(overlay);
  const [released, today] = [releasedTypes, todaysTypes].map((one) => new ApiSurface(one, host));
  const { pairs, problems } = pairSymbols(released, today);

  for (const current of new Set([...pairs.values()].map((pair) => pair.current))) {
    const { fileName, text } = fileOf(current);
    const exported = `export { ${current.name} as ${current.name}$today };`;
    overlay.set(fileName, `${overlay.get(fileName) ?? text}\n${exported}`);
  }
  const files = [...new Set([...pairs.keys()].map(fileOf))].map((source) => {
    const symbols = [...pairs.keys()].filter((symbol) => fileOf(symbol) === source);
    const { text, probes } = probeFile(source, symbols, pairs, released.roles);
    // Imports find this before the declaration file, which could hold no statements.
    const path = source.fileName.replace(/\.d\.ts$/, '.ts');
    overlay.set(path, text);
    return { path, symbols, probes };
  });

  const program = ts.createProgram(
    files.map(({ path }) => path),
    COMPILER_OPTIONS,
    host,
  );
  for (const { path, symbols, probes } of files) {
    const source = program.getSourceFile(path);
    const errors = [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ];
    const byLabel = new Map();
    for (const { start, messageText } of errors) {
      const label = probes.findLast((probe) => probe.start <= start)?.label;
      if (label && !byLabel.has(label)) byLabel.set(label, messageText);
    }
    for (const [label, message] of byLabel)
      problems.push(
        `${label} has changed: ${ts.flattenDiagnosticMessageText(message, '\n', 1).trim()}`,
      );
    for (const symbol of symbols)
      problems.push(...shapeProblems(program.getTypeChecker(), source, symbol, pairs.get(symbol)));
  }
  return problems;
}
