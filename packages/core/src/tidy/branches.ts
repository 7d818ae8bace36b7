import type * as t from '@babel/types';
import { conflict, effectsOf, mustRun } from '../analyse/effects';
import { isPasted, pasted, variableOf } from '../ast/annotations';
import { asRead, conditional, literal, logical, returns, statement } from '../ast/build';
import { inheritComments, replacing } from '../ast/comments';
import { TEST } from '../ast/guards';
import { statementsOf } from '../ast/statements';
import { branch } from './discard';
import { isEmpty } from './fold-statements';
import type { Region } from './region';

/** The most links in one `? :` chain. A longer chain overflows the stack of later tools. */
const MAX_CHAIN = 100;

/**
 * Joins branches that only choose a value, and drops empty ones.
 *
 *     if (a) return b; return c;    →    return a ? b : c;
 */
export function simplifyBranches(region: Region): boolean {
  if (!region.hasIf) return false;
  return region.rewriteLists((list) => {
    if (!list.some(({ type }) => type === 'IfStatement')) return undefined;
    const following: t.Statement[] = [];
    let changed = false;
    for (const node of list.toReversed()) {
      const simpler =
        node.type === 'IfStatement' && isPasted(node) && !region.sealed.has(node)
          ? simplifyIf(node, following, region)
          : undefined;
      following.push(...(simpler ? replacing(node, simpler).toReversed() : [node]));
      changed ||= simpler !== undefined;
    }
    return changed ? following.reverse() : undefined;
  });
}

function isLongChain(node: t.Expression | null | undefined, links = 0): boolean {
  return links > MAX_CHAIN || (node?.type === 'ConditionalExpression' && isLongChain(node.alternate, links + 1));
}

function simplifyIf(node: t.IfStatement, following: t.Statement[], region: Region): t.Statement[] | undefined {
  const only = (body: t.Statement | null | undefined): t.Statement | undefined => {
    const list = statementsOf(body);
    return list.length === 1 && isPasted(list[0]) && !region.sealed.has(list[0]) ? list[0] : undefined;
  };
  if (TEST.of(node.test) && !region.isLast) return undefined;
  if (isEmpty(node.consequent)) return branch(node.test, [], node.alternate ? [node.alternate] : []);
  if (node.alternate && isEmpty(node.alternate)) return [Object.assign(node, { alternate: null })];
  const [first, second] = [only(node.consequent), only(node.alternate ?? following.at(-1))];

  if (
    first?.type === 'ReturnStatement' &&
    second?.type === 'ReturnStatement' &&
    (first.argument || second.argument) &&
    !isLongChain(second.argument)
  ) {
    if (!node.alternate) following.pop();
    const valueOf = (exit: t.ReturnStatement): t.Expression =>
      inheritComments(exit.argument ?? literal(undefined), exit);
    return [returns(conditional(node.test, valueOf(first), valueOf(second)))];
  }
  if (!node.alternate) {
    return first?.type === 'IfStatement' && !first.alternate
      ? [{ ...first, test: logical('&&', node.test, first.test) }]
      : undefined;
  }
  if (second?.type === 'IfStatement' && node.alternate !== second)
    return [{ ...node, alternate: second, leadingComments: null, trailingComments: null }];

  const [a, b] = [first, second].map((each) =>
    each?.type === 'ExpressionStatement' && each.expression.type === 'AssignmentExpression'
      ? each.expression
      : undefined,
  );
  const target = a && variableOf(a.left);
  if (!target || !b || variableOf(b.left) !== target || a.operator !== b.operator) return undefined;
  if (!(target.isResult && a.operator === '=') && !(region.isLast && canBeReadFirst(a, node.test))) return undefined;
  const value = conditional(node.test, inheritComments(a.right, first!), inheritComments(b.right, second!));
  return [statement(pasted({ ...a, right: value }))];
}

/**
 * Whether the assigned variable may be read before the test runs. This rewrite lets V8 keep a number unboxed.
 *
 *     if (a) sum += b; else sum += c;    →    sum += a ? b : c;
 */
function canBeReadFirst({ left, operator }: t.AssignmentExpression, test: t.Expression): boolean {
  const effects = effectsOf(asRead(left as t.Expression));
  return /^[-+*]?=$/.test(operator) && !mustRun(effects) && !conflict(effects, effectsOf(test));
}
