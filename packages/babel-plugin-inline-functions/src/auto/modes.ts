import type { Callee } from '@inline/core';
import { analyseFunction, modeSensitivePart } from '@inline/core/analyse';
import { hasUseStrict, type Surroundings } from '@inline/core/ast';

/** React Native's preset leaves a module in sloppy mode, but for its classes. Whether a copy could tell. */
export function needsItsMode({ node, home }: Callee, around: Surroundings, isMethod = false): boolean {
  if (!isMethod && node.type !== 'ArrowFunctionExpression' && analyseFunction(node).usesThis) return true;
  const isStrict = (start: Surroundings | undefined): boolean =>
    !!start && (!!start.classBody || hasUseStrict(start.scope) || isStrict(start.outer));
  return (isStrict(home) || hasUseStrict(node.body)) !== isStrict(around) && !!modeSensitivePart(node);
}
