import type * as t from '@babel/types';
import { block } from './build';
import { declaredBy, isJump, isLexicalDeclaration, isLoop, isUsing } from './nodes';
import type { Variable } from './variable';

export type ListRewrite = (list: t.Statement[], owner: t.Node) => t.Statement[];

export function statementsOf(body: t.Statement | null | undefined): t.Statement[] {
  if (!body) return [];
  return body.type === 'BlockStatement' ? body.body : [body];
}

/** Turns a list into one statement, for the body of an `if`, a loop or a label. */
export function asBody(list: t.Statement[]): t.Statement {
  return list.length === 1 && !isLexicalDeclaration(list[0]) ? list[0] : block(list);
}

/** Rewrites the statement lists directly inside `node`. A body without braces counts as a list of one. */
export function mapBodies(node: t.Node, rewrite: ListRewrite): void {
  if (node.type === 'BlockStatement') mapBody(node, node, rewrite);
  else if (isLoop(node) || node.type === 'LabeledStatement' || node.type === 'WithStatement')
    node.body = mapBody(node.body, node, rewrite);
  else if (node.type === 'IfStatement') {
    node.consequent = mapBody(node.consequent, node, rewrite);
    node.alternate &&= mapBody(node.alternate, node, rewrite);
  } else if (node.type === 'SwitchStatement') {
    for (const each of node.cases) each.consequent = rewrite(each.consequent, node);
  } else if (node.type === 'TryStatement') {
    for (const part of [node.block, node.handler?.body, node.finalizer]) if (part) mapBody(part, node, rewrite);
  }
}

function mapBody(body: t.Statement, owner: t.Node, rewrite: ListRewrite): t.Statement {
  if (body.type === 'BlockStatement') {
    body.body = rewrite(body.body, owner);
    return body;
  }
  return asBody(rewrite([body], owner));
}

/** Rewrites every statement list of one function, innermost first. */
export function mapLists(list: t.Statement[], rewrite: (list: t.Statement[]) => t.Statement[]): t.Statement[] {
  for (const statement of list) mapBodies(statement, (inner) => mapLists(inner, rewrite));
  return rewrite(list);
}

/** Visits the statements of one function, each with the statements that enclose it, outermost first. */
export function walkStatements(
  list: t.Statement[],
  visit: (statement: t.Statement, enclosing: readonly t.Statement[]) => void,
): void {
  const enclosing: t.Statement[] = [];
  const step = (statements: t.Statement[]): t.Statement[] => {
    for (const statement of statements) {
      visit(statement, enclosing);
      enclosing.push(statement);
      mapBodies(statement, step);
      enclosing.pop();
    }
    return statements;
  };
  step(list);
}

export function someStatement(
  list: t.Statement[],
  matches: (statement: t.Statement, enclosing: readonly t.Statement[]) => boolean,
): boolean {
  let found = false;
  walkStatements(list, (statement, enclosing) => void (found ||= matches(statement, enclosing)));
  return found;
}

/** The variables that `var` declares in the statements of one function, loop heads included. */
export function varsIn(list: t.Statement[]): Variable[] {
  const variables: Variable[] = [];
  walkStatements(list, (node) => {
    const head = node.type === 'ForStatement' ? node.init : 'left' in node ? node.left : node;
    if (head?.type === 'VariableDeclaration' && head.kind === 'var') variables.push(...declaredBy(head));
  });
  return [...new Set(variables)];
}

export function isBreakable(statement: t.Statement): boolean {
  return isLoop(statement) || statement.type === 'SwitchStatement';
}

/** Whether a plain `break` or `continue` leaves the list, and so would change its target inside another loop. */
export function hasLooseJump(list: t.Statement[]): boolean {
  return someStatement(list, (statement, enclosing) => {
    if (statement.type === 'BreakStatement') return !statement.label && !enclosing.some(isBreakable);
    return statement.type === 'ContinueStatement' && !statement.label && !enclosing.some(isLoop);
  });
}

export function returnsOnlyAtEnd(list: t.Statement[]): boolean {
  return (
    list.at(-1)?.type === 'ReturnStatement' &&
    !someStatement(list.slice(0, -1), ({ type }) => type === 'ReturnStatement')
  );
}

/** Whether a `return` in the list may pass through a `try`, a `using` or the closing of an iterator. */
export function returnsThroughCleanup(list: t.Statement[]): boolean {
  return someStatement(list, (statement, enclosing) => {
    if (statement.type !== 'ReturnStatement')
      return isUsing(statement) || (statement.type === 'ForStatement' && !!statement.init && isUsing(statement.init));
    return enclosing.some(({ type }) => type === 'TryStatement' || type === 'ForOfStatement');
  });
}

/** Whether the end of the list is surely never reached. */
export function alwaysJumps(list: t.Statement[]): boolean {
  return list.some((node) => {
    switch (node.type) {
      case 'BlockStatement':
        return alwaysJumps(node.body);
      case 'IfStatement':
        return !!node.alternate && alwaysJumps([node.consequent]) && alwaysJumps([node.alternate]);
      case 'TryStatement':
        return (
          alwaysJumps(statementsOf(node.finalizer)) ||
          (alwaysJumps(node.block.body) && (!node.handler || alwaysJumps(node.handler.body.body)))
        );
      case 'SwitchStatement':
        return (
          node.cases.some(({ test }) => !test) && alwaysJumps(node.cases.at(-1)!.consequent) && !isBrokenOutOf(node)
        );
      case 'ForStatement':
        return !node.test && !isBrokenOutOf(node);
      case 'WhileStatement':
        return node.test.type === 'BooleanLiteral' && node.test.value && !isBrokenOutOf(node);
      default:
        return isJump(node);
    }
  });
}

function isBrokenOutOf(node: t.Statement): boolean {
  return someStatement(
    [node],
    (inner, enclosing) => inner.type === 'BreakStatement' && !inner.label && enclosing.findLast(isBreakable) === node,
  );
}
