// Without `plainData`, a conversion may call a `valueOf` that patches a class. It cannot if it only meets primitives,
// which is so if the variables that feed it from outside hold numbers.
//
//     for (…; i < steps; …) x += i * speed;        typeof steps === 'number' && typeof speed === 'number'
import type * as t from '@babel/types';
import { isDroppable } from '../../analyse/effects';
import { storeOf } from '../../analyse/escape/uses';
import { isPrimitiveType, typeOf } from '../../analyse/value-types';
import { Flag, hasFlag, variableOf } from '../../ast/annotations';
import { binary, literal, reference, unary } from '../../ast/build';
import { isMember, isPattern, targetsOf, unwrap } from '../../ast/nodes';
import type { Variable } from '../../ast/variable';
import { eachChild } from '../../ast/walk';
import { isBarrier } from '../reads/barriers';
import type { Restartable } from './restartable';

/** The tests under which the reads and conversions of restartable code run no code. Undefined if none would do. */
export function numberTestsFor(
  { nodes }: Restartable,
  assumed: number,
  hoisted: Iterable<Variable>,
): t.Expression[] | undefined {
  const stores = new Map<Variable | undefined, t.Node[]>();
  const declared = new Set<Variable | undefined>(hoisted);
  const converted: t.Node[] = [];
  for (const node of nodes.keys()) {
    if (hasFlag(node, Flag.Binding)) declared.add(variableOf(node));
    const { target, value } =
      node.type === 'AssignmentExpression' ? { target: node.left, value: node.right } : (storeOf(node) ?? {});
    for (const id of target && value ? targetsOf(target) : [])
      stores.set(variableOf(id), [...(stores.get(variableOf(id)) ?? []), isPattern(target!) ? target : value!]);
    if (!/(Expression|Literal|Pattern)$/.test(node.type) || node.type === 'NewExpression') continue;
    if (node.type === 'AssignmentPattern' || !isBarrier(node, assumed)) continue;
    if (isMember(node) || isPattern(node)) return undefined;
    eachChild(node, (child, key) => {
      if (key !== 'callee' && key !== 'quasis') converted.push(child);
    });
  }

  const seen = new Set<Variable>();
  const tests: t.Expression[] = [];
  const isPrimitive = (expression: t.Node): boolean => {
    const node = unwrap(expression);
    if (isPrimitiveType(typeOf(node))) return true;
    if (node.type === 'ConditionalExpression') return isPrimitive(node.consequent) && isPrimitive(node.alternate);
    if (node.type === 'LogicalExpression') return isPrimitive(node.left) && isPrimitive(node.right);
    const variable = node.type === 'Identifier' ? variableOf(node) : undefined;
    if (!variable || seen.has(variable)) return !!variable;
    seen.add(variable);
    if (!declared.has(variable)) {
      if (!hasFlag(node, Flag.Initialised) || !(hasFlag(node, Flag.Write) || isDroppable(node))) return false;
      tests.push(binary('===', unary('typeof', reference(variable)), literal('number')));
    }
    return (stores.get(variable) ?? []).every(isPrimitive);
  };
  return converted.every(isPrimitive) ? tests : undefined;
}
