// On Hermes a call of a built-in costs about as much as ten operators. Hot ones are written out where that is exact.
import type * as t from '@babel/types';
import type { Cost, Engine, Outcome, Site, SiteKind } from '@inline/core';
import { isBuiltInMember } from '@inline/core/analyse';
import { nameOf, type Argument, type Call } from '@inline/core/ast';
import { PLUGIN } from '../../options';
import type { Candidate, InliningPolicy } from '../../policy';

interface Expansion {
  source: string;
  arity: number;
  /** In instructions for each call. */
  gain: number;
  /** In syntax nodes. */
  size: number;
}

/** Equal numbers are left to the built-in, which tells 0 from -0. */
const extreme = (name: string, operator: string): Expansion => ({
  source: `function (a, b) {
    if (typeof a === 'number' && typeof b === 'number') {
      if (a ${operator} b) return a;
      if (b ${operator} a) return b;
    }
    return Math.${name}(a, b);
  }`,
  arity: 2,
  gain: 150,
  size: 40,
});

const EXPANSIONS = new Map<string, Expansion>(
  Object.entries({
    'Math.abs': {
      source: `function (x) { return typeof x === 'number' ? (x > 0 ? x : 0 - x) : Math.abs(x); }`,
      arity: 1,
      gain: 120,
      size: 20,
    },
    'Math.max': extreme('max', '>'),
    'Math.min': extreme('min', '<'),
    'Object.is': {
      source: 'function (a, b) { return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b; }',
      arity: 2,
      gain: 115,
      size: 28,
    },
  }),
);

export function expansionAt(node: t.Node): Expansion | undefined {
  if (node.type !== 'CallExpression' || !isBuiltInMember(node.callee)) return undefined;
  const expansion = EXPANSIONS.get(nameOf(node.callee));
  const isPlain =
    node.arguments.length === expansion?.arity && !node.arguments.some(({ type }) => type === 'SpreadElement');
  return isPlain ? expansion : undefined;
}

export class BuiltInCalls implements SiteKind<Candidate> {
  constructor(
    private readonly engine: Engine,
    readonly policy: InliningPolicy,
  ) {}

  resolve({ node }: Site): Candidate[] {
    if (!expansionAt(node)) return [];
    return [
      { kind: 'built-in', mark: undefined, subject: { plugin: PLUGIN, name: nameOf((node as Call).callee), node } },
    ];
  }

  check({ node }: Site): Cost {
    return { overhead: expansionAt(node)!.size };
  }

  rewrite(site: Site): Outcome {
    const args = (site.node as Call).arguments as Argument[];
    return this.engine.inliner.inlineTemplate(site, expansionAt(site.node)!.source, args, false);
  }
}
