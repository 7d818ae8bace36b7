// Nuxt adds a key for each place that calls one of these, so two copies of a call would no longer share their state.
//
//     useState(() => 0)    →    useState(() => 0, '$k3jF9')
import type * as t from '@babel/types';
import { KEYED } from '../ast/annotations';
import { nameOf } from '../ast/names';
import { walk } from '../ast/walk';

export const KEYED_CALL = /\b(useState|use(Lazy)?(Fetch|AsyncData)|callOnce)\b/;

export function flagKeyedCalls(program: t.Program): void {
  walk(program, (node) => {
    if (node.type === 'CallExpression' && KEYED_CALL.test(nameOf(node.callee))) KEYED.set(node, true);
  });
}
