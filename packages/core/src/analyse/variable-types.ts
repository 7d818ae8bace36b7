import type * as t from '@babel/types';
import { Flag, hasFlag } from '../ast/annotations';
import { staticKey } from '../ast/names';
import { isCall, isMember, isWrapper } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import type { Link } from './initialisation';
import type { Binding, Reference } from './scope-tree';
import { typeOf, typeOfArithmetic } from './value-types';

/** Array methods through which the array does not escape. */
const NON_ESCAPING_METHODS = new Set([
  'push',
  'pop',
  'shift',
  'unshift',
  'slice',
  'join',
  'indexOf',
  'includes',
  'concat',
  'splice',
  'at',
]);

/** Finds the variables that always hold one type of value, and the arrays whose methods stay the built-in ones. */
export function inferVariableTypes(bindings: Binding[], links: Link[]): void {
  const writes = new Map<Variable, Reference[]>();
  for (const { reference, binding } of links) {
    if (hasFlag(reference.node, Flag.Write) && !writes.get(binding.variable)?.push(reference))
      writes.set(binding.variable, [reference]);
  }
  for (const { variable, declarations, repeated } of bindings) {
    if (!variable.init || declarations !== 1 || variable.irregular) continue;
    const type = typeOf(variable.init);
    const ownWrites = writes.get(variable) ?? [];
    const onlyOwnWrites = !variable.pinned && (ownWrites.length > 0 || repeated);
    if (!variable.reassigned || (type === 'number' && onlyOwnWrites && ownWrites.every(keepsNumber)))
      variable.valueType = type;
    variable.plainArray =
      variable.init.type === 'ArrayExpression' && !variable.reassigned && !variable.readEarly && !variable.pinned;
  }
  for (const { reference, binding } of links) {
    binding.variable.plainArray &&= keepsArrayPlain(reference, binding.variable);
  }
}

/** Whether a write to a variable that holds a number leaves a number in it. */
function keepsNumber({ parent, node }: Reference): boolean {
  if (parent.type === 'UpdateExpression') return true;
  if (parent.type !== 'AssignmentExpression' || parent.left !== node) return false;
  const right = typeOf(parent.right);
  const replaces = ['=', '&&=', '||=', '??='].includes(parent.operator);
  return (replaces ? right : typeOfArithmetic(parent.operator.slice(0, -1), 'number', right)) === 'number';
}

function keepsArrayPlain({ node, parent, grandparent }: Reference, array: Variable): boolean {
  if (parent.type === 'ReturnStatement') return !array.captured;
  if (!isMember(parent) || parent.object !== node) return false;
  if (grandparent?.type === 'TaggedTemplateExpression' || (grandparent && isWrapper(grandparent))) return false;
  if (grandparent && isCall(grandparent) && grandparent.callee === parent)
    return NON_ESCAPING_METHODS.has(staticKey(parent) ?? '');
  return staticKey(parent) === 'length' || (parent.computed && typeOf(parent.property) === 'number');
}

/** Whether `member` may be the target of a write, given the node above it. */
export function isWrittenThrough(member: t.Node, above: t.Node | undefined): boolean {
  switch (above?.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return above.right !== member;
    case 'UnaryExpression':
      return above.operator === 'delete';
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'ObjectPattern':
    case 'RestElement':
      return true;
    default:
      return false;
  }
}
