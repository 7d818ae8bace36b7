import type * as t from '@babel/types';
import { isCall, isMember, unwrap } from '../ast/nodes';

/**
 * A node's `line:column` in the original source, by which a profile knows it. A method call is at its property, so that
 * `a.b().c()` has two positions. Any other call, and a `new`, is at its start, so that `f(x)` and its lowered
 * `(0, _m.f)(x)` agree.
 */
export function positionOf(node: t.Node): string | undefined {
  const callee = isCall(node) ? unwrap(node.callee) : undefined;
  const start = ((callee && isMember(callee) && callee.property.loc) || node.loc)?.start;
  return start && `${start.line}:${start.column}`;
}

export function splitPosition(position: string): [line: number, column: number] {
  const [line, column] = position.split(':');
  return [Number(line), Number(column)];
}

/** `src/a.js:3:0` → `src/a.js`, `3:0` */
export function splitTarget(target: string): [file: string, position: string] {
  const colon = target.lastIndexOf(':', target.lastIndexOf(':') - 1);
  return [target.slice(0, colon), target.slice(colon + 1)];
}
