// On Hermes a call of a built-in costs about as much as ten operators. Hot ones are written out where that is exact.
import type * as t from '@babel/types';
import type { Cost, Engine, Outcome, Site, SiteKind } from '@inline/core';
import { isBuiltInMember } from '@inline/core/analyse';
import {
  arrow,
  contains,
  globalReference,
  isFunction,
  keyOf,
  member,
  nameOf,
  sizeOf,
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
  args?(builtIn: (path: string) => t.Expression, forms: CheaperForms): Argument[];
  /** It calls another function, which a profile may name as the site's target. */
  forwards?: boolean;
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
  gain: 150,
  size: 40,
});

/** By the function and the number of its arguments. */
const STATIC_FUNCTIONS: Record<string, Expansion | undefined> = {
  'Math.abs/1': {
    source: `function (x) { return typeof x === 'number' ? (x > 0 ? x : 0 - x) : Math.abs(x); }`,
    gain: 120,
    size: 20,
  },
  'Math.max/2': extreme('max', '>'),
  'Math.min/2': extreme('min', '<'),
  'Object.is/2': {
    source: 'function (a, b) { return a === b ? a !== 0 || 1 / a === 1 / b : a !== a && b !== b; }',
    gain: 115,
    size: 28,
  },
};

const LARGEST_REPEATED_ARGUMENT = 12;

export function expansionAt({ node, around }: { node: t.Node; around: Surroundings }): Expansion | undefined {
  if (node.type !== 'CallExpression' || node.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  const { callee } = node;
  if (isBuiltInMember(callee)) return STATIC_FUNCTIONS[`${nameOf(callee)}/${node.arguments.length}`];
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super') return undefined;
  const args = node.arguments as t.Expression[];
  if (keyOf(callee) === 'charCodeAt' && args.length === 1) return charCodeAt(callee.object, args[0]);
  return keyOf(callee) === 'apply' && args.length === 2 ? applyArguments(callee.object, args, around) : undefined;
}

/** Hermes never caches the lookup of a method on a string. */
function charCodeAt(text: t.Expression, index: t.Expression): Expansion | undefined {
  const isComplex = (node: t.Node): boolean =>
    !/^(Identifier|(This|Member|Binary|Update)Expression|NumericLiteral)$/.test(node.type);
  if (sizeOf(index) > LARGEST_REPEATED_ARGUMENT || contains(index, isComplex)) return undefined;
  return {
    source: `function (text, index, builtIn, isOnHermes) {
      return isOnHermes() && typeof text === 'string' ? builtIn.call(text, index()) : text.charCodeAt(index());
    }`,
    args: (builtIn, forms) => [text, arrow(index), builtIn('String.prototype.charCodeAt'), arrow(forms.isOnHermes())],
    gain: 80,
    size: 20 + sizeOf(index),
  };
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
    const args = expansion.args?.(builtIn, this.forms) ?? ((site.node as Call).arguments as Argument[]);
    return this.engine.inliner.inlineTemplate(site, expansion.source, args, false);
  }
}
