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

/** Whether statements can be made to run just before the child of `node` under `key`, given that they can before `node`. */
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
      // In `{ [key]: class {} }` the key names the class as it is made, so the class cannot be made earlier.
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
      // `(a?.[f()])()` short-circuits and keeps its receiver.
      return !isChainLink(unwrap(node.callee));
    case 'TaggedTemplateExpression':
      return !isChainLink(unwrap(node.tag));
    case 'VariableDeclarator':
      // Svelte reads the pattern before a rune as it is written.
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
      return key !== 'cases' || !testsSeeBody(node);
    default:
      return true;
  }
}

/** An array pattern with statements in it declares its variables first, which ends their dead zone and constancy. */
function canBeAssigned(pattern: t.Node): boolean {
  if (pattern.type === 'Identifier' || !contains(pattern, ({ type }) => type === 'ArrayPattern')) return true;
  return targetsOf(pattern).every((id) => {
    const { kind, readEarly, reassigned } = variableOf(id)!;
    return kind === 'var' || (!readEarly && !(kind === 'const' && reassigned));
  });
}

function testsSeeBody({ cases }: t.SwitchStatement): boolean {
  const declared = new Set(
    cases.flatMap(({ consequent }) => consequent.filter(isLexicalDeclaration).flatMap(declaredBy)),
  );
  return (
    declared.size > 0 && cases.some(({ test }) => test && contains(test, (node) => declared.has(variableOf(node)!)))
  );
}
