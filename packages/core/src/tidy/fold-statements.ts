import type * as t from '@babel/types';
import { constantOf } from '../analyse/constants';
import { Flag, hasFlag, isPasted, pasted, variableOf } from '../ast/annotations';
import { block, declaration, declarator } from '../ast/build';
import { replacing } from '../ast/comments';
import { declaredBy, isLexicalDeclaration, isTiedToBlock } from '../ast/nodes';
import { alwaysJumps, hasLooseJump, someStatement, varsIn } from '../ast/statements';
import { isVitestMock } from '../compilers/mocks';
import { asTest, truthOf } from './logic';

/** Removes the branches that a pasted constant makes dead, and the braces that pasting leaves. */
export function foldStatement(node: t.Node): t.Node {
  switch (node.type) {
    case 'IfStatement':
      return hasFlag(node, Flag.Hoisted) ? node : foldIf(node);
    case 'WhileStatement':
      node.test = asTest(node.test);
      return isPasted(node.test) && truthOf(node.test) === false && isRemovable([node])
        ? block(hoistedVars([node]))
        : node;
    case 'SwitchStatement':
      return isPasted(node.discriminant) ? foldSwitch(node) : node;
    case 'SwitchCase':
      node.consequent = flatten(node.consequent, false);
      return node;
    case 'Program':
      node.body = flatten(node.body, true);
      return node;
    case 'BlockStatement':
    case 'StaticBlock':
      node.body = flatten(node.body, false);
      return node;
    default:
      return node;
  }
}

function foldIf(node: t.IfStatement): t.Statement {
  node.test = asTest(node.test);
  node.consequent = withoutDoubleBraces(node.consequent);
  node.alternate &&= withoutDoubleBraces(node.alternate);
  if (node.alternate && isPasted(node.alternate) && isEmpty(node.alternate)) node.alternate = null;
  const truth = isPasted(node.test) ? truthOf(node.test) : undefined;
  if (truth === undefined) return node;
  const [live, dead] = truth ? [node.consequent, node.alternate] : [node.alternate, node.consequent];
  if (dead && !isRemovable([dead])) return node;
  const vars = dead ? hoistedVars([dead]) : [];
  if (live?.type === 'BlockStatement' || (live?.type === 'IfStatement' && vars.length === 0))
    return vars.length > 0 ? block(flatten([...vars, pasted(live)], false)) : pasted(live);
  return block(live ? [...vars, live] : vars);
}

function withoutDoubleBraces(body: t.Statement): t.Statement {
  const only = isPasted(body) && body.type === 'BlockStatement' && body.body.length === 1 ? body.body[0] : undefined;
  return only?.type === 'BlockStatement' ? only : body;
}

function foldSwitch(node: t.SwitchStatement): t.Statement {
  const subject = constantOf(node.discriminant);
  const all = node.cases.flatMap(({ consequent }) => consequent);
  if (
    !subject ||
    node.cases.some(({ test }) => test && !constantOf(test)) ||
    all.some(isLexicalDeclaration) ||
    !isRemovable(all)
  )
    return node;
  const matched = node.cases.findIndex(({ test }) => test && constantOf(test)!.value === subject.value);
  const start = matched >= 0 ? matched : node.cases.findIndex(({ test }) => !test);
  const reached = start < 0 ? [] : node.cases.slice(start).flatMap(({ consequent }) => consequent);
  const end = reached.findIndex((each) => alwaysJumps([each]));
  const live = end < 0 ? reached : reached.slice(0, end + 1);
  const last = live.at(-1);
  if (last?.type === 'BreakStatement' && !last.label) live.pop();
  return hasLooseJump(live) ? node : block([...hoistedVars(all.filter((each) => !live.includes(each))), ...live]);
}

export function isEmpty(node: t.Statement): boolean {
  return node.type === 'EmptyStatement' || (node.type === 'BlockStatement' && node.body.length === 0);
}

/** Whether dead code may be deleted. A sloppy function in a block also declares a `var`, and Vitest hoists mocks. */
export function isRemovable(dead: t.Statement[]): boolean {
  return !someStatement(dead, (node) =>
    node.type === 'FunctionDeclaration'
      ? !!node.id && !!variableOf(node.id)?.irregular
      : node.type === 'ExpressionStatement' && isVitestMock(node.expression),
  );
}

/** Declares the `var`s of dead code, which are hoisted and so still exist. */
export function hoistedVars(dead: t.Statement[]): t.Statement[] {
  const variables = varsIn(dead);
  // A `var` that loses its initial value can no longer be treated as a `let`.
  for (const variable of variables) variable.blockScoped = false;
  const declarators = variables.map((variable) => declarator(variable));
  return declarators.length > 0 ? [declaration('var', declarators)] : [];
}

/** Removes pasted empty statements, and the braces of pasted blocks. */
function flatten(list: t.Statement[], isProgram: boolean): t.Statement[] {
  const isNeedless = (node: t.Statement): boolean => {
    if (!isPasted(node)) return false;
    if (node.type !== 'BlockStatement') return node.type === 'EmptyStatement';
    return node.body.every((inner) => (isProgram ? !isLexicalDeclaration(inner) : canLeaveBlock(inner)));
  };
  return list.some(isNeedless)
    ? list.flatMap((node) =>
        isNeedless(node) ? replacing(node, node.type === 'BlockStatement' ? node.body : []) : node,
      )
    : list;
}

/** Whether a statement may move out of its block. Pasted variables may, as their names are unique in the function. */
export function canLeaveBlock(node: t.Statement): boolean {
  if (!isLexicalDeclaration(node)) return true;
  return (
    node.type !== 'FunctionDeclaration' && !isTiedToBlock(node) && declaredBy(node).every((variable) => variable.pasted)
  );
}
