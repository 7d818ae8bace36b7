import type * as t from '@babel/types';
import { inheritFlags } from './analyse/assumptions';
import { analyseFunction, type FunctionFacts } from './analyse/function-facts';
import { Flag, flagsOf, hasFlag, isPasted, setFlags, variableOf } from './ast/annotations';
import { array, block } from './ast/build';
import { clone, duplicate } from './ast/clone';
import { keyOf } from './ast/names';
import {
  isCall,
  isChainLink,
  isFunctionLiteral,
  isMember,
  type Argument,
  type Call,
  type ChainLink,
  type FunctionLiteral,
  type PlainFunction,
} from './ast/nodes';
import { mapToSite } from './ast/positions';
import { originOf } from './ast/site-id';
import type { Surroundings } from './ast/surroundings';
import type { Variable } from './ast/variable';
import { contains, walk } from './ast/walk';
import type { Budget, Limits } from './budget/budget';
import type { Toolchain } from './compilers/toolchain';
import type { UseGraph } from './compilers/uses/use-graph';
import { rootOf } from './constants/reads';
import type { Callee, CallSite } from './decide/callee';
import { refusal } from './decide/decide';
import { watchUses } from './decide/lost-uses';
import { findCallbacks, type Callback } from './expand/callbacks';
import { consumed, GENERATES } from './expand/consumer';
import { droppableCall, isDroppableByBundler } from './expand/droppable';
import { expand, type Invocation } from './expand/expand';
import { methodsAsArrows } from './expand/literal-methods';
import { canBeSplit, chainAround, splitChain } from './expand/optional-chains';
import { findRestLists, unrolledFold, unrollLoops, type RestLists } from './expand/rest-lists';
import { resultOf, standingFor } from './expand/result';
import type { Site } from './expand/site';
import type { Templates } from './expand/templates';
import { COLLECT, COLLECTED, DRAINED_BY, isDrained, toCollect } from './generators/collect';
import { Generators, noteGenerator } from './generators/generators';
import { sinkGenerators } from './generators/sink';
import { asIife } from './place/iife';
import { placeUntidied } from './place/place';
import type { Skip } from './report/catalogue';
import { Rewriter } from './rewrite';
import { KEPT, type Decisions } from './sites/decisions';
import { inlineSite } from './sites/inline-site';
import { isSkip, type Outcome, type SiteKind } from './sites/site-kind';
import type { MemberWalk } from './sites/walks';
import { tidy } from './tidy/tidy';

export interface InlinerOptions {
  templates: Templates;
  budget: Budget;
  decisions: Decisions;
  mayBeScript: boolean;
  jsxFactories: string[];
  toolchain: Toolchain;
  /** The variables in which React Compiler has put callbacks that were written as arguments. */
  movedCallbacks: ReadonlySet<Variable> | undefined;
  uses: () => UseGraph;
  /** The kinds of site to inline in the current traversal: functions in the first, members in the second. */
  kinds: SiteKind[];
  /** Calls each plugin's `revisit` on a pasted body. Returns whether any changed the body. */
  revisit: (root: t.Node) => boolean;
  /** Set only in the second traversal, which inlines methods and accessors. */
  members?: MemberWalk;
}

const MAX_PASTE_ROUNDS = 3;
/** How deep the copies of one generator may be nested, as in `map(map(map(…)))`. */
const MAX_NESTED_COPIES = 5;

const PARTIALLY_APPLIED: Skip = { code: 'UNSUPPORTED_CALL', detail: 'partially applied' };

/** Pastes function bodies, then the callbacks and generators that each copy exposes. `Rewriter` places the result. */
export class Inliner {
  readonly rewriter: Rewriter;
  private readonly generators: Generators;
  private readonly facts = new Map<t.Node, FunctionFacts>();
  private readonly recursive = new Set<t.Node>();
  private readonly callbacks = new Map<Variable | undefined, Callback & { home: Surroundings }>();
  private readonly restLists: RestLists = new Map();
  /** The stack of functions that are being pasted, outermost first. The current site is inside their copies. */
  private readonly expanding: t.Node[] = [];
  private readonly inlinedCallees: (Variable | undefined)[] = [];

  constructor(private readonly options: InlinerOptions) {
    const offer = (site: Site): t.Expression | undefined => this.offer(site);
    this.generators = new Generators(offer, (statements) => this.placed(statements), options.budget);
    this.rewriter = new Rewriter(offer, options.templates, options.mayBeScript, !!options.members, (...loop) =>
      this.generators.loop(...loop),
    );
  }

  /** Prepares a function of this file for pasting. Its own calls are inlined first, once for all its copies. */
  calleeOf(node: PlainFunction, home: Surroundings, usedOnce: boolean): Callee | Skip {
    const { active } = this.rewriter;
    const cycle = active.indexOf(node);
    if (cycle >= 0) for (const member of active.slice(cycle)) this.recursive.add(member);
    else {
      // The callee's own calls are outside the copies being pasted, so the recursion check must not see that stack.
      const suspended = this.expanding.splice(0);
      this.rewriter.function(node, home);
      this.expanding.push(...suspended);
    }
    if (this.recursive.has(node)) return { code: 'RECURSIVE' };
    if (!this.facts.has(node)) this.facts.set(node, analyseFunction(node));
    return { node, facts: this.facts.get(node)!, home, usedOnce };
  }

  /** Why pasting `callee` at a site could change the program, if it could. */
  refusal(site: CallSite, callee: Callee): Skip | undefined {
    const { jsxFactories, toolchain } = this.options;
    if (isCall(site.node) && site.node.arguments.some(isPlaceholder)) return PARTIALLY_APPLIED;
    // Pasting a function into its own copy may never end: `apply(apply)`. Generators may nest, since the inner call of
    // `map(map(…))` is not recursive: it is just inlined later, inside the copy that consumes it.
    const maxCopies = !site.consumer ? 0 : isPasted(site.node) ? MAX_NESTED_COPIES : Infinity;
    if (callee.home && this.expanding.filter((each) => each === callee.node).length > maxCopies)
      return { code: 'RECURSIVE' };
    const skip = refusal(callee, site, jsxFactories, toolchain);
    if (skip?.code === 'GENERATOR' && !callee.node.async) noteGenerator(site.node, callee.node);
    return skip;
  }

  /** Inlines a call that needs no policy decision, such as a callback's: checks it, charges the budget, replaces it. */
  inline(site: Site, callee: Callee, invocation: Invocation, limits: Limits = 'hard'): Outcome {
    const { budget } = this.options;
    return (
      this.refusal(site, callee) ??
      budget.spend(site, { callee }, limits) ??
      budget.measure(site, callee.facts.size, limits, () => this.replace(site, callee, invocation))
    );
  }

  /** What takes the place of a call that has passed `refusal` and the budget. */
  replace(site: Site, callee: Callee, given: Invocation): Outcome {
    if (!callee.node.generator && isDroppableByBundler(site, callee)) {
      const { invocation, wrap } = droppableCall(given);
      const statements = this.pasteKeepingUses(site, callee, invocation);
      return Array.isArray(statements) ? wrap(site.node, statements) : statements;
    }
    // Without room for statements, inlining may still fail. Paste clones of the arguments, to keep the call intact.
    const invocation = site.room
      ? given
      : { ...given, args: given.args.map(clone), receiver: given.receiver && clone(given.receiver) };
    const statements = this.pasteKeepingUses(site, callee, invocation);
    if (!Array.isArray(statements)) return statements;
    if (site.consumer) return consumed(site.consumer, statements);
    const isDeferred = hasFlag(site.around.activation, Flag.Deferred);
    const result = resultOf(statements, site.room) ?? (isDeferred || !callee.home ? asIife(statements) : undefined);
    return result
      ? standingFor(site.node, result, invocation)
      : { code: 'NO_ROOM', atMost: isDeferred ? 'warn' : undefined };
  }

  /** Inlines code of our own, given as the source text of a function that takes `args`. */
  inlineTemplate(site: Site, source: string, args: Argument[], strictOnly: boolean): Outcome {
    const callee = this.options.templates.callee(source, strictOnly);
    if (args.some(isPlaceholder)) return PARTIALLY_APPLIED;
    return this.refusal(site, callee) ?? this.replace(site, callee, { args });
  }

  private pasteKeepingUses(site: Site, callee: Callee, invocation: Invocation): t.Statement[] | Skip {
    const { node, ancestors = [] } = site;
    const graph = callee.home && this.options.uses();
    if (!graph?.dependsOnModules || !isCall(node)) return this.paste(site, callee, invocation);

    // Only the pasted result shows whether a needed use of an import is lost. If one is, the call is put back.
    const written = duplicate(array(node.arguments as Argument[])).elements as Argument[];
    const [check, before] = [watchUses(node, ancestors, callee, graph), this.inlinedCallees.length];
    const statements = this.paste(site, callee, invocation);
    const skip = check(statements, this.inlinedCallees.slice(before));
    if (skip) node.arguments = written;
    else this.inlinedCallees.push(rootOf(node.callee));
    return skip ?? statements;
  }

  /** Returns the tidied body for a call that has passed all checks. The body's `return`s give the call's value. */
  paste(site: Site, callee: Callee, invocation: Invocation): t.Statement[] {
    const { around } = site;
    const loc = callee.links || !callee.home ? (site.node.loc ?? null) : undefined;
    const { bindings, body, variables } = expand(callee, invocation, loc);
    mapToSite(block([...bindings, ...body]), site.node);
    inheritFlags([...bindings, ...body], site.node);
    this.options.budget.passOn(site, body);
    this.options.members?.onCopy([...bindings, ...body]);
    let statements = [...this.placed(bindings), ...body];
    const takesGenerator = invocation.args.some((each) => contains(each, (node) => !!GENERATES.of(node)));
    if (takesGenerator) sinkGenerators(statements);
    this.expanding.push(callee.node);
    if (callee.facts.hasOpenSites) methodsAsArrows(statements);
    const hasRest = callee.node.params.at(-1)?.type === 'RestElement';
    const paste = (): boolean =>
      (hasRest || takesGenerator || callee.facts.hasOpenSites) && this.pasteCallbacks(statements, around, hasRest);
    paste();
    statements = tidy(statements);
    // Tidying can expose more calls: `cb ? cb(x) : x` becomes `cb(x)` once `cb` is known.
    for (let round = 0; round < MAX_PASTE_ROUNDS && paste(); round++) statements = tidy(statements);
    if (this.options.revisit(block(statements))) statements = tidy(statements);
    const isOpen = hasFlag(site.node, Flag.Flatten) || this.options.members?.mayHaveSites(statements);
    if (site.room && isOpen && this.rewriteInPlace(statements, around)) statements = tidy(statements);
    this.expanding.pop();
    // A rest array may be returned, and the caller can then do anything to it.
    for (const variable of variables) variable.plainArray = false;
    return statements;
  }

  /** Hoists each `InlinedBody` out of the expressions of these statements. */
  placed(statements: t.Statement[]): t.Statement[] {
    return statements.flatMap((statement) => placeUntidied(statement, this.options.templates, true));
  }

  /** Whether the current site is inside a copy that is being pasted. */
  get isPasting(): boolean {
    return this.expanding.length > 0;
  }

  /** Whether the current site is inside a copy of `fn`. All copies of one written function count as the same. */
  isPastingCopyOf(fn: t.Node): boolean {
    return this.expanding.some((each) => originOf(each) === originOf(fn));
  }

  /** How many nested copies enclose the current site. */
  get depth(): number {
    return this.expanding.length;
  }

  /** Inlines callbacks and unrolls loops over rest arrays, in place. Returns whether `statements` changed. */
  private pasteCallbacks(statements: t.Statement[], around: Surroundings, isRest: boolean): boolean {
    const lists = findRestLists(statements);
    const isUnrolled = lists.size > 0 && unrollLoops(statements, lists);
    const { callbacks, hasOpenCall } = findCallbacks(statements);
    if (!hasOpenCall && lists.size === 0) return false;
    for (const [variable, callback] of callbacks) this.callbacks.set(variable, { ...callback, home: around });
    for (const [variable, length] of lists) this.restLists.set(variable, length);
    if (isRest) this.reopenClosures(statements);
    const isRewritten = this.rewriteInPlace(statements, around);
    for (const variable of callbacks.keys()) this.callbacks.delete(variable);
    for (const variable of lists.keys()) this.restLists.delete(variable);
    return isRewritten || isUnrolled;
  }

  /** Lets a returned closure be rewritten again: in `(...steps) => (x) => steps.reduce(…)`, `steps` is now known. */
  private reopenClosures(statements: t.Statement[]): void {
    const last = statements.at(-1);
    const closure = last?.type === 'ReturnStatement' && last.argument;
    if (closure && isPasted(closure) && this.rewriter.started.delete(closure)) this.facts.delete(closure);
  }

  private rewriteInPlace(statements: t.Statement[], around: Surroundings): boolean {
    const before = this.rewriter.replaced;
    for (const each of this.rewriter.statements(statements.splice(0), around)) statements.push(each);
    return this.rewriter.replaced > before;
  }

  private movedCallback(node: Call): (Callback & { home: Surroundings }) | undefined {
    const variable = isPasted(node) ? variableOf(node.callee) : undefined;
    if (!variable || !this.options.movedCallbacks?.has(variable)) return undefined;
    return { node: variable.init as FunctionLiteral, calls: 1, home: variable.home! };
  }

  private offer(site: Site): t.Expression | undefined {
    const { node } = site;
    const chain = this.chainToSplit(site);
    // A short circuit skips the rest of the chain, so all its links wait for the last one.
    if (chain) return node === chain.at(-1) ? this.offerChain(site, chain) : undefined;
    if (hasFlag(node, Flag.Decided) || node.type === 'OptionalMemberExpression') return undefined;
    if (node.type === 'YieldExpression') return this.generators.delegation(node, site);
    if (!isCall(node)) return this.offerToPlugins(site);
    // The result of inlining may itself be a generator call to collect: `[...doubled(list)]`.
    const result = this.offerCall(site, node);
    return this.collect(site, result ?? node) ?? result;
  }

  /** The links of the optional chain that the site is in, if one of them may be a member to inline. */
  private chainToSplit(site: Site): ChainLink[] | undefined {
    const { node, ancestors, room, consumer } = site;
    const { members } = this.options;
    if (!members || !isChainLink(node) || !room || consumer) return undefined;
    const links = chainAround(node, ancestors ?? []);
    const keys = links.flatMap((link) => (isMember(link) && keyOf(link)) || []);
    return canBeSplit(links) && keys.some((key) => members.mayInline(key, site)) ? links : undefined;
  }

  /** Offers the links as plain accesses and calls. The chain stays as it is written if none is inlined. */
  private offerChain({ node, around }: Site, links: ChainLink[]): t.Expression | undefined {
    const { statements, copies } = splitChain(links);
    this.options.members!.onCopy(statements);
    if (this.rewriteInPlace(statements, around))
      return standingFor(node, resultOf(tidy(this.placed(statements)), true)!, { args: [] });
    for (const [link, copy] of copies) setFlags(link, flagsOf(copy) & (Flag.Decided | Flag.Postponed));
    return undefined;
  }

  private offerToPlugins(site: Site): t.Expression | undefined {
    const { kinds, budget, decisions, members } = this.options;
    const replacement = inlineSite(site, kinds, budget, decisions);
    // Keep the site's budget reserved if it may yet be inlined: as a method in the second walk, or as a generator once
    // its consumer is reached.
    const isDone = !!members && (!GENERATES.of(site.node) || !!site.consumer);
    if (isDone || hasFlag(site.node, Flag.Decided)) budget.release(site);
    return replacement;
  }

  private collect(site: Site, node: t.Expression): t.Expression | undefined {
    if (!isCall(node)) return undefined;
    const isWaiting = GENERATES.of(node) && !hasFlag(node, Flag.Decided) && !site.consumer;
    if (!isWaiting || !site.room || !isDrained(site.node, site.ancestors)) return undefined;
    const given = toCollect(node, site.ancestors);
    const items = this.inlineTemplate({ ...site, node: { ...node, leadingComments: null } }, COLLECT, [given], false);
    if (isSkip(items)) return undefined;
    let isFused = true;
    walk(items, (each) => {
      if (!DRAINED_BY.of(each)) return;
      isFused = false;
      setFlags(node, flagsOf(each) & Flag.Decided);
    });
    return isFused ? COLLECTED.set(items, true) : undefined;
  }

  private offerCall(site: Site, node: Call): t.Expression | undefined {
    const { around } = site;
    const fold = this.restLists.size > 0 && site.room && unrolledFold(node, this.restLists);
    const unrolled = fold && this.inlineTemplate(site, fold.source, fold.args, false);
    if (unrolled && !isSkip(unrolled)) return unrolled;
    // A function that an inlined body returned, called at once: `compose(f, g)(x)`.
    const returned =
      isFunctionLiteral(node.callee) && isPasted(node.callee) && !isPasted(node)
        ? { node: node.callee, calls: 1, home: around }
        : undefined;
    const callback = returned ?? this.callbacks.get(variableOf(node.callee)) ?? this.movedCallback(node);
    if (!callback) return this.offerToPlugins(site);
    const callee = this.calleeOf(callback.node, callback.home, callback.calls === 1);
    const limits = callback.calls > 1 && hasFlag(node, Flag.Flatten) ? 'file' : 'hard';
    const outcome = isSkip(callee) ? callee : this.inline(site, callee, { args: node.arguments as Argument[] }, limits);
    if (!isSkip(outcome)) return outcome;
    KEPT.set(node, { skip: outcome });
    if (site.consumer || !GENERATES.of(node)) setFlags(node, Flag.Decided);
    return undefined;
  }
}

/** The `?` of the proposal for partial application. */
function isPlaceholder({ type }: t.Node): boolean {
  return type === 'ArgumentPlaceholder';
}
