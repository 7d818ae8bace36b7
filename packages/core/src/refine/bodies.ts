// Visits the body of each function, innermost first, with a summary that lets most of them skip most passes.
import type * as t from '@babel/types';
import type { Body } from '../analyse/escape/alias-groups';
import { UNMARKED } from '../analyse/escape/classes';
import { outcomesOf, storeOf } from '../analyse/escape/uses';
import { Flag, hasFlag, isPasted, variableOf } from '../ast/annotations';
import { block, returns } from '../ast/build';
import { inheritComments } from '../ast/comments';
import { TEST } from '../ast/guards';
import { isFunction, soleDeclarator } from '../ast/nodes';
import { enter, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { eachChild } from '../ast/walk';
import { isInlinedAllocation } from './name-unpacked';

/** What a body contains, leaving out the bodies of the functions inside it. */
export class Summary {
  hasPasted = false;
  hasGuard = false;
  hasNew = false;
  hasUnmarkedInstance = false;
  /** A pasted literal or a marked instance is stored in a variable, or destructured. */
  hasAllocation = false;
  hasPlainRead = false;
  hasTry = false;
  /** The variables in which pasted code builds a result: `let size; if (a) size = 1; else …`. */
  readonly results: Variable[] = [];

  add(node: t.Node): void {
    this.hasPasted ||= isPasted(node);
    switch (node.type) {
      case 'BinaryExpression':
        this.hasGuard ||= !!TEST.of(node);
        break;
      case 'NewExpression':
        this.hasNew = true;
        this.hasUnmarkedInstance ||= !!UNMARKED.of(node);
        break;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        this.hasPlainRead ||= hasFlag(node, Flag.PlainReads);
        break;
      case 'TryStatement':
        this.hasTry = true;
        break;
      case 'VariableDeclarator':
      case 'ExpressionStatement': {
        const value = storeOf(node)?.value;
        this.hasAllocation ||= !!value && outcomesOf(value).some(isInlinedAllocation);
        break;
      }
      case 'VariableDeclaration': {
        // Only a `let` counts. A pasted `var` is left over from dead code, and may redeclare a parameter.
        const declarator = node.kind === 'let' && isPasted(node) ? soleDeclarator(node) : undefined;
        if (declarator && !declarator.init) this.results.push(variableOf(declarator.id)!);
      }
    }
  }
}

/** `rewrite` may replace `body.list`, and returns whether it changed anything. The program counts as a body. */
export function rewriteBodies(
  program: t.Program,
  top: Surroundings,
  rewrite: (body: Body, summary: Summary) => boolean,
): void {
  let around = top;
  let summary = new Summary();

  const visit = (node: t.Node): void => {
    summary.add(node);
    if (isFunction(node)) visitFunction(node);
    else eachChild(node, visitChild);
  };

  const visitChild = (child: t.Node, key: string, parent: t.Node): void => {
    if (child.type === 'Identifier') return summary.add(child);
    const outer = around;
    around = enter(outer, parent, key);
    visit(child);
    around = outer;
  };

  const visitFunction = (node: t.Function): void => {
    const [outer, own] = [summary, new Summary()];
    eachChild(node, (child, key) => {
      summary = key === 'body' ? own : outer;
      visitChild(child, key, node);
    });
    summary = outer;
    const { body: written, params } = node;
    const inner = enter(around, node, 'body');
    if (written.type === 'BlockStatement') {
      const body = { list: written.body, params, around: enter(inner, written, 'body') };
      if (rewrite(body, own)) written.body = body.list;
    } else {
      const body: Body = { list: [{ ...returns(written), loc: written.loc }], params, around: inner };
      if (rewrite(body, own)) node.body = asArrowBody(body.list);
    }
  };

  visit(program);
  const body: Body = { list: program.body, params: [], around: top };
  if (rewrite(body, summary)) program.body = body.list;
}

function asArrowBody(list: t.Statement[]): t.Expression | t.BlockStatement {
  const [first] = list;
  return first?.type === 'ReturnStatement' && first.argument ? inheritComments(first.argument, first) : block(list);
}
