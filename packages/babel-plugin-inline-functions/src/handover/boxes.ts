// A private variable that is assigned moves into an object, so that code in another file can share it.
//
//     let seed = 1;  seed = next(seed);    →    const seed = { value: 1 };  seed.value = next(seed.value);
import type * as t from '@babel/types';
import {
  ASSUMED,
  eachChild,
  Flag,
  flagsOf,
  hasFlag,
  inheritComments,
  isClass,
  isFunction,
  literal,
  mapChildren,
  member,
  property,
  setFlags,
  soleDeclarator,
  unwrap,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';

/** The top-level `let`s that mean the same in a box. */
export function findBoxable(program: t.Program): Set<Variable | undefined> {
  const boxable = new Set(
    program.body.flatMap((node) => {
      const declarator = node.type === 'VariableDeclaration' && node.kind === 'let' && soleDeclarator(node);
      const variable = declarator ? variableOf(declarator.id) : undefined;
      // Where `let` is lowered to `var`, an early use finds `undefined`, and would throw on a box that is not there yet.
      const canMove = variable?.reassigned && !variable.exported && !variable.pinned && !variable.readEarly;
      return canMove ? [variable as Variable | undefined] : [];
    }),
  );
  const visit = (node: t.Node, isInWorklet: boolean): void => {
    // A worklet copies the value. `{ __proto__ }` makes a property, while `{ __proto__: box.value }` sets the prototype.
    if (isInWorklet || node.type === 'JSXIdentifier' || variableOf(node)?.name === '__proto__')
      boxable.delete(variableOf(node));
    boxable.delete(variableThatNames(node));
    eachChild(node, (child) => visit(child, isInWorklet || hasFlag(node, Flag.Worklet)));
  };
  if (boxable.size > 0) visit(program, false);
  return boxable;
}

/** The `handler` of `handler = () => {}`. The function gets its name from a variable, but not from a property. */
function variableThatNames(node: t.Node): Variable | undefined {
  const isAssignment = node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern';
  const [target, value] = isAssignment
    ? [node.left, node.right]
    : node.type === 'VariableDeclarator'
      ? [node.id, node.init]
      : [];
  return value && (isFunction(unwrap(value)) || isClass(unwrap(value))) ? variableOf(unwrap(target!)) : undefined;
}

export function box(program: t.Program, variables: ReadonlySet<Variable | undefined>): void {
  if (variables.size === 0) return;
  const replace = (node: t.Node, _: string, parent: t.Node): t.Node => {
    mapChildren(node, replace);
    if (node.type === 'ObjectProperty' && node.value.type !== 'Identifier') node.shorthand &&= !isBoxed(node.value);
    if (node.type !== 'Identifier' || !variables.has(variableOf(node)) || parent.type === 'TSTypeQuery') return node;
    if (hasFlag(node, Flag.Binding)) return node;
    const read = { ...member(setFlags(node, 0, Flag.Write), 'value'), loc: node.loc };
    const inherited = flagsOf(node) & (ASSUMED | Flag.Flatten);
    return inheritComments(setFlags(read, Flag.OwnData | Flag.Decided | inherited, Flag.Pasted), node);
  };
  const isBoxed = (value: t.Node): boolean => {
    const target = value.type === 'AssignmentPattern' ? value.left : value;
    return target.type === 'MemberExpression';
  };
  mapChildren(program, replace);

  walk(program, (node) => {
    const declarator = soleDeclarator(node);
    const variable = declarator && variableOf(declarator.id);
    if (!declarator || !variable || !variables.has(variable)) return node === program;
    const value = property('value', declarator.init ?? literal(undefined));
    declarator.init = { type: 'ObjectExpression', properties: [value] };
    Object.assign(node, { kind: 'const' });
    Object.assign(declarator.id, { typeAnnotation: null });
    declarator.definite = false;
    Object.assign(variable, {
      kind: 'const',
      reassigned: false,
      writtenElsewhere: false,
      init: undefined,
      valueType: 'object',
      plainArray: false,
    });
    return false;
  });
}
