import type * as t from '@babel/types';
import { analyseFunction } from '../analyse/function-facts';
import { isWrittenThrough } from '../analyse/variable-types';
import { variableOf } from '../ast/annotations';
import { isIdentifierName, staticKey } from '../ast/names';
import {
  isCall,
  isPattern,
  isPlainFunction,
  plainAssignment,
  soleDeclarator,
  unwrap,
  variableRead,
} from '../ast/nodes';
import { createTemporary, type Variable } from '../ast/variable';
import { actsAsReference, eachChild, mentions } from '../ast/walk';
import type { Region, Usage } from './region';
import { answers, destructuringOf, entriesOf, fits, isSameShape, shapeOf, type Shape } from './shapes';

export interface Split extends Shape {
  fields: Map<string, Variable>;
}

/** The variables that only ever hold literals of one shape, and are only ever read field by field. */
export function findSplits(region: Region): Map<Variable, Split> {
  const candidates = new Map<Variable, { shape: Shape | undefined; usage: Usage; uses: number }>();
  for (const [variable, usage] of region.usage) {
    const init = region.plain(variable) && usage.reads > 0 ? usage.declarator!.init : undefined;
    const shape = init ? shapeOf(init) : undefined;
    // A handler or a closure could see some fields assigned and others not.
    const writesHold =
      usage.writes === 0 || variable.isResult || (!usage.captured && !region.hasTry && variable.kind !== 'const');
    if (writesHold && (shape || (init === null && variable.isResult)))
      candidates.set(variable, { shape, usage, uses: 0 });
  }
  if (candidates.size === 0) return new Map();

  const eachStatement = (visit: (node: t.Statement) => void): boolean =>
    region.rewriteStatements((node) => {
      visit(node);
      return undefined;
    });
  eachStatement((node) => {
    const assignment = plainAssignment(node);
    const candidate = candidates.get(variableOf(assignment?.left ?? soleDeclarator(node)?.id ?? node)!);
    const shape = candidate && assignment && shapeOf(assignment.right);
    if (candidate && (!assignment || (shape && isSameShape((candidate.shape ??= shape), shape)))) candidate.uses++;
  });
  eachStatement((node) => {
    const destructuring = destructuringOf(node);
    const candidate = destructuring && candidates.get(destructuring.source);
    // A default could assign the variable while its old value is being taken apart.
    if (
      candidate?.shape &&
      fits(candidate.shape, destructuring!.pattern) &&
      !mentions(destructuring!.pattern, destructuring!.source) &&
      !(candidate.usage.captured && candidate.usage.writes > 0)
    )
      candidate.uses++;
  });
  const countFieldReads = (parent: t.Node, inPattern: boolean): void =>
    eachChild(parent, (node, key) => {
      if (region.sealed.has(node)) return;
      const isTarget = inPattern && key !== 'right' && key !== 'key';
      const candidate = node.type === 'MemberExpression' && candidates.get(variableRead(node.object)!);
      const isRead =
        candidate &&
        !isTarget &&
        !isWrittenThrough(node, parent) &&
        !actsAsReference(parent, key, node) &&
        unwrap(parent) === parent;
      const isCalled =
        candidate && key === 'callee' && isCall(parent) && ignoresReceiver(candidate.usage, staticKey(node));
      if ((isRead || isCalled) && candidate.shape && answers(candidate.shape, staticKey(node))) candidate.uses++;
      countFieldReads(node, isPattern(node) || (isTarget && node.type !== 'MemberExpression'));
    });
  countFieldReads(region.root, false);

  const splits = new Map<Variable, Split>();
  for (const [variable, { shape, usage, uses }] of candidates) {
    // One more for the declaration, which has to be a statement of its own.
    if (!shape || uses !== usage.reads + usage.writes + 1) continue;
    const fields = new Map(shape.keys.map((key) => [key, fieldVariable(variable, key, usage)]));
    splits.set(variable, { ...shape, fields });
  }
  return splits;
}

/** `cases.some(value)` is a plain call, if the function there makes no use of `this`. */
function ignoresReceiver({ declarator, writes }: Usage, key: string | undefined): boolean {
  const whole = unwrap(declarator!.init ?? declarator!);
  if (writes > 0 || (whole.type !== 'ObjectExpression' && whole.type !== 'ArrayExpression')) return false;
  const value = entriesOf(whole).find(([each]) => each === key)?.[1];
  const variable = value && variableRead(unwrap(value));
  const fn = variable && !variable.reassigned ? variable.init : value && unwrap(value);
  if (!fn || !isPlainFunction(fn)) return false;
  if (fn.type === 'ArrowFunctionExpression') return true;
  const { usesThis, hasEval } = analyseFunction(fn);
  return !usesThis && !hasEval;
}

function fieldVariable(whole: Variable, key: string, { writes, captured }: Usage): Variable {
  const isName = isIdentifierName(key);
  const name = whole.pasted
    ? isName
      ? key
      : 'item'
    : whole.name + (isName ? key[0].toUpperCase() + key.slice(1) : 'Item');
  return { ...createTemporary(name, writes > 0 ? 'let' : 'const'), captured, isResult: whole.isResult };
}
