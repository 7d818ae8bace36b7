// With `inlineRequires`, Metro loads a module when an import of it is first read, and a bare import at once.
import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';

/** Has each read of an import count as an effect. `isQuiet` tells those whose modules only define things. */
export function flagLoads(program: t.Program, isQuiet: (variable: Variable) => boolean): void {
  walk(program, (node) => {
    const variable = variableOf(node);
    if (variable?.kind !== 'import' || hasFlag(node, Flag.Binding | Flag.PlainReads) || isQuiet(variable)) return;
    setFlags(node, Flag.Loads);
    variable.reassigned = variable.writtenElsewhere = true;
  });
}
