// Finds the loops around a region that cannot patch a class, so that the classes are tested once, ahead of them.
//
//     const pixels = []; for (…) pixels.push(shade(x, y));        `push` is a side effect, but runs no unknown code
import type * as t from '@babel/types';
import { isPlain } from '../../analyse/assumptions';
import { builtInRead, isBuiltInMember } from '../../analyse/built-ins';
import { typeOf } from '../../analyse/value-types';

import { keyOf } from '../../ast/names';
import { isFunction, variableRead } from '../../ast/nodes';
import { contains } from '../../ast/walk';
import { isBarrier } from '../reads/barriers';
import type { Region } from './regions';
import type { Restartable } from './restartable';

/** The enclosing statements of `region` in which no unknown code runs, outermost first. `code` is that of its fast copy. */
export function harmlessLoopsAround(region: Region, code: Restartable, assumed: number): t.Statement[] {
  if (!isPlain(assumed) || ![...code.barriers].every(isHarmless)) return [];
  const own = new Set<t.Node>(region.statements);
  const mayPatch = (node: t.Node): boolean =>
    // A constructor may run any code on its way to a `throw`.
    !own.has(node) && (node.type === 'TryStatement' || (isBarrier(node, assumed) && !isHarmless(node)));
  const isHarmful = (loop: t.Statement): boolean =>
    contains(loop, mayPatch, (node) => own.has(node) || isFunction(node));
  return region.loops.slice(region.loops.findLastIndex(isHarmful) + 1);
}

/** Whether a barrier only stores an element in an array, or a typed one, that the function has made. */
function isHarmless(node: t.Node): boolean {
  if (node.type === 'CallExpression') {
    const { callee } = node;
    const isPush = callee.type === 'MemberExpression' && keyOf(callee) === 'push' && isBuiltInMember(callee);
    return isPush && !!variableRead(callee.object)?.plainArray;
  }
  const target = node.type === 'UpdateExpression' ? node.argument : node.type === 'AssignmentExpression' && node.left;
  if (!target || target.type !== 'MemberExpression' || !target.computed || typeOf(target.property) !== 'number')
    return false;
  const { plainArray, reassigned, init } = variableRead(target.object) ?? {};
  const isTyped = !reassigned && init?.type === 'NewExpression' && /\d\w*Array$/.test(builtInRead(init.callee) ?? '');
  return !!plainArray || isTyped;
}
