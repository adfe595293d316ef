// Statements that use today's declaration as a program could use the released one. In them, its name
// means today's, as every other name does, so each change is reported once, where it was made.
import ts from 'typescript';
import { GIVEN, hasFlag, RECEIVED, rolesOfMember } from './api-surface.mjs';

const { Abstract, Private, Protected, Readonly, Static } = ts.ModifierFlags;

export const releasedName = (name) => `${name}$released`;

const texts = (nodes = []) => nodes.map((node) => node.getText());
const angled = (parts) => (parts.length > 0 ? `<${parts.join(', ')}>` : '');
const assignable = (from, to) => `(value: ${from}): ${to} => value`;

/** The two versions of a type, with the type parameters that a probe must declare for them. */
function versionsOf({ name, typeParameters = [] }) {
  const args = angled(typeParameters.map((one) => one.name.text));
  const required = typeParameters.filter((one) => !one.default).map((one) => one.name.text);
  return {
    generics: angled(texts(typeParameters)),
    today: name.text + args,
    released: releasedName(name.text) + args,
    shortest: name.text + angled(required),
  };
}

/** As a function type, since the compiler lets a method's parameters narrow. */
function overloadsOf(method, self) {
  const overloads = method.parent.members.filter(
    (one) =>
      one.name?.getText() === method.name.getText() &&
      hasFlag(one, Static) === hasFlag(method, Static),
  );
  const signatures = overloads.map(({ typeParameters, parameters, type }) => {
    const result = type.getText().replace(/\bthis\b/g, self);
    return `${angled(texts(typeParameters))}(${texts(parameters).join(', ')}): ${result};`;
  });
  return `{ ${signatures.join(' ')} }${method.questionToken ? ' | undefined' : ''}`;
}

const isMethod = (member) => ts.isMethodDeclaration(member) || ts.isMethodSignature(member);

/** `undefined` for a member that a program cannot name. */
function keyOf({ name }) {
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? `'${name.text}'` : undefined;
}

/** An implementation of the released method must take all that it may be called with today. */
function takesTodaysArguments(key, { today, released }) {
  const call = `(...args: Parameters<NonNullable<${today}[${key}]>>) => unknown`;
  return assignable(`NonNullable<${released}[${key}]>`, `(${call})`);
}

function interfaceProbes(node, roles, versions) {
  const { today, released } = versions;
  const methods = (node.members ?? node.type.members ?? []).filter(
    (one) => isMethod(one) && keyOf(one),
  );
  const probes = [];
  if (roles.has(GIVEN)) {
    probes.push([undefined, assignable(released, today)]);
    for (const method of methods)
      probes.push([method, takesTodaysArguments(keyOf(method), versions)]);
  }
  if (roles.has(RECEIVED)) {
    probes.push([undefined, assignable(today, released)]);
    for (const method of methods)
      probes.push([method, assignable(`${today}[${keyOf(method)}]`, overloadsOf(method, today))]);
  }
  return probes;
}

/** Code for a method of a subclass, where `holder` is the instance or the class. */
function memberUses(member, holder, self) {
  const roles = rolesOfMember(member);
  const access = `${holder}[${keyOf(member)}]`;
  if (isMethod(member)) return `const call: ${overloadsOf(member, self)} = ${access};`;
  const declared = (member.type ?? member.parameters?.[0]?.type ?? member.initializer)?.getText();
  const type = `(${declared ?? 'any'})${member.questionToken ? ' | undefined' : ''}`;
  const isWritten =
    roles.includes(GIVEN) && !hasFlag(member, Readonly) && !ts.isGetAccessor(member);
  return [
    roles.includes(RECEIVED) ? `const read: ${type} = ${access};` : '',
    isWritten ? `${access} = null as unknown as ${type};` : '',
  ].join(' ');
}

function memberProbe(member, { today }, name) {
  if (!hasFlag(member, Protected)) {
    const holder = hasFlag(member, Static) ? `typeof ${name}` : today;
    // Brackets would reach a member that has become private.
    const isPublic = `const key: keyof ${holder} = ${keyOf(member)};`;
    return `(holder: ${holder}) => { ${isPublic} ${memberUses(member, 'holder', today)} }`;
  }
  const holder = hasFlag(member, Static) ? name : 'this';
  return `() => { abstract class Sub extends ${today} { probe$ = () => { ${memberUses(member, holder, today)} } } }`;
}

/** A subclass that has its own version of the member. */
function overrideProbe(member, { today }) {
  const own = member.parent.members
    .filter((one) => keyOf(one) === keyOf(member))
    .map((one) => one.getText().replace(/^(protected )?(abstract )?/, '$1abstract '));
  return `() => { abstract class Sub extends ${today} { ${own.join(' ')} } }`;
}

function constructorProbes(node, { today }) {
  const name = node.name.text;
  const declared = node.members.filter(ts.isConstructorDeclaration);
  const construct = hasFlag(node, Abstract) ? 'abstract new' : 'new';
  if (declared.length === 0) {
    const inherited = `...args: ConstructorParameters<typeof ${releasedName(name)}>`;
    return [[undefined, assignable(`typeof ${name}`, `(${construct} (${inherited}) => unknown)`)]];
  }
  return declared
    .filter((one) => !hasFlag(one, Private))
    .map((one) => {
      const parameters = texts(one.parameters).join(', ');
      const args = `...args: Parameters<(${parameters}) => void>`;
      return hasFlag(one, Protected)
        ? [
            one,
            `() => { abstract class Sub extends ${today} { constructor(${args}) { super(...args); } } }`,
          ]
        : [one, assignable(`typeof ${name}`, `(${construct} (${parameters}) => ${today})`)];
    });
}

function classProbes(node, isValue, versions) {
  // A class that is not exported as a value can be neither created nor extended.
  const unusable = isValue ? Private : Private | Protected | Static;
  const members = node.members.filter((one) => keyOf(one) && !hasFlag(one, unusable));
  const overridden = members.filter(
    (one) => isValue && hasFlag(one, Abstract | Protected) && !hasFlag(one, Static),
  );
  const supertypes = (node.heritageClauses ?? []).flatMap(({ types }) => texts(types));
  return [
    ...members.map((member) => [member, memberProbe(member, versions, node.name.text)]),
    ...overridden.map((member) => [member, overrideProbe(member, versions)]),
    ...supertypes.map((supertype) => [undefined, assignable(versions.today, supertype)]),
    ...(isValue ? constructorProbes(node, versions) : []),
  ];
}

function expressionsFor(node, roles, isValue) {
  const name = node.name.text;
  if (ts.isEnumDeclaration(node))
    return node.members.map((one) => [
      one,
      `(): ${one.initializer.getText()} => ${name}[${keyOf(one)}]`,
    ]);
  if (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) {
    const isUnique = node.type?.getText() === 'unique symbol';
    return [
      [
        undefined,
        assignable(`typeof ${name}`, isUnique ? 'symbol' : `typeof ${releasedName(name)}`),
      ],
    ];
  }
  const versions = versionsOf(node);
  return [
    [undefined, `(value: ${versions.shortest}) => value`],
    ...(ts.isClassDeclaration(node)
      ? classProbes(node, isValue, versions)
      : interfaceProbes(node, roles, versions)),
  ];
}

/** One line of code for each use of a released declaration, with the member that it is about. */
export function probesFor(node, roles, isValue) {
  const generics = ts.isFunctionDeclaration(node) ? '' : versionsOf(node).generics;
  return expressionsFor(node, roles, isValue).map(([member, expression]) => ({
    member: member && (member.name?.getText() ?? 'constructor'),
    code: `void function ${generics}() { return ${expression}; };`,
  }));
}
