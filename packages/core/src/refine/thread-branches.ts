import type * as t from '@babel/types';
import type { Body } from '../analyse/escape/alias-groups';
import { isLiteral } from '../analyse/constants';
import { Flag, hasFlag, isPasted, pasted, variableOf } from '../ast/annotations';
import { block } from '../ast/build';
import { duplicate } from '../ast/clone';
import { declaredBy, isTiedToBlock, plainAssignment, soleDeclarator } from '../ast/nodes';
import { alwaysJumps, mapLists, statementsOf, walkStatements } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { contains, sizeOf, walk } from '../ast/walk';
import { canLeaveBlock } from '../tidy/fold-statements';

/** In syntax nodes, for all further copies together. */
const MAX_REPEATED_SIZE = 200;
/** In statements. */
const REACH = 12;

/**
 * Moves the code that asks which branch made an object into those branches, where it need not ask.
 *
 *     let ok, value; if (a) { ok = true; value = b; } else ok = false; use(ok ? value : 0);
 *         →    if (a) use(b); else use(0);
 */
export function threadBranches(body: Body, fields: Set<Variable>): boolean {
  let changed = false;
  const mentions = new Map<Variable | undefined, number>();
  const count = (nodes: t.Node[], counts: typeof mentions, step = 1): void => {
    for (const node of nodes)
      walk(node, (each) => {
        const variable = variableOf(each);
        if (variable) counts.set(variable, (counts.get(variable) ?? 0) + step);
      });
  };
  count(body.list, mentions);

  /** The statements after `at`, up to where nothing more mentions the given variables or those that they declare. */
  const runAfter = (list: t.Statement[], at: number, before: t.Statement[]): t.Statement[] => {
    const seen = new Map<Variable | undefined, number>();
    const declared = before.flatMap(declaredBy);
    count(before, seen);
    for (let index = at + 1; index < list.length && index <= at + REACH; index++) {
      count([list[index]], seen);
      declared.push(...declaredBy(list[index]));
      if (declared.every((each) => seen.get(each) === mentions.get(each))) return list.slice(at + 1, index + 1);
    }
    return [];
  };

  /** Gives where the `if` stands afterwards. */
  const thread = (list: t.Statement[], at: number): number => {
    const node = list[at];
    const ends = (node.type === 'IfStatement' && isPasted(node) && endsOf(node)) || [];
    const inEnds = ends.flatMap((end) => statementsOf(end.get()));
    const assigned = new Set(inEnds.map((each) => variableOf(plainAssignment(each)?.left ?? each)));
    const declarations = list.slice(Math.max(0, at - REACH), at).filter((statement) => {
      const { id, init } = soleDeclarator(statement) ?? {};
      return id && !init && fields.has(variableOf(id)!) && assigned.has(variableOf(id));
    });
    // Each end gets variables of its own, so nothing on the way there may use them.
    const run = declarations.length > 0 ? runAfter(list, at, [...declarations, block(inEnds)]) : [];
    const isWorthIt = (variable: Variable): boolean =>
      inEnds.some((each) => givesLiteral(each, variable)) && run.some((each) => asks(each, variable));
    if (!declarations.flatMap(declaredBy).some(isWorthIt) || !canBeRepeated(run, ends.length)) return at;

    count([...declarations, node, ...run], mentions, -1);
    // So that what a branch can no longer reach goes.
    walkStatements(run, pasted);
    for (const end of ends) {
      const copies = new Map<Variable, Variable>();
      end.set(duplicate(block([...declarations, ...statementsOf(end.get()), ...run]), copies));
      for (const [original, copy] of copies) if (fields.has(original)) fields.add(copy);
    }
    count([node], mentions);
    list.splice(at + 1, run.length);
    for (const each of declarations) list.splice(list.lastIndexOf(each, at), 1);
    changed = true;
    return at - declarations.length;
  };

  body.list = mapLists(body.list, (list) => {
    // From the end, so that a chain of guards nests.
    for (let index = list.length - 1; index >= 0; index--) index = thread(list, index);
    return list;
  });
  return changed;
}

interface End {
  get(): t.Statement;
  set(statement: t.Statement): void;
}

/** The branches after which the `if` is done, unless one of them has a scope that more code cannot join. */
function endsOf(node: t.IfStatement): End[] | undefined {
  const ends: End[] = [];
  for (const key of ['consequent', 'alternate'] as const) {
    const list = statementsOf(node[key]);
    const last = list.at(-1);
    if (!last || !list.every(canLeaveBlock)) return undefined;
    const inner = last.type === 'IfStatement' && last.alternate && isPasted(last) ? endsOf(last) : undefined;
    if (inner) ends.push(...inner);
    else if (!alwaysJumps(list)) ends.push({ get: () => node[key]!, set: (statement) => void (node[key] = statement) });
  }
  return ends;
}

function givesLiteral(statement: t.Statement, variable: Variable): boolean {
  const assignment = plainAssignment(statement);
  return !!assignment && variableOf(assignment.left) === variable && isLiteral(assignment.right);
}

function asks(statement: t.Statement, variable: Variable): boolean {
  return contains(statement, (node) => {
    const test = 'test' in node ? node.test : node.type === 'SwitchStatement' ? node.discriminant : undefined;
    return !!test && contains(test, (each) => variableOf(each) === variable);
  });
}

export function canBeRepeated(run: t.Statement[], times: number): boolean {
  const isUnique = (node: t.Node): boolean => {
    const variable = hasFlag(node, Flag.Binding) ? variableOf(node) : undefined;
    return (
      /Function|Class|Tagged|Import|Export/.test(node.type) ||
      isTiedToBlock(node) ||
      variable?.kind === 'var' ||
      !!variable?.pinned ||
      !!variable?.retained ||
      !!variable?.removable
    );
  };
  const whole = block(run);
  return times > 1 && sizeOf(whole) * (times - 1) <= MAX_REPEATED_SIZE && !contains(whole, isUnique);
}
