// Jump threading: code that tests which branch has run is copied into the branches, where the test folds away.
//
//     let ok, value; if (a) { ok = true; value = b; } else ok = false; use(ok ? value : 0);
//         →    if (a) use(b); else use(0);
import type * as t from '@babel/types';
import { isLiteral } from '../analyse/constants';
import type { Body } from '../analyse/escape/alias-groups';
import { isPasted, pasted, variableOf } from '../ast/annotations';
import { block } from '../ast/build';
import { duplicate } from '../ast/clone';
import { declaredBy, plainAssignment, soleDeclarator, unwrap } from '../ast/nodes';
import { alwaysJumps, mapLists, statementsOf, walkStatements } from '../ast/statements';
import type { Variable } from '../ast/variable';
import { contains, walk } from '../ast/walk';
import { canLeaveBlock } from '../tidy/fold-statements';
import { canBeDuplicated } from './duplication';

/** How many statements before and after an `if` are looked at. */
const MAX_DISTANCE = 12;

type Counts = Map<Variable | undefined, number>;

/** A branch of an `if` from which control reaches the statement after it. */
interface Branch {
  parent: t.IfStatement;
  key: 'consequent' | 'alternate';
}

/** Only tests of `scalars` are threaded. The copies that it makes of those variables are added to the set. */
export function threadBranches(body: Body, scalars: Set<Variable>): boolean {
  let changed = false;
  const mentions: Counts = new Map();
  countMentions(body.list, mentions);

  /** Returns the index of the `if` afterwards. */
  const thread = (list: t.Statement[], at: number): number => {
    const node = list[at];
    const branches = (node.type === 'IfStatement' && isPasted(node) && openBranchesOf(node)) || [];
    const inBranches = branches.flatMap(({ parent, key }) => statementsOf(parent[key]));
    const assigned = new Set(inBranches.map((each) => variableOf(plainAssignment(each)?.left ?? each)));
    const declarations = list.slice(Math.max(0, at - MAX_DISTANCE), at).filter((statement) => {
      const { id, init } = soleDeclarator(statement) ?? {};
      return id && !init && scalars.has(variableOf(id)!) && assigned.has(variableOf(id));
    });
    if (declarations.length === 0) return at;
    const tail = tailAfter(list, at, [...declarations, block(inBranches)], mentions);
    const foldsTest = (variable: Variable): boolean =>
      inBranches.some((each) => assignsLiteral(each, variable)) && tail.some((each) => branchesOn(each, variable));
    if (!declarations.flatMap(declaredBy).some(foldsTest) || !canBeDuplicated(tail, branches.length)) return at;

    countMentions([...declarations, node, ...tail], mentions, -1);
    // Tidying only removes dead code that is flagged as pasted.
    walkStatements(tail, pasted);
    for (const { parent, key } of branches) {
      const copies = new Map<Variable, Variable>();
      parent[key] = duplicate(block([...declarations, ...statementsOf(parent[key]), ...tail]), copies);
      for (const [original, copy] of copies) if (scalars.has(original)) scalars.add(copy);
    }
    countMentions([node], mentions);
    list.splice(at + 1, tail.length);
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

function countMentions(nodes: t.Node[], counts: Counts, step = 1): void {
  for (const node of nodes)
    walk(node, (each) => {
      const variable = variableOf(each);
      if (variable) counts.set(variable, (counts.get(variable) ?? 0) + step);
    });
}

/**
 * The statements after `list[at]` that have to move into each branch, or none if there is no such run. Each branch
 * gets its own copy of the variables that `moved` and those statements declare, so no other code may mention one.
 */
function tailAfter(list: t.Statement[], at: number, moved: t.Statement[], mentions: Counts): t.Statement[] {
  const seen: Counts = new Map();
  const declared = moved.flatMap(declaredBy);
  countMentions(moved, seen);
  for (let index = at + 1; index < list.length && index <= at + MAX_DISTANCE; index++) {
    countMentions([list[index]], seen);
    declared.push(...declaredBy(list[index]));
    if (declared.every((each) => seen.get(each) === mentions.get(each))) return list.slice(at + 1, index + 1);
  }
  return [];
}

/**
 * The branches that reach the code after the `if`. Undefined if one is missing, or declares a name that could shadow
 * one in the code that moves there.
 */
function openBranchesOf(node: t.IfStatement): Branch[] | undefined {
  const branches: Branch[] = [];
  for (const key of ['consequent', 'alternate'] as const) {
    const list = statementsOf(node[key]);
    const last = list.at(-1);
    if (!last || !list.every(canLeaveBlock)) return undefined;
    const inner = last.type === 'IfStatement' && last.alternate && isPasted(last) ? openBranchesOf(last) : undefined;
    if (inner) branches.push(...inner);
    else if (!alwaysJumps(list)) branches.push({ parent: node, key });
  }
  return branches;
}

function assignsLiteral(statement: t.Statement, variable: Variable): boolean {
  const assignment = plainAssignment(statement);
  return !!assignment && variableOf(assignment.left) === variable && isLiteral(assignment.right);
}

function branchesOn(statement: t.Statement, variable: Variable): boolean {
  return contains(statement, (node) => {
    const test = 'test' in node ? node.test : node.type === 'SwitchStatement' ? node.discriminant : undefined;
    return !!test && foldsWith(test, variable);
  });
}

/** Whether a literal in place of the variable simplifies a test: `!ok` and `kind === 1`, but not `size < limit`. */
function foldsWith(test: t.Node, variable: Variable): boolean {
  const node = unwrap(test);
  const folds = (part: t.Node): boolean => foldsWith(part, variable);
  switch (node.type) {
    case 'UnaryExpression':
      return folds(node.argument);
    case 'LogicalExpression':
      return folds(node.left) || folds(node.right);
    case 'BinaryExpression':
      return isLiteral(node.right) ? folds(node.left) : isLiteral(node.left) && folds(node.right);
    default:
      return variableOf(node) === variable;
  }
}
