import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../ast/annotations';
import { isAnonymous } from '../ast/names';
import {
  declaredBy,
  isChainLink,
  isClass,
  isFunction,
  isLexicalDeclaration,
  isRune,
  isUsing,
  targetsOf,
  unwrap,
} from '../ast/nodes';
import { contains } from '../ast/walk';
import { pausesWhereStripped } from '../compilers/uses/note-uses';

/** Whether statements can be hoisted out of `node[key]`, given that they can be hoisted out of `node`. */
export function leavesRoom(node: t.Node, key: string): boolean {
  if (isClass(node) || hasFlag(node, Flag.Deferred) || pausesWhereStripped(node)) return false;
  if (isFunction(node)) return key === 'key';
  switch (node.type) {
    case 'Decorator':
    case 'TSEnumMember':
    case 'BindExpression':
    case 'RecordExpression':
    case 'TupleExpression':
      return false;
    case 'ObjectExpression':
      // In `{ [key]: class {} }` the class takes its name from the key, so it cannot be saved in a temporary.
      return !node.properties.some(
        (each) =>
          each.type === 'ObjectProperty' &&
          each.computed &&
          isAnonymous(unwrap(each.value)) &&
          isClass(unwrap(each.value)),
      );
    case 'BinaryExpression':
      return node.operator !== '|>';
    case 'CallExpression':
      // `(a?.[f()])()` short-circuits and still has `a` as its receiver. No rewritten form does both.
      return !isChainLink(unwrap(node.callee));
    case 'TaggedTemplateExpression':
      return !isChainLink(unwrap(node.tag));
    case 'VariableDeclarator':
      // Svelte needs the pattern in `let { a = f() } = $props()` as it is written.
      return key !== 'id' || (canBeAssigned(node.id) && !(node.init && isRune(unwrap(node.init))));
    case 'CatchClause':
      return !node.param || canBeAssigned(node.param);
    case 'ForStatement':
      return (
        key !== 'init' ||
        !node.init ||
        !(isUsing(node.init) || (isLexicalDeclaration(node.init) && declaredBy(node.init).some(({ pinned }) => pinned)))
      );
    case 'ForInStatement':
    case 'ForOfStatement':
      return (
        node.left.type !== 'VariableDeclaration' ||
        (node.left.kind === 'var'
          ? !node.left.declarations[0].init
          : declaredBy(node.left).every(({ readEarly }) => !readEarly))
      );
    case 'SwitchStatement':
      return key !== 'cases' || !testsUseCaseVariables(node);
    default:
      return true;
  }
}

/**
 * Whether a pattern's variables can be declared up front with `let`, as placing an array pattern does. They cannot if
 * code relies on their dead zone, or on the error from assigning a `const`.
 */
function canBeAssigned(pattern: t.Node): boolean {
  if (pattern.type === 'Identifier' || !contains(pattern, ({ type }) => type === 'ArrayPattern')) return true;
  return targetsOf(pattern).every((id) => {
    const { kind, readEarly, reassigned } = variableOf(id)!;
    return kind === 'var' || (!readEarly && !(kind === 'const' && reassigned));
  });
}

/** Whether a `case` test uses a variable that the cases declare. Such a test cannot move out of the `switch`. */
function testsUseCaseVariables({ cases }: t.SwitchStatement): boolean {
  const declared = new Set(
    cases.flatMap(({ consequent }) => consequent.filter(isLexicalDeclaration).flatMap(declaredBy)),
  );
  return (
    declared.size > 0 && cases.some(({ test }) => test && contains(test, (node) => declared.has(variableOf(node)!)))
  );
}
