// The steps that need a whole function, with all its calls inlined. Only functions with pasted code are touched.
import type * as t from '@babel/types';
import { ASSUMPTIONS } from '../analyse/assumptions';
import { ASSUMED, Flag, flagsOf, hasFlag, isPasted, variableOf } from '../ast/annotations';
import { block, returns } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { TEST } from '../ast/guards';
import { nameOf } from '../ast/names';
import { isFunction, isMember, soleDeclarator } from '../ast/nodes';
import { enter, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { contains, eachChild } from '../ast/walk';
import type { Report } from '../report/report';
import { tidy } from '../tidy/tidy';
import { dissolveObjects } from './dissolve';
import { findReads } from './find-reads';
import type { Classes } from './kinds';
import { mergeReads } from './merge-reads';
import { isOurObject, nameUnpacked } from './name-unpacked';
import { peelLoops } from './peel-loops';
import { settleGuards } from './settle-guards';
import { threadBranches } from './thread-branches';
import { outcomesOf, storeOf } from './uses';
import type { Body } from './webs';

/** What a function's own code holds. */
interface Signs {
  isPasted: boolean;
  hasGuard: boolean;
  hasNew: boolean;
  /** A pasted literal or a marked instance goes into a variable. */
  hasObject: boolean;
  hasPlainRead: boolean;
  hasTry: boolean;
  /** Variables of the user's in which pasted code builds a result. */
  results: Variable[];
}

/** An object in a field of another is taken apart in the next round. */
const MAX_ROUNDS = 4;

export function refineFunctions(
  program: t.Program,
  top: Surroundings,
  classes: Classes | undefined,
  report: Report,
): void {
  const visit = (node: t.Node, around: Surroundings, signs: Signs): void => {
    note(node, signs);
    if (!isFunction(node)) {
      return eachChild(node, (child, key) => {
        if (child.type !== 'Identifier') visit(child, enter(around, node, key), signs);
        else signs.isPasted ||= isPasted(child);
      });
    }
    const own = noSigns();
    eachChild(node, (child, key) => visit(child, enter(around, node, key), key === 'body' ? own : signs));
    const { body: written, params } = node;
    const isBlock = written.type === 'BlockStatement';
    const inner = enter(around, node, 'body');
    const body: Body = isBlock
      ? { list: written.body, params, around: enter(inner, written, 'body') }
      : { list: [{ ...returns(written), loc: written.loc }], params, around: inner };
    if (!refine(body, own, classes, report)) return;
    const [first] = body.list;
    if (isBlock) written.body = body.list;
    else
      node.body =
        first?.type === 'ReturnStatement' && first.argument ? inheritComments(first.argument, first) : block(body.list);
  };
  const signs = noSigns();
  visit(program, top, signs);
  const body: Body = { list: program.body, params: [], around: top };
  if (refine(body, signs, classes, report)) program.body = body.list;
}

function noSigns(): Signs {
  return {
    isPasted: false,
    hasGuard: false,
    hasNew: false,
    hasObject: false,
    hasPlainRead: false,
    hasTry: false,
    results: [],
  };
}

function note(node: t.Node, signs: Signs): void {
  signs.isPasted ||= isPasted(node);
  signs.hasGuard ||= node.type === 'BinaryExpression' && !!TEST.of(node);
  signs.hasNew ||= node.type === 'NewExpression';
  signs.hasPlainRead ||= isMember(node) && hasFlag(node, Flag.PlainReads);
  signs.hasTry ||= node.type === 'TryStatement';
  const value = storeOf(node)?.value;
  signs.hasObject ||= !!value && outcomesOf(value).some(isOurObject);
  // A `var` is what dead code has left, and may name a parameter.
  const held =
    node.type === 'VariableDeclaration' && node.kind === 'let' && isPasted(node) ? soleDeclarator(node) : undefined;
  if (held && !held.init) signs.results.push(variableOf(held.id)!);
}

function refine(body: Body, signs: Signs, classes: Classes | undefined, report: Report): boolean {
  const dissolved = new Set(
    signs.results.filter(({ pasted, exported, retained, captured }) => !pasted && !exported && !retained && !captured),
  );
  // A removable variable may be wanted by code that is yet to be pasted.
  const owns = (variable: Variable): boolean => (variable.pasted && !variable.removable) || dissolved.has(variable);
  const isOurs = (node: t.Node): boolean => isPasted(node) || (!!variableOf(node) && owns(variableOf(node)!));
  let changed = false;
  const tidyIf = (isNeeded: boolean, isLast = false): boolean => {
    if (!isNeeded) return false;
    const sealed = new Set(body.list.filter((statement) => !contains(statement, isOurs)));
    body.list = tidy(body.list, { sealed, owns, isLast, isProgram: !body.around.outer });
    return (changed = true);
  };

  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (let turn = 0; turn < MAX_ROUNDS && classes && signs.hasNew && tidyIf(settleGuards(body, classes)); turn++);
    if (round === 0 && signs.hasObject) tidyIf(peelLoops(body));
    const isNamed = round === 0 && signs.hasObject && nameUnpacked(body);
    const variables = signs.hasObject || changed ? dissolveObjects(body, classes, signs.hasTry) : [];
    for (const variable of variables) dissolved.add(variable);
    if (!tidyIf(variables.length > 0 || isNamed)) break;
  }
  for (let round = 0; round < MAX_ROUNDS && changed && tidyIf(threadBranches(body, dissolved)); round++);
  tidyIf(signs.hasGuard || changed, true);
  if (!signs.isPasted && !changed) return false;
  // Each round takes a read out of one more loop.
  for (
    let round = 0;
    round < MAX_ROUNDS &&
    signs.hasPlainRead &&
    tidyIf(mergeReads(body, flagsOf(body.around.activation) & ASSUMED, signs.hasTry), true);
    round++
  );
  if (report.takesNotes) {
    // A read in a template of ours is nothing that the user could act on.
    const read = findReads(body.list, ASSUMPTIONS.plainData, signs.hasTry).find(
      ({ first }) => !hasFlag(first, Flag.ModeFree),
    );
    const node = read?.repeats[0] ?? read?.first;
    if (node) report.note('COULD_BE_PLAIN', { plugin: 'inline-functions', name: nameOf(node), node });
  }
  return changed;
}
