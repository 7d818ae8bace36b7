// With `inlineRequires`, Metro loads a module when an import of it is first read, and a bare import at once.
import type * as t from '@babel/types';
import { analyseFunction } from '../analyse/function-facts';
import { modeSensitivePart } from '../analyse/strictness';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { hasUseStrict, type Surroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import type { Callee } from '../decide/callee';

/** Has each read of an import count as an effect. `isQuiet` tells those whose modules only define things. */
export function flagLoads(program: t.Program, isQuiet: (variable: Variable) => boolean): void {
  walk(program, (node) => {
    const variable = variableOf(node);
    if (variable?.kind !== 'import' || hasFlag(node, Flag.Binding | Flag.PlainReads) || isQuiet(variable)) return;
    setFlags(node, Flag.Loads);
    variable.reassigned = variable.writtenElsewhere = true;
  });
}

/** React Native's preset leaves a module in sloppy mode, but for its classes. Whether a copy could tell. */
export function needsItsMode({ node, home }: Callee, around: Surroundings, isMethod = false): boolean {
  if (!isMethod && node.type !== 'ArrowFunctionExpression' && analyseFunction(node).usesThis) return true;
  const isStrict = (start: Surroundings | undefined): boolean =>
    !!start && (!!start.classBody || hasUseStrict(start.scope) || isStrict(start.outer));
  return (isStrict(home) || hasUseStrict(node.body)) !== isStrict(around) && !!modeSensitivePart(node);
}
