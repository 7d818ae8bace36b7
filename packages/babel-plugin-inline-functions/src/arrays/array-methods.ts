import type * as t from '@babel/types';
import { isSkip, type Engine, type Site, type Skip, type Subject } from '@inline/core';
import { addEffects, builtInRead, noEffects } from '@inline/core/analyse';
import {
  contains,
  Flag,
  hasFlag,
  isCall,
  isChainLink,
  isFunctionLiteral,
  isMember,
  isWrapper,
  nameOf,
  setFlags,
  sizeOf,
  unwrap,
  variableRead,
  type Call,
} from '@inline/core/ast';
import { GENERATES, outOfHelpersReach, tooEarlyForReactCompiler } from '@inline/core/steps';
import { RECEIVER } from '../methods/receivers';
import { isKnownCallback, type Context } from './callbacks';
import { continues, countAt, FORCED, isOpen, isWellFormed, objectListAt, stepAt, stepsUpTo, type Step } from './chain';
import { objectListLoop } from './loops';
import { pasteChain } from './paste-chain';

export interface ArrayListener {
  plugin: string;
  functionAt: Context['functionAt'];
  /** Only for a call that has a mark of its own. */
  skipped(subject: Subject, skip: Skip): void;
}

/** Turns the Array methods under `@flatten`, and those that are marked, into loops. */
export class ArrayMethods {
  constructor(
    private readonly engine: Engine,
    private readonly listener: ArrayListener,
  ) {}

  /** Whether a site may well be an Array method's. */
  claims({ node }: Site): boolean {
    const step = stepAt(node);
    if (!step) return !!(countAt(node) ?? objectListAt(node));
    return !!FORCED.of(node) || (!isNoArray(step) && isWellFormed(step));
  }

  inline(site: Site): t.Expression | undefined {
    const { node, ancestors = [] } = site;
    if (!isCall(node) || !isOpen(node)) return undefined;
    if (objectListAt(node)) return this.walkObject(site, node);
    const outer = ancestors.filter((each) => !isWrapper(each));
    if (continues(stepAt(outer.at(-2)), node) || isInCallback(site, outer)) return undefined;

    const last = stepAt(node);
    const steps = last ? stepsUpTo(last) : [];
    const source = last ? unwrap(steps[0].access.object) : node;
    const counted = !last || continues(steps[0], source) ? (source as Call) : undefined;
    const calls = [...(counted ? [counted] : []), ...steps.map(({ call }) => call)];
    const skip = this.refusal(site, steps, calls, outer.at(-1));
    if (!skip)
      return pasteChain(
        site,
        { counted, steps },
        { ...this.listener, engine: this.engine, subjectOf: (call) => this.subjectOf(call) },
      );
    for (const call of calls) this.leave(call, skip);
    // The chains in its callbacks have waited for this one.
    const { rewriter } = this.engine.inliner;
    for (const callback of calls.flatMap((call) => call.arguments.map(unwrap)).filter(isFunctionLiteral))
      if (rewriter.started.delete(callback)) rewriter.function(callback, site.around);
    return undefined;
  }

  private refusal(site: Site, steps: Step[], calls: Call[], parent: t.Node | undefined): Skip | undefined {
    const { around, room, node } = site;
    const { growth, toolchain } = this.engine;
    const unsupported = (detail: string): Skip => ({ code: 'UNSUPPORTED_CALL', detail });
    if (around.inWith) return { code: 'WITH' };
    if (!steps.every(isWellFormed)) return unsupported('called with a spread or with other arguments than it takes');
    const [first] = steps as (Step | undefined)[];
    const goesOn = !!parent && isChainLink(parent) && unwrap(isMember(parent) ? parent.object : parent.callee) === node;
    const endsEarly = steps.some(({ access, call }) => isChainLink(access) && !isChainLink(call));
    if (endsEarly || (isChainLink(node) && (goesOn || !first?.access.optional)))
      return unsupported('in the middle of an optional chain');
    if (!room) return { code: 'NO_ROOM', atMost: hasFlag(around.activation, Flag.Deferred) ? 'warn' : undefined };
    const args = calls.flatMap((call) => call.arguments);
    if (args.some((each) => contains(each, (part) => part.type === 'TaggedTemplateExpression')))
      return { code: 'TEMPLATE_IDENTITY' };
    const pays = (call: Call): boolean =>
      !!FORCED.of(call) || isKnownCallback(call.arguments[stepAt(call) ? 0 : 1], this.listener.functionAt);
    if (!calls.some(pays)) return { code: 'NO_GAIN' };
    return (
      tooEarlyForReactCompiler(site, toolchain) ??
      outOfHelpersReach(around) ??
      growth.spend(
        args.reduce((size, each) => size + sizeOf(each), 0),
        false,
      )
    );
  }

  /** In the head of a `for…of`, `Object.entries(object)` is as good as a generator. */
  private walkObject(site: Site, node: Call): t.Expression | undefined {
    const { left, body } = site.consumer?.loop ?? {};
    if (site.ancestors?.at(-1)?.type === 'ForOfStatement') GENERATES.set(node, { isLazy: false });
    if (!left || !body) return undefined;
    const target = left.type === 'VariableDeclaration' ? left.declarations[0].id : left;
    const unpacks = target.type === 'ArrayPattern';
    const effects = (unpacks ? target.elements : [target]).reduce(
      (all, each) => (each ? addEffects(all, each) : all),
      addEffects(noEffects(), body),
    );
    effects.opaque ||= contains(target, isMember);
    const source = objectListLoop(objectListAt(node)!, effects, hasFlag(node, Flag.PlainReads), unpacks);
    const outcome =
      tooEarlyForReactCompiler(site, this.engine.toolchain) ??
      this.engine.inliner.inlineTemplate(site, source, node.arguments as t.Expression[], false);
    if (isSkip(outcome)) return this.leave(node, outcome);
    this.engine.report.inlined(this.subjectOf(node));
    return outcome;
  }

  private leave(call: Call, skip: Skip): undefined {
    setFlags(call, Flag.Decided);
    if (FORCED.of(call)) this.listener.skipped(this.subjectOf(call), skip);
    else if (hasFlag(call, Flag.Flatten)) this.engine.report.left(this.subjectOf(call), skip);
  }

  private subjectOf(call: Call): Subject {
    const step = stepAt(call);
    const name = step ? `Array.prototype.${step.key}` : nameOf(call.callee);
    return { plugin: this.listener.plugin, name, node: step?.access.property.loc ? step.access.property : call };
  }
}

/** By what the source says of it: `this`, an annotated class, or a variable that holds another kind of object. */
function isNoArray({ access }: Step): boolean {
  const object = unwrap(access.object);
  const variable = variableRead(object);
  const value = variable && !variable.reassigned ? variable.init : object;
  if (object.type === 'ThisExpression' || typeof RECEIVER.of(access) === 'object') return true;
  if (value?.type === 'NewExpression') return builtInRead(value.callee) !== 'Array';
  return !!value && /^(Object|Class|Function)/.test(value.type);
}

/** A chain in the callback of another waits for the copy that is pasted, so that the fallback stays short. */
function isInCallback({ around }: Site, ancestors: t.Node[]): boolean {
  const parent = ancestors[ancestors.lastIndexOf(around.activation) - 1] as t.Node | undefined;
  const step = stepAt(parent);
  return (
    !!step &&
    isOpen(step.call) &&
    isWellFormed(step) &&
    !isNoArray(step) &&
    unwrap(step.call.arguments[0]) === around.activation
  );
}
