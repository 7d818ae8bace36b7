// On Hermes a call of a built-in costs about as much as ten operators. Hot ones are written out where that is exact.
import type * as t from '@babel/types';
import type { Cost, Engine, Outcome, Site, SiteKind } from '@inline/core';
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
import { COSTS } from '../../profiled/costs';
import type { Candidate, InliningPolicy } from '../../policy';
import type { CheaperForms } from './cheaper-forms';
import { shortcutFor, type ShortcutCall } from './shortcuts';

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

const LARGEST_REPEATED_ARGUMENT = 12;

export function expansionAt({ node, around }: { node: t.Node; around: Surroundings }): Expansion | undefined {
  if (node.type !== 'CallExpression' || node.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  const { callee } = node;
  const args = node.arguments as t.Expression[];
  const shortcut = !around.inWith && shortcutFor(node);
  if (shortcut) return withShortcut(shortcut, callee as t.Expression, args);
  if (callee.type !== 'MemberExpression' || callee.object.type === 'Super') return undefined;
  const key = keyOf(callee);
  if ((key === 'charCodeAt' || key === 'charAt') && args.length === 1) return readOfString(key, callee.object, args[0]);
  return key === 'apply' && args.length === 2 ? applyArguments(callee.object, args, around) : undefined;
}

function withShortcut(shortcut: ShortcutCall, callee: t.Expression, args: t.Expression[]): Expansion {
  const { source, path, gain, size, isAlias } = shortcut;
  const params = ['a', 'b'].slice(0, args.length).join(', ');
  if (!isAlias) return { source: `function (${params}) { ${source} return ${path}(${params}); }`, gain, size };
  return {
    source: `function (fn, builtIn, ${params}) { if (fn === builtIn) { ${source} } return fn(${params}); }`,
    args: (builtIn) => [callee, builtIn(path), ...args],
    gain: gain - COSTS.guard,
    size: size + COSTS.nodesOfGuard / 2,
  };
}

/** Hermes never caches the lookup of a method on a string. `text[index]` needs no call, but only does for an integer in range. */
function readOfString(key: 'charCodeAt' | 'charAt', text: t.Expression, index: t.Expression): Expansion | undefined {
  const isComplex = (node: t.Node): boolean =>
    !/^(Identifier|(This|Member|Binary|Update)Expression|NumericLiteral)$/.test(node.type);
  if (sizeOf(index) > LARGEST_REPEATED_ARGUMENT || contains(index, isComplex)) return undefined;
  const [read, gain, size] =
    key === 'charAt'
      ? [`const at = index(); return (typeof at === 'number' && text[at]) || builtIn.call(text, at);`, 250, 36]
      : ['return builtIn.call(text, index());', 80, 20];
  return {
    source: `function (text, index, builtIn, isOnHermes) {
      if (isOnHermes() && typeof text === 'string') { ${read} }
      return text.${key}(index());
    }`,
    args: (builtIn, forms) => [text, arrow(index), builtIn(`String.prototype.${key}`), arrow(forms.isOnHermes())],
    gain,
    size: size + sizeOf(index),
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
