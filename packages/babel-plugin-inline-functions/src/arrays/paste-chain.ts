import type * as t from '@babel/types';
import type { Engine, Site, Subject } from '@inline/core';
import {
  addOuterEffects,
  ASSUMPTIONS,
  builtInRead,
  conflict,
  inheritFlags,
  isMovable,
  noEffects,
} from '@inline/core/analyse';
import {
  ARRAY_FALLBACK,
  arrow,
  ASSUMED,
  block,
  call,
  createTemporary,
  declare,
  duplicate,
  Flag,
  flagsOf,
  globalReference,
  hasFlag,
  ifElse,
  isFunction,
  isFunctionLiteral,
  isInlinedBody,
  isLoop,
  isNullish,
  literal,
  member,
  mentions,
  pasted,
  reference,
  returns,
  setFlags,
  unary,
  unwrap,
  walk,
  withDefault,
  type Call,
  type Variable,
} from '@inline/core/ast';
import { resultOf, reusable, save, standingFor, tidy } from '@inline/core/steps';
import { callbackOf, isKnownCallback, type Context } from './callbacks';
import { countAt, allocatedArrayAt, objectListAt, type Step } from './chain';
import { asFallback } from './fallback';
import { groupsOf, usesArrayArgument, type Group, type Input, type Link } from './groups';
import { guardOf, isCallable } from './guard';
import { chainLoops } from './loops';
import { METHODS } from './methods';

export interface Chain {
  /** `Array.from({ length }, callback)`, if the chain starts with that. */
  counted: Call | undefined;
  steps: Step[];
}

interface Parts {
  engine: Engine;
  functionAt: Context['functionAt'];
  subjectOf(this: void, call: Call): Subject;
  /** Whether a step is to become a loop. Any other stays a call. */
  isAdmitted(call: Call): boolean;
}

/**
 * Returns the code that replaces a chain. Consecutive steps share a guard if their arguments can be evaluated early.
 *
 *     list.map(f).some(g)    →    if (…list is a plain array…) { …loops… } else return list.map(f).some(g);
 */
export function pasteChain(site: Site, { counted, steps }: Chain, parts: Parts): t.Expression {
  const { inliner } = parts.engine;
  const [first] = steps as (Step | undefined)[];
  const receiver = counted ?? (first!.access.object as t.Expression);
  const given = first?.access.optional ? createTemporary('list') : undefined;
  let value = given ? reference(given) : receiver;
  for (let [rest, from] = [steps, counted]; from || rest.length > 0; from = undefined) {
    const [step] = rest;
    if (from || parts.isAdmitted(step.call)) {
      const run = new GuardedSteps(site, parts);
      value = run.paste(value, from, rest);
      rest = rest.slice(run.taken);
    } else {
      value = plainCall(value, step, step.call.arguments as t.Expression[]);
      rest = rest.slice(1);
    }
  }
  const exit = given ? [declare(given, receiver), ifElse(isNullish(given), [returns(literal(undefined))])] : [];
  const isPlaced = !given && isInlinedBody(value);
  return standingFor(site.node, isPlaced ? value : resultOf(tidy(inliner.placed([...exit, returns(value)])), true)!, {
    args: [],
  });
}

function plainCall(receiver: t.Expression, { key, call: { loc } }: Step, args: t.Expression[]): t.Expression {
  return setFlags({ ...call(setFlags(member(receiver, key), Flag.Decided), args), loc }, Flag.Decided);
}

/** The steps behind one guard. */
class GuardedSteps {
  /** How many of the given steps `paste` has turned into loops. */
  taken = 0;
  private readonly statements: t.Statement[] = [];
  private readonly assumed: number;
  private readonly isPlain: boolean;

  constructor(
    private readonly site: Site,
    private readonly parts: Parts,
  ) {
    this.assumed = flagsOf(site.node) & ASSUMED;
    this.isPlain = !!(this.assumed & Flag.PlainReads);
  }

  paste(receiver: t.Expression, counted: Call | undefined, steps: Step[]): t.Expression {
    const { statements, isPlain } = this;
    const { inliner, report } = this.parts.engine;
    const source = unwrap(receiver) as t.Expression;
    const [first] = steps;
    const allocated = counted ? { isHoley: false } : allocatedArrayAt(source);
    const list = createTemporary('list');
    const head = declare(list, counted ? countAt(counted)! : receiver);
    statements.push(head);

    const lookupAt = statements.length;
    const given = (counted ? counted.arguments.slice(1) : first.call.arguments) as t.Expression[];
    const args = given.map((each) => (isMovable(each) ? each : reference(save(each, statements))));
    // `Array.from` accepts `undefined` as its callback, so default to an empty function.
    if (counted && !isKnownCallback(args[0], this.parts.functionAt) && !isFunctionLiteral(unwrap(args[0]))) {
      const callback = save(args[0], statements, 'callback');
      args[0] = reference(save(withDefault(callback, arrow(block([]))), statements, 'callback'));
    }
    const links = [this.linkOf(counted ? undefined : first, args)];
    const kind = counted
      ? 'count'
      : allocated
        ? (this.elidedObjectList(source, links[0], lookupAt) ?? 'allocated')
        : 'unknown';
    const input: Input = { kind, isHoley: allocated?.isHoley ?? true };
    for (const step of steps.slice(counted ? 0 : 1)) {
      if (!this.parts.isAdmitted(step.call) || !this.canJoin(step, this.groups(links, input, this.assumed))) break;
      links.push(this.linkOf(step, step.call.arguments as t.Expression[]));
    }
    const later = links.slice(1).map(({ step }) => step!);
    this.taken = links.length - Number(!!counted);
    if (kind === objectListAt(source)) head.declarations[0].init = (source as Call).arguments[0] as t.Expression;
    else setFlags(source, objectListAt(source) ? Flag.Decided : 0);

    const groups = this.groups(links, input, this.assumed);
    const unchecked = links[0].callback.isUnchecked ? args[0] : undefined;
    const guard = allocated
      ? undefined
      : guardOf(list, first, unchecked, isPlain && !!(this.assumed & Flag.PlainConversions));
    const values = [list, ...(guard?.length ? [guard.length] : [])].map(reference);
    const fallback =
      guard &&
      later.reduce(
        (inner, step) =>
          plainCall(
            inner,
            step,
            (step.call.arguments as t.Expression[]).map((each) => asFallback(each, this.site.around)),
          ),
        guard.fallback(args.map((each) => asFallback(each, this.site.around))),
      );
    const passed = links.flatMap(({ callback, initial }) => [callback.node, ...(initial ? [initial] : [])]);
    if (groups.at(-1)!.foldsNumbers) passed.push(duplicate(links.at(-1)!.callback.node));
    inheritFlags(passed, this.site.node);
    const template = chainLoops(groups, { isPlain, isMeasured: !!guard?.length });
    const inner = { ...this.site, node: { ...this.site.node, leadingComments: null, trailingComments: null } };
    const loops = returns(inliner.inlineTemplate(inner, template, [...values, ...passed], false) as t.Expression);

    if (guard) {
      statements.splice(lookupAt, 0, ...guard.lookup);
      statements.push(
        ...guard.statements,
        ifElse(guard.test, inliner.placed([loops]), inliner.placed([returns(ARRAY_FALLBACK.set(fallback!, true))])),
      );
    } else statements.push(...(unchecked ? [refuseUnless(unchecked)] : []), loops);

    // `Object.keys(object)` became part of the first step's loop. It is not a target, so report it here.
    if (kind === objectListAt(source)) report.inlined(this.parts.subjectOf(source as Call));
    for (const { step } of guard ? links : []) report.guarded(this.parts.subjectOf(step!.call));
    if (report.takesNotes) this.explain(groups, this.groups(links, input, ASSUMPTIONS.plainData), steps[this.taken]);
    return resultOf(tidy(inliner.placed(statements)), true)!;
  }

  private linkOf(step: Step | undefined, [callback, second]: (t.Expression | undefined)[]): Link {
    const { engine, functionAt } = this.parts;
    const method = step?.method ?? METHODS.get('map')!;
    const once = (value: t.Expression): t.Expression => reusable(duplicate(value), noEffects(), this.statements);
    const context = { inliner: engine.inliner, site: this.site.node, around: this.site.around, functionAt, once };
    // `Array.from` gives its callback no array.
    const names = [...(method.folds ? ['accumulator'] : []), 'value', 'index', ...(step ? ['list'] : [])];
    const ready = callbackOf(callback!, method.folds ? undefined : second, names, context);
    return { step, method, callback: ready, initial: method.folds && second ? duplicate(second) : undefined };
  }

  /**
   * Matches `Object.keys(object)` and the like if the loop can iterate over the object directly. It cannot if the step
   * needs the array, or if the step's arguments run code.
   */
  private elidedObjectList(source: t.Node, link: Link, savesFrom: number): Input['kind'] | undefined {
    const needsArray = usesArrayArgument(link) || link.method.isBackwards || link.callback.isUnchecked;
    return needsArray || this.statements.length > savesFrom ? undefined : objectListAt(source);
  }

  /** Whether a step can share the guard of the earlier steps. Its arguments are then evaluated before those run. */
  private canJoin({ call: { arguments: args }, method }: Step, before: Group[]): boolean {
    const [callback, second] = args as t.Expression[];
    if (!isMovable(callback) || !isKnownCallback(callback, this.parts.functionAt)) return false;
    if (!second || isMovable(second)) return true;
    const isEmpty =
      second.type === 'NewExpression' &&
      second.arguments.length === 0 &&
      /^(Map|Set)$/.test(builtInRead(second.callee) ?? '');
    const own = addOuterEffects(noEffects(), [second]);
    const canBeHoisted = !own.opaque && !own.writes && before.every(({ effects }) => !conflict(effects, own));
    return !!method.folds && (isEmpty || (canBeHoisted && this.isPlain));
  }

  private groups(links: Link[], input: Input, assumed: number): Group[] {
    return groupsOf(links, input, assumed, (variable) => this.isDeadAfterThrow(variable));
  }

  /** Whether nothing can read the variable once a callback has thrown: it is local, and no `try`, loop or other closure sees it. */
  private isDeadAfterThrow(variable: Variable): boolean {
    const { around, node, ancestors = [] } = this.site;
    const { activation } = around;
    if (!isFunction(activation) || variable.home?.activation !== activation || variable.pinned) return false;
    const inside = ancestors.slice(ancestors.lastIndexOf(activation) + 1);
    if (this.parts.engine.inliner.isPasting || inside.some(isLoop) || variable.kind === 'param') return false;
    let isShared = false;
    walk(activation.body, (each) => {
      isShared ||=
        each.type === 'TryStatement' ||
        ((isFunction(each) || each.type === 'ClassBody' || hasFlag(each, Flag.Deferred)) && mentions(each, variable));
      return each !== node && !isShared;
    });
    return !isShared;
  }

  private explain(groups: Group[], ifPlain: Group[], next: Step | undefined): void {
    const note = (step: Step, detail: string): void =>
      this.parts.engine.report.note('NOT_FUSED', this.parts.subjectOf(step.call), detail);
    for (const {
      links: [link],
      notFusedBecause,
    } of groups.slice(1)) {
      const staysApart = ifPlain.some(({ links }) => links[0] === link);
      note(
        link.step!,
        staysApart
          ? notFusedBecause!
          : 'a getter or a conversion could depend on their order, which `plainData` would rule out',
      );
    }
    if (next) note(next, 'its callback is not known, or its arguments have to run after that step');
  }
}

function refuseUnless(callback: t.Expression): t.Statement {
  const message = literal('The callback is not a function');
  const error = pasted<t.Expression>({
    type: 'NewExpression',
    callee: globalReference('TypeError'),
    arguments: [message],
    typeParameters: null,
  });
  return ifElse(unary('!', isCallable(callback)), [pasted({ type: 'ThrowStatement', argument: error })]);
}
