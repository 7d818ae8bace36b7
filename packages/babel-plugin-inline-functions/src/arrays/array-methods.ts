import type * as t from '@babel/types';
import type { Cost, Outcome, Site, SiteKind, Skip, Subject } from '@inline/core';
import { addEffects, builtInRead, noEffects } from '@inline/core/analyse';
import {
  contains,
  Flag,
  hasFlag,
  isCall,
  isChainLink,
  isFunctionLiteral,
  isInnerLink,
  isMember,
  isWrapper,
  nameOf,
  setFlags,
  sizeOf,
  unwrap,
  variableOf,
  variableRead,
  type Call,
  type PlainFunction,
} from '@inline/core/ast';
import { GENERATES, outOfHelpersReach, tooEarlyForReactCompiler } from '@inline/core/steps';
import type { FileContext } from '../context';
import { functionOf } from '../functions/local';
import { RECEIVER } from '../methods/receivers';
import { PLUGIN } from '../options';
import type { Candidate, InliningPolicy } from '../policy';
import { isKnownCallback } from './callbacks';
import {
  continuesChain,
  countAt,
  FORCED,
  isPending,
  isWellFormed,
  objectListAt,
  stepAt,
  stepsUpTo,
  type Step,
} from './chain';
import { objectListLoop } from './loops';
import { pasteChain, type Chain } from './paste-chain';

/** The size of a chain's guard, loop and fallback, in syntax nodes, without the callbacks. */
export const LOOP_OVERHEAD = 100;
/** The size that each later step adds. It is smaller, since the steps of a chain share one guard. */
const STEP_OVERHEAD = 35;

const UNKNOWN_CALLBACK = 'its callback cannot be pasted';
export const LONE_MAP: Skip = {
  code: 'NO_GAIN',
  detail: 'it is the only step of its chain, and on Hermes the built-in fills an array faster than a loop',
};

/** One call of a chain. */
interface ArrayTarget extends Candidate {
  node: Call;
  /** Undefined for `Object.entries(object)` and its like in the head of a `for…of`. */
  chain: Chain | undefined;
}

interface Checked extends Cost {
  target: ArrayTarget;
}

/** Calls of Array methods, which become loops. A chain is one site, that of its last call. */
export class ArrayMethods implements SiteKind<ArrayTarget, Checked> {
  readonly policy: InliningPolicy;

  constructor(private readonly context: FileContext) {
    this.policy = context.policy;
  }

  /** Whether a site looks like a call of an Array method, `Array.from({ length }, f)` or `Object.keys(o)`. */
  claims({ node }: Site): boolean {
    const step = stepAt(node);
    if (!step) return !!(countAt(node) ?? objectListAt(node));
    return !!FORCED.of(node) || (!isNoArray(step) && isWellFormed(step));
  }

  resolve(site: Site): ArrayTarget[] {
    const { node, ancestors = [] } = site;
    if (!isCall(node) || !isPending(node) || !this.claims(site) || this.context.imported?.find(unwrap(node.callee)))
      return [];
    if (objectListAt(node)) {
      // Treat `Object.keys(o)` in a `for…of` head as a generator call, so that it is tried again with its loop.
      if (ancestors.at(-1)?.type === 'ForOfStatement') GENERATES.set(node, { isLazy: false });
      return site.consumer?.loop ? [targetOf(node, undefined)] : [];
    }
    const outer = ancestors.filter((each) => !isWrapper(each));
    if (continuesChain(stepAt(outer.at(-2)), node) || isInCallback(site, outer)) return [];

    const last = stepAt(node);
    const steps = last ? stepsUpTo(last) : [];
    const source = last ? unwrap(steps[0].access.object) : node;
    const chain = { counted: !last || continuesChain(steps[0], source) ? (source as Call) : undefined, steps };
    return callsOf(chain).map((call) => targetOf(call, chain));
  }

  check(site: Site, target: ArrayTarget): Checked | Skip {
    const { chain, node } = target;
    const skip =
      (chain && this.refusal(site, chain, node)) ?? tooEarlyForReactCompiler(site, this.context.engine.toolchain);
    if (skip || !chain) return skip ?? { target };
    // The fallback has a second copy of each argument.
    const repeatedSize = node.arguments.reduce((size, each) => size + sizeOf(each), 0);
    const overhead = node === callsOf(chain)[0] ? LOOP_OVERHEAD : STEP_OVERHEAD;
    return outOfHelpersReach(site.around) ?? { target, repeatedSize, overhead };
  }

  rewrite(site: Site, admitted: Checked[]): Outcome {
    const { chain } = admitted[0].target;
    if (!chain) return this.loopOverObject(site);
    const calls = new Set<t.Node | undefined>(admitted.map(({ target }) => target.node));
    return pasteChain(
      site,
      { steps: chain.steps, counted: calls.has(chain.counted) ? chain.counted : undefined },
      { engine: this.context.engine, functionAt: this.functionAt, subjectOf, isAdmitted: (call) => calls.has(call) },
    );
  }

  keep({ around }: Site, targets: ArrayTarget[]): void {
    for (const { node } of targets) setFlags(node, Flag.Decided);
    // Chains in the callbacks were waiting for this chain to be pasted. It stays a call, so visit them again.
    const { rewriter } = this.context.engine.inliner;
    for (const callback of targets.flatMap(({ node }) => node.arguments.map(unwrap)).filter(isFunctionLiteral))
      if (rewriter.started.delete(callback)) rewriter.function(callback, around);
  }

  private refusal({ around, room, node, ancestors = [] }: Site, chain: Chain, call: Call): Skip | undefined {
    const { steps, counted } = chain;
    const calls = callsOf(chain);
    const unsupported = (detail: string): Skip => ({ code: 'UNSUPPORTED_CALL', detail });
    if (around.inWith) return { code: 'WITH' };
    if (!steps.every(isWellFormed)) return unsupported('called with a spread or with other arguments than it takes');
    const [first] = steps as (Step | undefined)[];
    const endsEarly = steps.some(({ access, call }) => isChainLink(access) && !isChainLink(call));
    if (endsEarly || (isChainLink(node) && (isInnerLink(node, ancestors) || !first?.access.optional)))
      return unsupported('in the middle of an optional chain');
    if (!room) return { code: 'NO_ROOM', atMost: hasFlag(around.activation, Flag.Deferred) ? 'warn' : undefined };
    const args = calls.flatMap((call) => call.arguments);
    if (args.some((each) => contains(each, (part) => part.type === 'TaggedTemplateExpression')))
      return { code: 'TEMPLATE_IDENTITY' };
    const pays = (each: Call): boolean =>
      !!FORCED.of(each) || isKnownCallback(each.arguments[stepAt(each) ? 0 : 1], this.functionAt);
    // `Array.from({ length }, …)` is also worth inlining if any later step of its chain is.
    if (!(call === counted ? calls.some(pays) : pays(call))) return { code: 'NO_GAIN', detail: UNKNOWN_CALLBACK };
    const neighbours = [-1, 1].flatMap((offset) => calls[calls.indexOf(call) + offset] ?? []);
    const isAlone = !neighbours.some((each) => each === counted || pays(each));
    return isAlone && !FORCED.of(call) && losesAlone(call) ? LONE_MAP : undefined;
  }

  private loopOverObject(site: Site): Outcome {
    const [node, { left, body }] = [site.node as Call, site.consumer!.loop!];
    const target = left.type === 'VariableDeclaration' ? left.declarations[0].id : left;
    const unpacks = target.type === 'ArrayPattern';
    const effects = (unpacks ? target.elements : [target]).reduce(
      (all, each) => (each ? addEffects(all, each) : all),
      addEffects(noEffects(), body),
    );
    effects.opaque ||= contains(target, isMember);
    const source = objectListLoop(objectListAt(node)!, effects, hasFlag(node, Flag.PlainReads), unpacks);
    return this.context.engine.inliner.inlineTemplate(site, source, node.arguments as t.Expression[], false);
  }

  /** The function that a callback's name surely holds. */
  private readonly functionAt = (node: t.Node): PlainFunction | undefined => {
    const { imported, marks } = this.context;
    if (node.type !== 'Identifier' || !hasFlag(node, Flag.Initialised) || hasFlag(node, Flag.Dynamic)) return undefined;
    const foreign = imported?.find(node);
    const variable = foreign ? foreign.declared : variableOf(node);
    if (!variable || variable.reassigned || foreign?.obstacle) return undefined;
    return (foreign?.marked ?? marks.functions.get(variable))?.mark === 'noinline' ? undefined : functionOf(variable);
  };
}

function callsOf({ counted, steps }: Chain): Call[] {
  return [...(counted ? [counted] : []), ...steps.map(({ call }) => call)];
}

/** Whether the call is a `map`, but for one of `Object.entries` and the like, whose loop may save that array. */
export function losesAlone(call: Call): boolean {
  const step = stepAt(call);
  return step?.key === 'map' && !objectListAt(unwrap(step.access.object));
}

function targetOf(node: Call, chain: Chain | undefined): ArrayTarget {
  return { kind: 'array method', node, chain, mark: FORCED.of(node) && 'forced', subject: subjectOf(node) };
}

function subjectOf(call: Call): Subject {
  const step = stepAt(call);
  const name = step ? `Array.prototype.${step.key}` : nameOf(call.callee);
  return { plugin: PLUGIN, name, node: step?.access.property.loc ? step.access.property : call };
}

/** Whether the receiver is evidently not an array: `this`, a value typed as a class, or another kind of object. */
function isNoArray({ access }: Step): boolean {
  const object = unwrap(access.object);
  const variable = variableRead(object);
  const value = variable && !variable.reassigned ? variable.init : object;
  if (object.type === 'ThisExpression' || typeof RECEIVER.of(access) === 'object') return true;
  if (value?.type === 'NewExpression') return builtInRead(value.callee) !== 'Array';
  return !!value && /^(Object|Class|Function)/.test(value.type);
}

/**
 * Whether the site is in the callback of a chain that is still to be inlined. Such a site is only inlined in the pasted
 * copy of the callback, so that the fallback stays short.
 */
function isInCallback({ around }: Site, ancestors: t.Node[]): boolean {
  const parent = ancestors[ancestors.lastIndexOf(around.activation) - 1] as t.Node | undefined;
  const step = stepAt(parent);
  return (
    !!step &&
    isPending(step.call) &&
    isWellFormed(step) &&
    !isNoArray(step) &&
    unwrap(step.call.arguments[0]) === around.activation
  );
}
