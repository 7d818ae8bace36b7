import type * as t from '@babel/types';
import { isPasted, ownNameOf, setVariable, variableOf } from '../ast/annotations';
import { declaration, declarator, detached, literal, member, name, object, property, unary } from '../ast/build';
import { clone } from '../ast/clone';
import { inheritComments, withoutComments } from '../ast/comments';
import { hoistFunctions } from '../ast/hoist-functions';
import { inferredName, isAnonymous } from '../ast/names';
import { isWrapper, unwrap } from '../ast/nodes';
import { isReserved } from '../ast/reserved';
import type { Variable } from '../ast/variable';
import { mapChildren, walk } from '../ast/walk';
import type { Naming } from './choose-names';
import { guardAgainstMisreading } from './misreadings';

/** Writes the chosen names into the tree. A rename must not change a function's `.name` or a shorthand's key. */
export function writeNames(program: t.Program, { hiddenGlobals, observed }: Naming): void {
  const labels: string[] = [];

  const visit = (node: t.Node): t.Node => {
    dropIgnoredComments(node);
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      node.name = variableOf(node)?.name ?? node.name;
      return node.type === 'Identifier' && hiddenGlobals.has(node) ? throughGlobalObject(node.name) : node;
    }
    if (node.type === 'ClassDeclaration' && node.id && isRenamed(node.id))
      return visit(asClassExpression(node, node.id));
    if (
      node.type === 'Program' ||
      node.type === 'BlockStatement' ||
      node.type === 'StaticBlock' ||
      node.type === 'TSModuleBlock'
    ) {
      // A renamed function has to keep its `.name`, unless we made that name up.
      node.body = hoistFunctions(node.body, (id) => isRenamed(id) && !variableOf(id)!.unnamed);
    }
    if (node.type === 'LabeledStatement') labels.push(chooseLabel(node, labels));
    mapChildren(node, visitChild);
    guardAgainstMisreading(node);
    if (node.type === 'LabeledStatement') labels.pop();
    else if (node.type === 'ObjectProperty' && node.shorthand) expandShorthand(node);
    else if (node.type === 'ObjectProperty' && isPasted(node.value)) node.shorthand = canBeShorthand(node);
    else if (node.type === 'JSXElement' && node.closingElement)
      node.closingElement.name = clone(node.openingElement.name);
    return node;
  };

  const visitChild = (child: t.Node, key: string, parent: t.Node): t.Node =>
    child.type === 'Identifier' ? visit(child) : keepOwnName(parent, key, visit(child));

  /** `const f2 = () => {}` → `const f2 = { f: () => {} }.f`, where the function was called `f`. */
  const keepOwnName = (parent: t.Node, key: string, child: t.Node): t.Node => {
    const ownName = !isWrapper(parent) && isAnonymous(unwrap(child)) ? ownNameOf(unwrap(child)) : undefined;
    if (ownName === undefined || ownName === inferredName(parent, key) || key === 'callee') return child;
    const holder =
      parent.type === 'VariableDeclarator' && unwrap(child).type !== 'ClassExpression'
        ? variableOf(parent.id)
        : undefined;
    if (holder && !observed.has(holder) && !holder.pinned) return child;
    return ownName === ''
      ? detached(child as t.Expression)
      : member(object([property(ownName, child as t.Expression)]), ownName);
  };

  visit(program);
}

/** Renames outer variables in a body that the engine has not seen. Each new name must be free there. */
export function renameVariables(body: t.BlockStatement, names: ReadonlyMap<Variable, string>): void {
  const renamed = new Map([...names].map(([variable, text]) => [variable, { ...variable, name: text }]));
  walk(body, (node) => {
    const variable = renamed.get(variableOf(node)!);
    if (variable) setVariable(node, variable);
  });
  const program: t.Program = { type: 'Program', sourceType: 'script', directives: [], body: [body] };
  writeNames(program, { hiddenGlobals: new Set(), observed: new Set() });
}

function dropIgnoredComments(node: t.Node): void {
  if (node.leadingComments) node.leadingComments = node.leadingComments.filter(({ ignore }) => !ignore);
  if (node.trailingComments) node.trailingComments = node.trailingComments.filter(({ ignore }) => !ignore);
}

function isRenamed(id: t.Identifier): boolean {
  return id.name !== (variableOf(id)?.name ?? id.name);
}

function throughGlobalObject(global: string): t.Expression {
  return global === 'undefined' ? unary('void', literal(0)) : member(name('globalThis'), global);
}

/** `class Item {}` → `let Item2 = class Item {}` */
function asClassExpression(node: t.ClassDeclaration, id: t.Identifier): t.Statement {
  const inner = setVariable(name(id.name), variableOf(node));
  const value: t.ClassExpression = { ...withoutComments(node), type: 'ClassExpression', id: inner };
  return inheritComments({ ...declaration('let', [declarator(id, value)]), loc: node.loc }, node);
}

function chooseLabel(node: t.LabeledStatement, enclosing: string[]): string {
  const label = variableOf(node.label)!;
  const base = label.name;
  for (let count = 2; enclosing.includes(label.name) || (label.pasted && isReserved(label.name)); count++)
    label.name = base + count;
  return label.name;
}

function canBeShorthand({ computed, key, value }: t.ObjectProperty): boolean {
  return (
    !computed &&
    key.type === 'Identifier' &&
    value.type === 'Identifier' &&
    key.name === value.name &&
    key.name !== '__proto__'
  );
}

function expandShorthand(node: t.ObjectProperty): void {
  const value = node.value.type === 'AssignmentPattern' ? node.value.left : node.value;
  const key = (node.key as t.Identifier).name;
  if (value.type === 'Identifier' && value.name === key) return;
  node.shorthand = false;
  if (node.extra) node.extra.shorthand = false;
  // `{ __proto__ }` defines a property, and `{ __proto__: a }` would set the prototype.
  if (key === '__proto__') Object.assign(node, { computed: true, key: literal(key) });
}
