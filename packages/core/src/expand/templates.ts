import type * as t from '@babel/types';
import { analyseFunction } from '../analyse/function-facts';
import { resolve } from '../analyse/resolve';
import { Flag, setFlags, variableOf } from '../ast/annotations';
import { topSurroundings } from '../ast/surroundings';
import type { Variable } from '../ast/variable';
import { walk } from '../ast/walk';
import type { Callee } from '../decide/callee';
import { copyFunction } from './copy';

/** Code of our own, written as the source text of a function and pasted like any other. */
export class Templates {
  private readonly cache = new Map<string, Callee>();

  constructor(private readonly parse: (source: string) => t.Expression) {}

  /** `strictOnly`: the code relies on strict mode, so a function that holds it cannot move into sloppy code. */
  callee(source: string, strictOnly = false): Callee {
    const cached = this.cache.get(source);
    if (cached) return cached;
    const node = this.parse(source) as t.FunctionExpression;
    const root: t.ExpressionStatement = { type: 'ExpressionStatement', expression: node };
    resolve(root, topSurroundings(root, 'strict'), { mayBeScript: false });
    if (!strictOnly) walk(node, (each) => void setFlags(each, Flag.ModeFree));
    const callee = { node, facts: analyseFunction(node), home: undefined, usedOnce: false };
    // Strip numeric suffixes, as in `item2`. They only keep names apart in the template's text.
    for (const variable of callee.facts.own)
      Object.assign(variable, { unnamed: true, name: variable.name.replace(/\d+$/, '') });
    this.cache.set(source, callee);
    return callee;
  }

  /** A copy of a template's body, with the `given` variables in place of its parameters. */
  statements(source: string, ...given: Variable[]): t.Statement[] {
    const { node, facts } = this.callee(source);
    const variables = new Map(node.params.map((param, index) => [variableOf(param)!, given[index]]));
    return copyFunction(node, facts, { variables }).body;
  }
}
