// Inlines the functions that a profile saw a call reach, behind a test of the callee's value.
//
//     this.compare(a, b)    →    const f = this.compare; if (f === byName) { … } else return call.call(f, this, a, b);
import type * as t from '@babel/types';
import {
  isSkip,
  type Callee,
  type Cost,
  type Engine,
  type Outcome,
  type Site,
  type SiteKind,
  type Skip,
} from '@inline/core';
import { analyseFunction, type FunctionFacts } from '@inline/core/analyse';
import {
  array,
  binary,
  block,
  call,
  Flag,
  globalReference,
  hasFlag,
  ifElse,
  isChainLink,
  isClass,
  isIdentifierName,
  isMember,
  keyOf,
  logical,
  member,
  nameOf,
  ownNameOf,
  reference,
  returns,
  setFlags,
  unwrap,
  variableOf,
  walk,
  type Argument,
  type Call,
  type PlainFunction,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { GENERATES } from '@inline/core/steps';
import { sharedArguments } from '../methods/guarded-call';
import { replacementFor } from '../methods/paste-member';
import { PLUGIN } from '../options';
import type { Candidate, InliningPolicy } from '../policy';
import { evaluateCallee, IN_CHAIN, isDotCall, obstacleInCallee, passesSloppyThis } from './callees';
import type { HotSites } from './hot-sites';
import type { ModuleGuards } from './module-guards';
import { bodyAround, commonScope, type Definition, type WrittenCall } from './nesting';
import { filesThatExtendPrimitives } from './primitive-receivers';
import type { Sharing } from './sharing';

interface ObservedTarget extends Candidate {
  definition: Definition;
}

/** What a body needs from the scopes that its site cannot see. */
interface Needs {
  /** Where the variables that stand for those are declared. */
  body: Surroundings;
  hidden: Variable[];
  /** The classes among them that may not be defined yet, which the guard tests too. */
  early: Variable[];
}

interface Checked extends Cost {
  definition: Definition;
  callee: Callee;
  needs: Needs;
}

export class ObservedCalls implements SiteKind<ObservedTarget, Checked> {
  private builtInCall: Variable | undefined;
  private readonly extendingFiles: Set<string | undefined>;

  constructor(
    private readonly engine: Engine,
    private readonly sharing: Sharing,
    private readonly hot: HotSites,
    readonly policy: InliningPolicy,
    /** Set in an ES module. */
    private readonly moduleGuards?: ModuleGuards,
  ) {
    this.extendingFiles = hot.kinds.has('observed') ? filesThatExtendPrimitives(engine.program) : new Set();
  }

  resolve(site: Site): ObservedTarget[] {
    const targets = this.hot.targetsAt(site, 'observed').filter(({ node }) => !site.consumer || node.generator);
    return targets.map((definition) => ({
      kind: 'observed',
      definition,
      body: definition.node,
      mark: undefined,
      subject: { plugin: PLUGIN, name: calledName(site.node as Call), node: site.node },
    }));
  }

  check(site: Site, { definition }: ObservedTarget): Checked | Skip {
    if (!site.room) return { code: 'NO_ROOM' };
    if (definition.node.generator && isChainLink(site.node)) return IN_CHAIN;
    if (definition.node.generator && !site.consumer) {
      // It is tried again with its consumer. It may be any call, so it must not be moved there.
      GENERATES.set(site.node, { isLazy: false });
      return { code: 'GENERATOR' };
    }
    const { inliner } = this.engine;
    const written = inliner.calleeOf(definition.node as PlainFunction, definition.home, false);
    if (isSkip(written)) return written;
    const needs = needsOf(this.sharing, site.around, definition, written.facts);
    if (isSkip(needs)) return needs;
    // The hidden variables get other names, so nothing at the site can shadow them.
    const free = new Set([...written.facts.free].filter((variable) => !needs.hidden.includes(variable)));
    const home = { ...definition.home, scope: commonScope(definition.home, site.around).scope };
    return (
      inliner.refusal(site, { ...written, home, facts: { ...written.facts, free } }) ?? {
        definition,
        callee: written,
        needs,
      }
    );
  }

  rewrite(site: Site, admitted: Checked[]): Outcome {
    const { engine, sharing } = this;
    const node = site.node as Call;
    const bindings: t.Statement[] = [];
    const { self, fn } = evaluateCallee(node, bindings);
    // `f.call(a, b)` runs `f` on `a`, if that `call` is the built-in one.
    const forwarder = isDotCall(node) ? self : undefined;
    const isObject = passesSloppyThis({ node, around: site.around });
    const pass = sharedArguments(node.arguments as Argument[], false, bindings);

    const fallback = self ? this.callOn(self, fn, pass()) : call(reference(fn), pass());
    setFlags(fallback, Flag.Decided).loc = node.loc;
    const choice = admitted.reduceRight<t.Statement>(
      (otherwise, { definition, callee: written, needs }) => {
        const links = new Map(needs.hidden.map((variable) => [variable, sharing.share(variable, needs.body)]));
        const isTarget = binary('===', reference(forwarder ?? fn), reference(this.guardFor(definition, needs.body)));
        const test = needs.early.reduce<t.Expression>(
          (sofar, variable) => logical('&&', sofar, reference(links.get(variable)!)),
          forwarder ? logical('&&', isTarget, binary('===', reference(fn), this.readCall())) : isTarget,
        );
        const args = pass();
        const invocation = forwarder
          ? { receiver: args[0] as t.Expression | undefined, args: args.slice(1), isMethod: isObject }
          : { receiver: self && reference(self), args, isMethod: !!self && !this.mayGetPrimitive(definition) };
        return ifElse(test, engine.inliner.paste(site, { ...written, links }, invocation), [otherwise]);
      },
      site.consumer ? block(site.consumer.passOn(fallback)) : returns(fallback),
    );
    engine.report.guarded({ plugin: PLUGIN, name: calledName(node), node });
    return replacementFor({ engine }, site, bindings, [choice]);
  }

  private mayGetPrimitive({ node }: Definition): boolean {
    return this.extendingFiles.has(node.loc?.filename);
  }

  private guardFor(definition: Definition, body: Surroundings): Variable {
    if (this.moduleGuards) return this.moduleGuards.guardFor(definition);
    const { node, home } = definition;
    const own = node.type === 'FunctionDeclaration' && node.id ? variableOf(node.id)! : undefined;
    if (own && !own.reassigned && !own.pinned && home.scope === body.scope) return own;
    const name = nameOfFunction(definition);
    return this.sharing.guardFor(definition, name && isIdentifierName(name) ? `${name}$` : 'fn$', body);
  }

  /** A proxy could observe the read in `fn.call(…)`. */
  private callOn(self: Variable, fn: Variable, args: Argument[]): t.CallExpression {
    const operands = [reference(fn), reference(self)];
    return this.moduleGuards
      ? call(member(globalReference('Reflect'), 'apply'), [...operands, array(args)])
      : call(member(this.readCall(), 'call'), [...operands, ...args]);
  }

  private readCall(): t.Expression {
    const value = member(member(globalReference('Function'), 'prototype'), 'call');
    // A bundler would keep the declaration, and with it the module.
    return this.moduleGuards
      ? value
      : reference((this.builtInCall ??= this.sharing.declare('call', this.engine.top, value)));
  }
}

/** Why a function cannot be pasted behind a guard at this call, as far as can be told before anything is pasted. */
export function obstacleToGuard(sharing: Sharing, site: WrittenCall, target: Definition): Skip | undefined {
  const needs =
    obstacleInCallee(site) ?? needsOf(sharing, site.around, target, analyseFunction(target.node as PlainFunction));
  return isSkip(needs) ? needs : sharing.obstacleToGuard(target);
}

/**
 * The guard's variable is declared in the innermost function around both the site and the target. So a callee that
 * passes was made in the same run of that function, and shares with the site its variables and all those outside it.
 */
function needsOf(
  sharing: Sharing,
  around: Surroundings,
  { node, home }: Definition,
  { free, usesContext, usesPrivateName }: FunctionFacts,
): Needs | Skip {
  const body = bodyAround(commonScope(home, around));
  // The callee and the site must also have the same `this` and `#names`, and not just those of the same text.
  if (node.type === 'ArrowFunctionExpression' && usesContext && home.thisOwner !== body.thisOwner)
    return { code: 'CONTEXT', detail: 'the `this`, `arguments` or `super`' };
  if (usesPrivateName && home.classBody !== body.classBody && !sharing.isClassMadeOnce(classAround(home), body))
    return { code: 'CONTEXT', detail: 'the private names' };
  const outer = new Set<t.Node>();
  for (let each: Surroundings | undefined = body; each; each = each.outer) outer.add(each.scope);
  const isShared = ({ kind, home: declaredIn }: Variable): boolean =>
    kind === 'global' || (!!declaredIn && outer.has(kind === 'var' ? declaredIn.activation : declaredIn.scope));
  const hidden = [...free].filter((variable) => !isShared(variable));
  for (const variable of hidden) {
    const skip = sharing.obstacle(variable, body);
    if (skip) return skip;
  }
  // Read too early, a class or a constant throws, and the variable that stands for it does not.
  const early = new Set<Variable>();
  walk(node, (each) => {
    const variable = variableOf(each);
    const isLexical = variable && hidden.includes(variable) && /^(let|const|class)$/.test(variable.kind);
    if (isLexical && !hasFlag(each, Flag.Initialised)) early.add(variable);
  });
  const constant = [...early].find(({ kind }) => kind !== 'class');
  return constant ? { code: 'CLOSURE', detail: constant.name } : { body, hidden, early: [...early] };
}

/** Its own name, or that of the property or the variable that it is given to. */
function nameOfFunction({ node, parents: [parent] }: Definition): string | undefined {
  if ('key' in node) return keyOf(node);
  const target = parent.type === 'AssignmentExpression' ? parent.left : undefined;
  return ('id' in node && node.id?.name) || (target && isMember(target) ? keyOf(target) : ownNameOf(node));
}

function classAround({ scope, outer, classBody }: Surroundings): t.Node {
  return !outer || (isClass(scope) && scope.body === classBody) ? scope : classAround(outer);
}

/** `add` for a lowered `(0, _vec.add)(…)`. */
export function calledName({ callee }: WrittenCall['node']): string {
  const value = unwrap(callee);
  return nameOf(value.type === 'SequenceExpression' ? value.expressions.at(-1)! : value);
}
