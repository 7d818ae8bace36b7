// Marks a test's functions and methods, and routes its subexpressions through a marked function that needs statements.
//   a.b(c + 1)   becomes   $same($same(a).b($same($same(c) + $same(1))))
const { parseSync, transformFromAstSync, types: t } = require('@babel/core');

const IDENTITY = '$same';
const IDENTITY_SOURCE = `/** @inline */
function ${IDENTITY}(value) { for (let round = 0; ; round++) if (round > 0) return value; }`;

const LEND_SOURCE = `/** @noinline */
function $lend(list, key) { return Object.defineProperty(Object(list), key, { value: Array.prototype[key], configurable: true }); }`;

const BABEL = { babelrc: false, configFile: false, browserslistConfigFile: false, highlightCode: false };

const isMember = (node) => t.isMemberExpression(node) || t.isOptionalMemberExpression(node);
const isChainLink = (node) => t.isOptionalMemberExpression(node) || t.isOptionalCallExpression(node);
const isAnonymous = (node) => (t.isFunction(node) || t.isClass(node)) && !node.id;

/** Places that hold a name or a fixed piece of syntax, not a value. */
function isSyntax(node, parent, key) {
  if (t.isSuper(node) || t.isImport(node) || t.isMetaProperty(parent) || t.isPrivateName(parent)) return true;
  if (t.isModuleSpecifier(parent) || t.isImportAttribute(parent)) return true;
  if (key === 'source') return t.isDeclaration(parent);
  if (key === 'key' || key === 'property') return !parent.computed;
  return ['id', 'params', 'param', 'label', 'quasi'].includes(key);
}

function isTarget(parent, key, grandparent) {
  if (key === 'left') return !t.isBinary(parent);
  if (t.isObjectProperty(parent)) return key === 'value' && t.isObjectPattern(grandparent);
  return t.isUpdateExpression(parent) || t.isArrayPattern(parent) || t.isRestElement(parent);
}

/** Places where a reference means more than its value: a receiver, a direct eval, a chain that may be cut short. */
function isReference(node, parent, key) {
  if (isChainLink(node) && isChainLink(parent) && (key === 'object' || key === 'callee')) return true;
  if (key === 'tag' || (key === 'callee' && !t.isNewExpression(parent))) return isMember(node) || t.isIdentifier(node);
  if (t.isUnaryExpression(parent, { operator: 'delete' })) return true;
  return t.isUnaryExpression(parent, { operator: 'typeof' }) && t.isIdentifier(node);
}

/** Places that give an anonymous function its name, and `{ __proto__ }`, which differs from `{ __proto__: x }`. */
function isNamed(node, parent, key) {
  if (parent.shorthand && node.name === '__proto__') return true;
  return isAnonymous(node) && ['init', 'right', 'value', 'declaration'].includes(key);
}

/** What has to stay in sight for a method to be found: `C` in `new C` and `C.m`, and the literal that a variable holds. */
function isOwner(node, parent, key) {
  const isName = t.isIdentifier(node) && /^[A-Z]/.test(node.name) && ['callee', 'object', 'superClass'].includes(key);
  const isPrototype = isMember(node) && key === 'object' && t.isIdentifier(node.property, { name: 'prototype' });
  const hasMethods = t.isObjectExpression(node) && key === 'init' && node.properties.some(isMethod);
  return (
    isName ||
    isPrototype ||
    hasMethods ||
    (t.isThisExpression(node) && key === 'object') ||
    (key === 'right' && t.isFunction(node) && isMember(parent.left))
  );
}

/** A generator's call has to stand where it is consumed. */
function isConsumed(node, parent, key) {
  const isHead = (t.isForOfStatement(parent) && key === 'right') || t.isSpreadElement(parent) || parent.delegate;
  return isHead && t.isCallExpression(node);
}

function route(parent, grandparent) {
  for (const key of t.VISITOR_KEYS[parent.type]) {
    const visit = (node) => {
      if (!node) return node;
      route(node, parent);
      if (!t.isExpression(node) || isSyntax(node, parent, key) || isTarget(parent, key, grandparent)) return node;
      if (isReference(node, parent, key) || isNamed(node, parent, key)) return node;
      if (isOwner(node, parent, key) || isConsumed(node, parent, key)) return node;
      if (parent.shorthand) parent.shorthand = false;
      return t.callExpression(t.identifier(IDENTITY), [node]);
    };
    parent[key] = Array.isArray(parent[key]) ? parent[key].map(visit) : visit(parent[key]);
  }
}

function markedName(node) {
  if (t.isFunctionDeclaration(node)) return node.id?.name;
  if (!t.isVariableDeclaration(node, { kind: 'const' }) || node.declarations.length > 1) return undefined;
  const [{ id, init }] = node.declarations;
  return t.isFunction(init) ? id.name : undefined;
}

/** Also an accessor, a constructor, a function in a literal, and `X.prototype.m = function`. */
function isMethod(node) {
  if (t.isObjectProperty(node)) return t.isFunction(node.value);
  const { left, right } = t.isExpressionStatement(node) ? node.expression : {};
  return t.isMethod(node) || (isMember(left) && t.isFunction(right));
}

/** Gives the names of the functions that it marked. */
function markFunctions(program) {
  const names = new Set([IDENTITY]);
  t.traverseFast(program, (node) => {
    const name = markedName(node);
    if (!name && !isMethod(node)) return;
    if (name) names.add(name);
    t.addComment(node, 'leading', '* @inline ');
  });
  return names;
}

function countCalls(ast, names) {
  let count = 0;
  t.traverseFast(ast, (node) => {
    if (t.isCallExpression(node) && t.isIdentifier(node.callee) && names.has(node.callee.name)) count++;
  });
  return count;
}

function generatorsIn(program) {
  const names = new Set();
  t.traverseFast(program, (node) => {
    if (t.isFunctionDeclaration(node, { generator: true, async: false })) names.add(node.id?.name);
  });
  return names;
}

/**
 * Puts a test in one flattened function, where its callbacks are known. A borrowed method is given to its receiver:
 *   Array.prototype.map.call(list, f)   becomes   $lend(list, 'map').map(f)
 */
function flatten(ast, sourceType) {
  t.traverseFast(ast.program, (node) => {
    const { callee } = t.isCallExpression(node) ? node : {};
    const isBorrowed =
      isMember(callee) && callee.property.name === 'call' && t.matchesPattern(callee.object.object, 'Array.prototype');
    if (!isBorrowed || node.arguments.length < 2) return;
    const { property } = callee.object;
    const receiver = t.callExpression(t.identifier('$lend'), [node.arguments.shift(), t.stringLiteral(property.name)]);
    node.callee = t.memberExpression(receiver, property);
  });
  const { code } = transformFromAstSync(ast, undefined, { ...BABEL, sourceType, cloneInputAst: false, compact: false });
  const strictness = ast.program.directives.length > 0 ? "'use strict';" : '';
  const wrapped = `${strictness} ${LEND_SOURCE}\n/** @flatten */ function $test() {\n${code}\n}\n$test.call(this);`;
  return { code: wrapped, names: new Set(), calls: 0, generators: new Set() };
}

function instrument({ source, sourceType, flattens }) {
  const ast = parseSync(source, { ...BABEL, sourceType, parserOpts: { attachComment: false } });
  if (flattens) return flatten(ast, sourceType);
  route(ast.program);
  const names = markFunctions(ast.program);
  const calls = countCalls(ast, names);
  const { code } = transformFromAstSync(ast, undefined, { ...BABEL, sourceType, cloneInputAst: false, compact: false });
  return { code: `${code}\n${IDENTITY_SOURCE}\n`, names, calls, generators: generatorsIn(ast.program) };
}

module.exports = { BABEL, countCalls, instrument };
