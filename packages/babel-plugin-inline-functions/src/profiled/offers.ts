// What could be done at a hot call, with its gain and its size. The skips that can be told before anything is pasted are
// found here, so that they use up none of the budget.
import type * as t from '@babel/types';
import { isSkip, type Engine, type Skip } from '@inline/core';
import { analyseFunction, type FunctionFacts } from '@inline/core/analyse';
import {
  contains,
  hasUseStrict,
  isFunction,
  isLoop,
  isPlainFunction,
  sizeOf,
  unwrap,
  variableOf,
  walk,
  type Call,
  type PlainFunction,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { LEAST_SHARE_OF_CALLS, positionOf, type CallCount } from '@inline/core/profile';
import { cached } from '@inline/core/sources';
import { isSameInBothModes, readsCallState } from '../methods/strict-callers';
import type { Candidate } from '../policy';
import { ArrayOffers } from './array-offers';
import { isDotCall, passesSloppyThis } from './callees';
import { COSTS } from './costs';
import type { Definition, Nesting, WrittenCall } from './nesting';
import type { HotSite, ProfiledCode } from './profiled-code';

interface Reached {
  target: Definition;
  count: number;
}

const NEVER_CALLED: CallCount = { count: 0, weight: 0, targets: [] };

const MAX_TARGETS = 2;
/** A guard pays if its bodies take this share of the site's calls. A second body must take the lesser share itself. */
const [LEAST_COVERED, LEAST_FOR_SECOND] = [0.85, 0.15];

const reachedOnly = (detail: string): Skip => ({ code: 'MANY_TARGETS', detail });
const MANY_TARGETS = reachedOnly('too many different functions');
const LEFT_TO_ENGINE: Skip = { code: 'NOT_WORTH_A_COPY', detail: 'it is small enough for Hermes to inline' };
const KEEPS_CLOSURE_SMALL: Skip = {
  code: 'NOT_WORTH_A_COPY',
  detail: 'the closure around it would grow too large for V8 to inline',
};
const DOES_FAR_MORE: Skip = { code: 'NOT_WORTH_A_COPY', detail: 'it does far more than its call' };
const NEEDS_STRICT_HOST: Skip = { code: 'STRICTNESS' };

const sumOf = (reached: { count: number }[]): number => reached.reduce((sum, { count }) => sum + count, 0);

export class Offers {
  private readonly byPosition = new Map<string, Definition>();
  private readonly facts = new Map<t.Node, FunctionFacts>();
  /** Closures that are made anew for one call site, as Babel's `_loop` is. V8 allocates them unless it inlines them. */
  private readonly smallClosures = new Set<t.Node>();
  private readonly arrays: ArrayOffers;

  constructor(
    private readonly engine: Engine,
    private readonly nesting: Nesting,
    private readonly code: ProfiledCode,
  ) {
    this.arrays = new ArrayOffers(nesting, code);
    // Lowering can give a wrapper the position of the function inside it. The inner one comes later.
    for (const node of nesting.definitions.keys())
      if (isFunction(node)) this.byPosition.set(`${code.fileOf(node)}:${positionOf(node)}`, nesting.functionAt(node)!);
    for (const { node, around } of nesting.calls) {
      const target = variableOf(node.callee)?.references === 1 ? nesting.functionNamed(node.callee, around) : undefined;
      // Without a closure of its own, it is pasted itself.
      if (!target?.hasClosure || target.home.activation !== around.activation) continue;
      if (!nesting.runsOnce(around.activation) && sizeOf(target.node) <= COSTS.inlinedByV8)
        this.smallClosures.add(target.node);
    }
  }

  /** What the profile has on a call, if it is hot: by its count, or by the iterations of the loop that it would become. */
  ifHot(call: WrittenCall, counted = NEVER_CALLED): CallCount | undefined {
    const { totalCalls, totalWeight } = this.code.profile;
    const isHot =
      counted.count > totalCalls * LEAST_SHARE_OF_CALLS ||
      this.iterationsAt(call, counted) > totalWeight * LEAST_SHARE_OF_CALLS;
    return isHot ? counted : undefined;
  }

  /** For any call but a `new`. */
  offerFor(call: WrittenCall, counted: CallCount): HotSite | Skip {
    const [node, { around }] = [call.node as Call, call];
    // A callback may be pasted with the body. An engine without block scope would then share its closures' variables.
    const makesClosures = (each: t.Node): boolean => !!this.nesting.definitions.get(each)?.hasClosure;
    if (node.arguments.some((each) => contains(each, makesClosures, isFunction)))
      return { code: 'UNSUPPORTED_CALL', detail: 'given a callback that makes closures' };
    const builtIn = this.code.builtInAt?.(call);
    if (builtIn && (counted.targets.length === 0 || builtIn.forwards))
      return {
        kind: 'built-in',
        call,
        host: around.activation,
        targets: [],
        bodies: [],
        overhead: builtIn.size,
        gain: counted.count * builtIn.gain,
      };
    const certain = this.nesting.functionNamed(unwrap(node.callee), around) ?? this.code.sources?.namedBy(node);
    if (certain && isSkip(certain)) return certain;
    if (certain) return this.offerOfBodies(call, counted, [{ target: certain, count: counted.count }], true);
    if (counted.targets.length === 0) return this.arrays.offerFor(call, counted);
    const reached = this.observedTargets(counted);
    return isSkip(reached) ? reached : this.offerOfBodies(call, counted, reached, false);
  }

  /** How often the callback of an Array method ran, or the loop of a generator. */
  private iterationsAt(call: WrittenCall, counted: CallCount): number {
    const { weight, targets } = counted;
    if (targets.length === 0) return this.arrays.iterationsAt(call, counted);
    return call.consumer && targets.some((each) => this.definitionOf(each)?.node.generator) ? weight : 0;
  }

  private offerOfBodies(call: WrittenCall, counted: CallCount, reached: Reached[], isCertain: boolean): HotSite | Skip {
    const { count } = counted;
    const kinds = reached.map(({ target }) => (isCertain ? 'function' : this.code.guardFor(call, target)));
    const skips = reached.map(({ target }, at) => this.obstacle(call, target, kinds[at]));
    const isPossible = (_: unknown, at: number): boolean => !skips[at] || skips[at] === NEEDS_STRICT_HOST;
    // A site is of one kind, and a body has only been checked for its own.
    const kind = kinds.find(isPossible) as Candidate['kind'];
    const admitted = reached.filter((each, at) => isPossible(each, at) && kinds[at] === kind);
    if (sumOf(admitted) < count * LEAST_COVERED)
      return skips.find((skip) => skip && skip !== NEEDS_STRICT_HOST) ?? MANY_TARGETS;
    const bodies = admitted.map(({ target }) => ({
      body: target.node,
      size: sizeOf((this.code.sources?.copyOf(target) ?? target.node).body),
    }));
    const guards = isCertain ? 0 : admitted.length + Number(kind === 'observed' && isDotCall(call.node));
    // The engine's own copy still tests that the callee is a function, which costs as much as a guard.
    const ifRefused = this.code.isInlinedByEngine?.(call) ? LEFT_TO_ENGINE : undefined;
    if (ifRefused && !isCertain) return ifRefused;
    const hasLoop = ({ target: { node } }: Reached): boolean => !node.generator && contains(node, isLoop);
    if (kind === 'observed' && counted.weight > count * COSTS.longestRun && admitted.some(hasLoop))
      return DOES_FAR_MORE;
    const repeatedSize = repeatedSizeAt(call, admitted, guards);
    return {
      kind,
      call,
      host: call.around.activation,
      targets: admitted.map(({ target }) => target),
      bodies,
      needsStrictHost: skips.includes(NEEDS_STRICT_HOST),
      ifRefused,
      repeatedSize,
      overhead:
        repeatedSize +
        COSTS.nodesOfCopy +
        guards * COSTS.nodesOfGuard +
        COSTS.nodesOfArgument * call.node.arguments.length,
      gain:
        sumOf(admitted) * (ifRefused ? COSTS.guard : COSTS.call - guards * COSTS.guard) +
        this.iterationsAt(call, counted) * COSTS.resume,
    };
  }

  private observedTargets({ count: all, targets }: CallCount): Reached[] | Skip {
    const common = targets.slice(0, MAX_TARGETS).filter(({ count }, at) => at === 0 || count >= all * LEAST_FOR_SECOND);
    if (sumOf(common) < all * LEAST_COVERED) return MANY_TARGETS;
    const found = common.flatMap((each) => {
      const target = this.definitionOf(each);
      return target ? { target, count: each.count } : [];
    });
    return found.length > 0 ? found : reachedOnly('a function of another file');
  }

  private definitionOf({ file, position }: CallCount['targets'][number]): Definition | undefined {
    return this.byPosition.get(`${file}:${position}`) ?? this.code.sources?.at(file, position);
  }

  private obstacle(call: WrittenCall, target: Definition, kind: string | Skip): Skip | undefined {
    const { node, home } = target;
    const host = call.around.activation;
    if (target.hasClosure) return { code: 'UNSUPPORTED_BODY', detail: 'a function or a class inside it' };
    if ('kind' in node && node.kind !== 'method') return { code: 'UNSUPPORTED_CALL', detail: 'a constructor' };
    if (node === host) return { code: 'RECURSIVE' };
    const facts = cached(this.facts, node, () => analyseFunction(node as PlainFunction));
    if (facts.size > COSTS.largestBody) return DOES_FAR_MORE;
    if (typeof kind !== 'string') return kind;
    const isBoxed =
      kind === 'observed' &&
      isDotCall(call.node) &&
      facts.usesThis &&
      home.mode !== 'strict' &&
      !hasUseStrict(node.body);
    if (isBoxed && !passesSloppyThis(call))
      return { code: 'NOT_WORTH_A_COPY', detail: 'its `this` would have to be made an object by a call' };
    if (this.smallClosures.has(host)) return KEEPS_CLOSURE_SMALL;

    // A generator is pasted with the loop that consumes it.
    const consumer = node.generator && call.consumer ? {} : undefined;
    // `refusal` would note on the call that it only makes a generator, which a profile cannot show.
    if (node.generator && !consumer) return { code: 'GENERATOR', ...(node.async && { circumstance: 'async' }) };
    // Only a copy can tell what stands in the way of a source's own call. A source's variables are linked when it is pasted.
    if (this.code.sources?.has(call.node)) return undefined;
    const linked = this.code.sources?.has(node) && {
      facts: { ...facts, free: new Set<Variable>() },
      home: { ...this.engine.top, mode: home.mode, thisOwner: home.thisOwner },
    };
    const callee = { node: node as PlainFunction, facts, home, usedOnce: false, ...linked };
    const refusal = (around: Surroundings): Skip | undefined =>
      this.engine.inliner.refusal({ node: call.node, around, consumer }, callee);
    const skip = refusal(call.around);
    const canBeStrict =
      skip?.code === 'STRICTNESS' &&
      call.around.mode !== 'strict' &&
      (isPlainFunction(host) || host.type === 'ObjectMethod') &&
      host.body.type === 'BlockStatement' &&
      isSameInBothModes(host as PlainFunction) &&
      !readsCallState(host);
    return canBeStrict ? (refusal({ ...call.around, mode: 'strict' }) ?? NEEDS_STRICT_HOST) : skip;
  }
}

/** A loop's body goes to each `yield`, and to the fallback of a guard. It is taken to double by its own calls. */
function repeatedSizeAt({ consumer }: WrittenCall, reached: Reached[], guards: number): number {
  let copies = Math.min(guards, 1) - 1;
  if (consumer?.type !== 'ForOfStatement' || !reached.some(({ target }) => target.node.generator)) return 0;
  for (const { target } of reached)
    walk(target.node, ({ type }) => void (copies += Number(type === 'YieldExpression')));
  return 2 * Math.max(0, copies) * sizeOf(consumer.body);
}
