// What a program can reach of some packages, and which way the values of each type travel.
import ts from 'typescript';

/** A program gives values of the type to us, as options or by implementing it. */
export const GIVEN = 'given';
/** A program gets values of the type from us. */
export const RECEIVED = 'received';

export const COMPILER_OPTIONS = {
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  types: [],
};

export const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
export const hasFlag = (node, flag) => Boolean(ts.getCombinedModifierFlags(node) & flag);

/** Which ways the values of a class's member travel. */
export function rolesOfMember(member) {
  const { Private, Protected, Abstract, Readonly } = ts.ModifierFlags;
  if (hasFlag(member, Private)) return [];
  if (ts.isConstructorDeclaration(member)) return [RECEIVED];
  if (ts.isSetAccessor(member)) return [GIVEN];
  if (hasFlag(member, Abstract | Protected)) return [GIVEN, RECEIVED];
  if (!ts.isPropertyDeclaration(member) || hasFlag(member, Readonly)) return [RECEIVED];
  // An option may come to take more.
  return member.parent.name.text.endsWith('Options') ? [GIVEN] : [GIVEN, RECEIVED];
}

export class ApiSurface {
  /** By entry and then by name, `{ symbol, isValue }`. */
  exports = new Map();
  /** Each symbol that can be reached, exported or not, with its set of roles. */
  roles = new Map();

  /** `entries` has the declaration file of each entry. All their own files are below `dir`. */
  constructor({ dir, entries }, host) {
    this.dir = dir;
    const paths = Object.fromEntries([...entries].map(([id, file]) => [id, [file]]));
    const program = ts.createProgram([...entries.values()], { ...COMPILER_OPTIONS, paths }, host);
    this.checker = program.getTypeChecker();
    for (const [id, file] of entries) {
      if (/\/internal(\/|$)/.test(id)) continue;
      const source = program.getSourceFile(file);
      if (!source) throw new Error(`${file} is missing. Run \`npm run build\`.`);
      const exported = this.checker.getExportsOfModule(this.checker.getSymbolAtLocation(source));
      this.exports.set(id, new Map(exported.map((one) => [one.name, this.#describe(one)])));
    }
    this.#assignRoles();
  }

  #describe(exported) {
    const symbol = this.#original(exported);
    const isTypeOnly = exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    return { symbol, isValue: Boolean(symbol.flags & ts.SymbolFlags.Value) && !isTypeOnly };
  }

  #assignRoles() {
    const all = [...this.exports.values()].flatMap((names) => [...names.values()]);
    const symbols = all.map(({ symbol }) => symbol);
    for (const symbol of symbols)
      if (symbol.flags & ts.SymbolFlags.Value) this.#reach(symbol, RECEIVED);

    // A type that nothing takes or gives is there to be implemented, and settles the roles of its parts.
    const rest = symbols.filter((symbol) => !this.roles.has(symbol));
    const parts = new Set(rest.flatMap((symbol) => this.#partsOf(symbol)));
    for (const symbol of [...rest.filter((one) => !parts.has(one)), ...rest])
      if (!this.roles.has(symbol)) this.#reach(symbol, GIVEN);
  }

  #partsOf(symbol) {
    const parts = [];
    for (const node of symbol.declarations ?? []) this.#walk(node, GIVEN, (one) => parts.push(one));
    return parts.filter((one) => one !== symbol);
  }

  #reach(symbol, wanted) {
    const [first] = symbol.declarations ?? [];
    if (!first || !statementOf(first).parent?.fileName?.startsWith(this.dir)) return;
    const role = symbol.flags & ts.SymbolFlags.Value ? RECEIVED : wanted;
    const roles = this.roles.get(symbol) ?? new Set();
    if (roles.has(role)) return;
    this.roles.set(symbol, roles.add(role));
    for (const node of symbol.declarations) this.#walk(node, role, this.#reach.bind(this));
  }

  #walk(node, role, found) {
    if (ts.isIdentifier(node)) {
      const symbol = this.checker.getSymbolAtLocation(node);
      if (symbol) found(this.#original(symbol), role);
      return;
    }
    if (ts.isHeritageClause(node) && node.token === ts.SyntaxKind.ImplementsKeyword) return;
    let roles = [role];
    if (ts.isParameter(node)) roles = [role === GIVEN ? RECEIVED : GIVEN];
    if (ts.isClassElement(node) && ts.isClassDeclaration(node.parent)) roles = rolesOfMember(node);
    for (const one of roles) node.forEachChild((child) => this.#walk(child, one, found));
  }

  #original(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }
}
