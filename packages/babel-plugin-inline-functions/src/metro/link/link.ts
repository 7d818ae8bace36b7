// Optimises the hot modules of a Metro bundle together, after Metro has compiled each by itself. That is where a
// package is as npm resolves it, Babel's helpers are plain calls, and what is in the bundle is known for sure.
import type * as t from '@babel/types';
import { compileLinked, type Engine, type Finder, type LinkedProgram, type Walk } from '@inline/core';
import { call, globalReference, isFunction, statement, variableOf } from '@inline/core/ast';
import type { MatchedProfile } from '@inline/core/profile';
import { ArrayMethods } from '../../arrays/array-methods';
import { FunctionCalls } from '../../functions/function-calls';
import { noMarks } from '../../marks';
import { PLUGIN, readOptions, type InlineFunctionsOptions, type Settings } from '../../options';
import { InliningPolicy } from '../../policy';
import { allowanceFor, LEAST_SHARE_OF_WEIGHT } from '../../profiled/costs';
import { HotSites, type HotCall } from '../../profiled/hot-sites';
import { MODULE_FACTORY, Nesting } from '../../profiled/nesting';
import { ObservedCalls, obstacleToGuard } from '../../profiled/observed-calls';
import type { ProfiledCode } from '../../profiled/profiled-code';
import { Sharing } from '../../profiled/sharing';
import { ImportBinder } from './bind-imports';
import { BuiltInCalls, expansionAt } from './built-ins';
import { CheaperForms } from './cheaper-forms';
import { restoreColdBodies, retainFreeVariables } from './cold-bodies';
import { findImportReads, type ImportRead } from './find-imports';
import { followedBy, HermesInlining } from './hermes-inlining';
import { hideFromHermes } from './hide-from-hermes';
import { lowerDeclarations, restoreVars } from './lower-declarations';
import { LoweredModule, type BundledModule } from './lowered-module';

export type { BundledModule };

export interface LinkInput extends Omit<LinkedProgram, 'program' | 'assume'> {
  /** The modules that the profile names. */
  modules: BundledModule[];
  profile: MatchedProfile;
  /** Of the whole bundle, in syntax nodes. */
  size: number;
  options: InlineFunctionsOptions;
}

export interface Linked {
  /** The variables that the modules share. */
  declarations: t.Statement[];
  factories: Map<BundledModule, t.FunctionExpression>;
  /** The functions whose body is as the text of its module has it, and is not located. */
  unchanged: Map<t.Function, BundledModule>;
  calls: HotCall[];
}

const fileOf = (node: t.Node): string => node.loc?.filename ?? '';

/** The share of the allowance that goes to cheaper forms of expressions. */
const SHARE_FOR_FORMS = 0.15;

const isHot = (profile: MatchedProfile, fn: t.Node): boolean =>
  profile.weightOf(fileOf(fn), fn) > profile.totalWeight * LEAST_SHARE_OF_WEIGHT;

export function link(input: LinkInput): Linked | undefined {
  const { profile, options } = input;
  const modules = new Set(input.modules.flatMap((each) => LoweredModule.of(each) ?? []));
  const reads = new Map([...modules].flatMap((module) => [...findImportReads(module, (fn) => isHot(profile, fn))]));
  for (const read of reads.values())
    for (const module of 'through' in read ? read.through : 'module' in read ? [read.module] : []) modules.add(module);
  if (modules.size === 0) return undefined;

  const definitions = [...modules].map(({ factory }) => statement(call(globalReference('__d'), [factory])));
  const program: t.Program = { type: 'Program', sourceType: 'script', directives: [], body: definitions };
  let finder!: LinkFinder;
  compileLinked({ ...input, program, assume: options.assume }, PLUGIN, (engine) => {
    return (finder = new LinkFinder(engine, readOptions(options), input, reads));
  });
  lowerDeclarations(program);
  return {
    declarations: program.body.filter(({ type }) => type !== 'ExpressionStatement'),
    factories: new Map([...modules].map(({ bundled, factory }) => [bundled, factory])),
    unchanged: restoreColdBodies(program),
    calls: finder.hot.outcomes(),
  };
}

class LinkFinder implements Finder {
  hot!: HotSites;
  private sharing!: Sharing;
  private binder!: ImportBinder;
  private forms!: CheaperForms;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly input: LinkInput,
    private readonly reads: Map<t.Node, ImportRead>,
  ) {}

  prepare(): boolean {
    const { engine, input } = this;
    retainFreeVariables(engine.program);
    const nesting = new Nesting(engine.program, engine.top);
    const sharing = (this.sharing = new Sharing(nesting));
    this.binder = new ImportBinder(engine, sharing);
    this.binder.bind(this.reads);
    // A `require` has the position of the import's use, which may be that of a call.
    const isLoad = (node: t.Node): boolean =>
      node.type === 'CallExpression' && !!MODULE_FACTORY.of(variableOf(node.callee)?.home?.scope ?? node);
    const hermes = new HermesInlining(nesting);
    const code: ProfiledCode = {
      profile: input.profile,
      fileOf: (node) => (isLoad(node) ? '' : fileOf(node)),
      guardFor: (call, target) => obstacleToGuard(sharing, call, target) ?? 'observed',
      isInlinedByEngine: (call) => hermes.inlines(call),
      importedBy: ({ node }) => followedBy(node),
      builtInAt: expansionAt,
    };
    const allowance = allowanceFor(input.size, this.settings);
    const hot = (this.hot = new HotSites(engine, nesting, code, allowance * (1 - SHARE_FOR_FORMS)));

    const forms = (this.forms = new CheaperForms(engine, sharing));
    const functions = [...nesting.definitions.keys()].filter(isFunction).filter((fn) => isHot(input.profile, fn));
    functions.sort((a, b) => input.profile.weightOf(fileOf(b), b) - input.profile.weightOf(fileOf(a), a));
    for (const fn of functions)
      if (forms.growth < allowance * SHARE_FOR_FORMS) forms.rewrite(fn, (call) => hot.has(call));
    return true;
  }

  calls(): Walk {
    const { engine, settings, sharing, hot } = this;
    const policy = new InliningPolicy(engine, settings, undefined, hot);
    const none = { auto: undefined, crossFile: undefined, imported: undefined, giver: undefined, taker: undefined };
    const context = { engine, settings, marks: noMarks(), policy, hot, ...none };
    const observed = new ObservedCalls(engine, sharing, hot, policy);
    return {
      kinds: [
        new FunctionCalls(context),
        observed,
        new ArrayMethods(context),
        new BuiltInCalls(engine, this.forms, policy),
      ],
    };
  }

  reviseImports(): void {
    const { program, top } = this.engine;
    // In a factory, Hermes could keep a mirror in a register, and so take its value from before a guard.
    const mayBeUnset = new Set([...this.sharing.moveMirrorsOut(top), ...this.binder.mayBeUnset]);
    this.sharing.finish(program);
    hideFromHermes(program, mayBeUnset);
    restoreVars(program);
  }
}
