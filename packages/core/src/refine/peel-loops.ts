import type * as t from '@babel/types';
import type { Body } from '../analyse/escape/alias-groups';
import { isLiteral } from '../analyse/constants';
import { variableOf } from '../ast/annotations';
import { block, ifElse, statement } from '../ast/build';
import { clone, duplicate } from '../ast/clone';
import { replacing } from '../ast/comments';
import { TEST } from '../ast/guards';
import { declaredBy, isLoop, plainAssignment, soleDeclarator, unwrap } from '../ast/nodes';
import { hasLooseJump, mapLists, statementsOf, walkStatements } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { contains, mentions } from '../ast/walk';
import { canBeDuplicated } from './duplication';
import { isInlinedAllocation } from './name-unpacked';

/**
 * Peels off the first iteration of a loop whose variable starts with an existing object, and then gets a new one in
 * each iteration. After scalar replacement the rest of the loop only sees fields, and need not test for the existing
 * object.
 *
 *     let v = given; while (a) v = new Vec(v.x + 1);    →    let v = given; if (a) { v = new Vec(v.x + 1); while (a) … }
 */
export function peelLoops(body: Body): boolean {
  const labelled = new Set<t.Node>();
  // The variables that start with an object from elsewhere.
  const given = new Set<Variable | undefined>(body.params.map(variableOf));
  walkStatements(body.list, (node) => {
    if (node.type === 'LabeledStatement') labelled.add(node.body);
    const { id, init } = soleDeclarator(node) ?? {};
    if (id && init && !isLiteral(init) && !/^(New|Object|Array)Expression$/.test(unwrap(init).type))
      given.add(variableOf(id));
  });
  /** `v = new Vec(v.x + 1)`: the next iteration reads the object that this one allocates. */
  const carriesObject = (node: t.Statement, index: number, iteration: t.Statement[]): boolean => {
    const { left, right } = plainAssignment(node) ?? {};
    const variable = left && variableOf(left);
    if (
      !variable ||
      !given.has(variable) ||
      variable.captured ||
      variable.pinned ||
      !isInlinedAllocation(unwrap(right!))
    )
      return false;
    return [...iteration.slice(0, index), right!].some((each) => mentions(each, variable));
  };

  let changed = false;
  const rewrite = (loop: t.Statement): t.Statement[] => {
    if ((loop.type !== 'WhileStatement' && loop.type !== 'ForStatement') || !loop.test || labelled.has(loop))
      return [loop];
    const iteration = statementsOf(loop.body);
    if (!iteration.some(carriesObject) || hasLooseJump(iteration) || !canBeDuplicated([loop], 2)) return [loop];
    // Skip a loop with an inner loop or a guard. A guard's fallback call may return an unknown object in any iteration.
    if (contains(loop, (node) => !!TEST.of(node) || (node !== loop && isLoop(node)))) return [loop];
    const { init, update } = loop.type === 'ForStatement' ? loop : { init: null, update: null };
    if (init && declaredBy(init).some(({ captured }) => captured)) return [loop];
    changed = true;
    const first = [duplicate(block(iteration)), ...(update ? [statement(clone(update))] : [])];
    const start = init ? [init.type === 'VariableDeclaration' ? init : statement(init)] : [];
    const rest =
      loop.type === 'ForStatement'
        ? { ...loop, init: null, leadingComments: null }
        : { ...loop, leadingComments: null };
    return replacing(loop, [block([...start, ifElse(clone(loop.test), [...first, rest])])]);
  };
  body.list = mapLists(body.list, (list) => list.flatMap(rewrite));
  return changed;
}
