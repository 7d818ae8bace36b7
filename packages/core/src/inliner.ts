import type * as t from '@babel/types';
import { analyseFunction, type FunctionFacts } from './analyse/function-facts';
import { Flag, hasFlag, isPasted, setFlags, variableOf } from './ast/annotations';
import { block } from './ast/build';
import { clone } from './ast/clone';
import {
  isCall,
  isFunctionLiteral,
  type Argument,
  type Call,
  type FunctionLiteral,
  type PlainFunction,
} from './ast/nodes';
import type { Surroundings } from './ast/surroundings';
import type { Variable } from './ast/variable';
import type { Toolchain } from './compilers/toolchain';
import type { Callee } from './decide/callee';
import { refusal } from './decide/decide';
import type { GrowthLimit } from './decide/growth';
import { findCallbacks, type Callback } from './expand/callbacks';
import { droppableCall, isDroppableByBundler } from './expand/droppable';
import { expand, type Invocation } from './expand/expand';
import { resultOf, standingFor } from './expand/result';
import type { Templates } from './expand/templates';
import { calledOnTheSpot } from './place/on-the-spot';
import { placeUntidied } from './place/place';
import type { Skip } from './report/catalogue';
import { Rewriter, type Site } from './rewrite';
import { tidy } from './tidy/tidy';

/** What takes the place of a site, or why nothing does. */
export type Outcome = t.Expression | Skip;

export function isSkip(outcome: Outcome | Callee): outcome is Skip {
  return 'code' in outcome;
}

export interface InlinerOptions {
  templates: Templates;
  growth: GrowthLimit;
  mayBeScript: boolean;
  jsxFactories: string[];
  toolchain: Toolchain;
  /** Variables that stand for a callback which was written in their place. */
  movedCallbacks: ReadonlySet<Variable> | undefined;
  /** Asks the plugins about a site. */
  find: (site: Site) => t.Expression | undefined;
  /** Shows them a pasted body. Returns whether they changed it. */
  revisit: (root: t.Node) => boolean;
}

/** Takes one call through the engine's steps: analyse, decide, expand, tidy. The rewriter then places the result. */
export class Inliner {
  readonly rewriter: Rewriter;
  private readonly facts = new Map<t.Node, FunctionFacts>();
  private readonly recursive = new Set<t.Node>();
  private readonly callbacks = new Map<Variable | undefined, Callback & { home: Surroundings }>();
  /** The functions whose copies are having their callbacks pasted. */
  private readonly expanding: t.Node[] = [];

  constructor(private readonly options: InlinerOptions) {
    this.rewriter = new Rewriter((site) => this.offer(site), options.templates, options.mayBeScript);
  }

  /** Readies a function of this file: its own calls are inlined first, once, and every copy has them so. */
  calleeOf(node: PlainFunction, home: Surroundings, usedOnce: boolean): Callee | Skip {
    const { active } = this.rewriter;
    const cycle = active.indexOf(node);
    if (cycle >= 0) for (const member of active.slice(cycle)) this.recursive.add(member);
    else {
      // The function's own calls are no part of the copies that are under way.
      const suspended = this.expanding.splice(0);
      this.rewriter.function(node, home);
      this.expanding.push(...suspended);
    }
    if (this.recursive.has(node)) return { code: 'RECURSIVE' };
    if (!this.facts.has(node)) this.facts.set(node, analyseFunction(node));
    return { node, facts: this.facts.get(node)!, home, usedOnce };
  }

  /** `loc` replaces the positions in a body that does not come from this file. */
  inline(site: Site, callee: Callee, given: Invocation, loc?: t.SourceLocation | null): Outcome {
    if (isDroppableByBundler(site, callee)) return this.inlineDroppably(site, callee, given, loc);
    // Without room the attempt may fail, and the call must then be as it was.
    const invocation = site.room
      ? given
      : { args: given.args.map(clone), receiver: given.receiver && clone(given.receiver) };
    const statements = this.spellOut(site, callee, invocation, loc);
    if (!Array.isArray(statements)) return statements;
    const isDeferred = hasFlag(site.around.activation, Flag.Deferred);
    const result =
      resultOf(statements, site.room) ?? (isDeferred || !callee.home ? calledOnTheSpot(statements) : undefined);
    return result
      ? standingFor(site.node, result, invocation)
      : { code: 'NO_ROOM', atMost: isDeferred ? 'warn' : undefined };
  }

  /** Inlines code of our own, given as the source text of a function that takes `args`. */
  inlineTemplate(site: Site, source: string, args: Argument[], strictOnly: boolean): Outcome {
    return this.inline(site, this.options.templates.callee(source, strictOnly), { args }, site.node.loc);
  }

  private inlineDroppably(
    site: Site,
    callee: Callee,
    given: Invocation,
    loc: t.SourceLocation | null | undefined,
  ): Outcome {
    const { invocation, wrap } = droppableCall(given);
    const statements = this.spellOut(site, callee, invocation, loc);
    return Array.isArray(statements) ? wrap(site.node, statements) : statements;
  }

  private spellOut(
    site: Site,
    callee: Callee,
    invocation: Invocation,
    loc: t.SourceLocation | null | undefined,
  ): t.Statement[] | Skip {
    const { around } = site;
    const { growth, jsxFactories, templates, toolchain } = this.options;
    if (invocation.args.some(({ type }) => (type as string) === 'ArgumentPlaceholder'))
      return { code: 'UNSUPPORTED_CALL', detail: 'partially applied' };
    // `apply(apply)`
    if (callee.home && this.expanding.includes(callee.node)) return { code: 'RECURSIVE' };
    const skip =
      refusal(callee, site, jsxFactories, toolchain) ??
      (callee.home && growth.spend(callee.facts.size, callee.usedOnce));
    if (skip) return skip;
    const { bindings, body, variables } = expand(callee, invocation, loc);
    let statements = [...bindings.flatMap((binding) => placeUntidied(binding, templates, true)), ...body];
    this.expanding.push(callee.node);
    const paste = (): boolean => callee.facts.hasOpenSites && this.pasteCallbacks(statements, around);
    paste();
    statements = tidy(statements);
    // Tidying can show more: `cb ? cb(x) : x` is `cb(x)` once cb is known.
    if (paste()) statements = tidy(statements);
    if (this.options.revisit(block(statements))) statements = tidy(statements);
    this.expanding.pop();
    // The array may be on its way to the caller, who can do anything to it.
    for (const variable of variables) variable.plainArray = false;
    return statements;
  }

  /** Changes the list in place, and returns whether it pasted anything. */
  private pasteCallbacks(statements: t.Statement[], around: Surroundings): boolean {
    const { callbacks, hasOpenCall } = findCallbacks(statements);
    if (!hasOpenCall) return false;
    for (const [variable, callback] of callbacks) this.callbacks.set(variable, { ...callback, home: around });
    const before = this.rewriter.replaced;
    for (const each of this.rewriter.statements(statements.splice(0), around)) statements.push(each);
    for (const variable of callbacks.keys()) this.callbacks.delete(variable);
    return this.rewriter.replaced > before;
  }

  private movedCallback(node: Call): (Callback & { home: Surroundings }) | undefined {
    const variable = isPasted(node) ? variableOf(node.callee) : undefined;
    if (!variable || !this.options.movedCallbacks?.has(variable)) return undefined;
    return { node: variable.init as FunctionLiteral, calls: 1, home: variable.home! };
  }

  private offer(site: Site): t.Expression | undefined {
    const { node, around } = site;
    if (hasFlag(node, Flag.Decided)) return undefined;
    if (!isCall(node)) return this.options.find(site);
    // A function that an inlined body returned, called at once: `compose(f, g)(x)`.
    const returned =
      isFunctionLiteral(node.callee) && isPasted(node.callee) && !isPasted(node)
        ? { node: node.callee, calls: 1, home: around }
        : undefined;
    const callback = returned ?? this.callbacks.get(variableOf(node.callee)) ?? this.movedCallback(node);
    if (!callback) return this.options.find(site);
    const callee = this.calleeOf(callback.node, callback.home, callback.calls === 1);
    const outcome = isSkip(callee) ? callee : this.inline(site, callee, { args: node.arguments as Argument[] });
    if (!isSkip(outcome)) return outcome;
    setFlags(node, Flag.Decided);
    return undefined;
  }
}
