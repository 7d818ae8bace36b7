// Writes out the hot calls of a few built-ins, where that is exact and faster on Hermes. Judge another by its time in a
// whole program: `Math.max`, `Math.abs`, `Object.is` and `charCodeAt` written out run fewer instructions, but more
// bytecodes, and take as long or longer.
import type * as t from '@babel/types';
import type { Cost, Engine, Outcome, Site, SiteKind } from '@inline/core';
import { isBuiltInMember } from '@inline/core/analyse';
import {
  arrow,
  globalReference,
  isFunction,
  keyOf,
  member,
  nameOf,
  variableOf,
  type Argument,
  type Call,
  type Surroundings,
} from '@inline/core/ast';
import { PLUGIN } from '../../options';
import type { Candidate, InliningPolicy } from '../../policy';
import type { CheaperForms } from './cheaper-forms';

interface Expansion {
  /** A template. */
  source: string;
  /** Its arguments, if they are not the call's. `builtIn` gives a variable that holds one. */
  args?(builtIn: (path: string) => t.Expression): Argument[];
  /** It calls another function, which a profile may name as the site's target. */
  forwards?: boolean;
  /** In instructions for each call. */
  gain: number;
  /** In syntax nodes. */
  size: number;
}

const integerTest = (name: string): Expansion => ({
  source: `function (x) { return (typeof x === 'number' && (x | 0) === x) || Number.${name}(x); }`,
  gain: 70,
  size: 18,
});

const NUMBER_TESTS: Record<string, Expansion | undefined> = {
  'Number.isNaN': { source: 'function (x) { return x !== x; }', gain: 130, size: 2 },
  'Number.isFinite': { source: `function (x) { return typeof x === 'number' && x - x === 0; }`, gain: 70, size: 10 },
  'Number.isInteger': integerTest('isInteger'),
  'Number.isSafeInteger': integerTest('isSafeInteger'),
};

export function expansionAt({ node, around }: { node: t.Node; around: Surroundings }): Expansion | undefined {
  if (node.type !== 'CallExpression' || node.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  const { callee } = node;
  const args = node.arguments as t.Expression[];
  if (isBuiltInMember(callee)) return args.length === 1 ? NUMBER_TESTS[nameOf(callee)] : undefined;
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super') return undefined;
  return keyOf(callee) === 'apply' && args.length === 2 ? applyArguments(callee.object, args, around) : undefined;
}

/** Hermes makes no object for `f.apply(this, arguments)`, unless the function has another use of `arguments`. */
function applyArguments(
  fn: t.Expression,
  [self, list]: t.Expression[],
  { thisOwner }: Surroundings,
): Expansion | undefined {
  const variable = variableOf(list);
  const count = isFunction(thisOwner) ? thisOwner.params.length : 0;
  if (variable?.kind !== 'arguments' || variable.references < 2 || variable.reassigned || count === 0) return undefined;
  if (self.type !== 'ThisExpression') return undefined;
  const each = Array.from({ length: count }, (_, index) => `list()[${index}]`).join(', ');
  return {
    source: `function (fn, self, list, apply, call) {
      const found = fn.apply;
      return found === apply && list().length === ${count} ? call.call(fn, self(), ${each}) : call.call(found, fn, self(), list());
    }`,
    args: (builtIn) => [
      fn,
      arrow(self),
      arrow(list),
      builtIn('Function.prototype.apply'),
      builtIn('Function.prototype.call'),
    ],
    forwards: true,
    gain: 1200,
    size: 30 + 3 * count,
  };
}

export class BuiltInCalls implements SiteKind<Candidate> {
  constructor(
    private readonly engine: Engine,
    private readonly forms: CheaperForms,
    readonly policy: InliningPolicy,
  ) {}

  resolve(site: Site): Candidate[] {
    if (!expansionAt(site)) return [];
    const subject = { plugin: PLUGIN, name: nameOf((site.node as Call).callee), node: site.node };
    return [{ kind: 'built-in', mark: undefined, subject }];
  }

  check(site: Site): Cost {
    return { overhead: expansionAt(site)!.size };
  }

  rewrite(site: Site): Outcome {
    const expansion = expansionAt(site)!;
    const builtIn = (path: string): t.Expression => {
      const [name, ...keys] = path.split('.');
      return this.forms.builtIn(path, () =>
        keys.reduce<t.Expression>((object, key) => member(object, key), globalReference(name)),
      );
    };
    const args = expansion.args?.(builtIn) ?? ((site.node as Call).arguments as Argument[]);
    return this.engine.inliner.inlineTemplate(site, expansion.source, args, false);
  }
}
