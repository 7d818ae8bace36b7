import type * as t from '@babel/types';
import type { Cost, Engine, Finder, OnSkip, Outcome, Policy, Site, SiteKind, Skip, Subject, Walk } from '@inline/core';
import type { Argument } from '@inline/core/ast';
import { tooEarlyForReactCompiler } from '@inline/core/steps';
import { writeTemplate, type Step } from '../loops';
import { findBindings } from './bindings';
import { findMistakenImports } from './mistaken';
import { joinSplitChains } from './split-chains';
import { findUses, type Loop, type NofnUse } from './uses';

export const PLUGIN = 'nofn';

interface LoopTarget extends Cost {
  subject: Subject;
  use: NofnUse & { form: Loop };
}

/** Hands each nofn call to the engine, with the loop that it stands for as a template. */
export class LoopFinder implements Finder, SiteKind<LoopTarget, LoopTarget> {
  /** Every nofn call counts as marked. */
  readonly policy: Policy = {
    requestFor: () => ({ by: 'mark', reports: 'warn', onSkip: this.onSkip, limits: 'hard' }),
  };
  private readonly loops = new Map<t.Node, NofnUse & { form: Loop }>();
  private readonly templates = new Map<string, string>();

  constructor(
    private readonly engine: Engine,
    private readonly onSkip: OnSkip | undefined,
  ) {}

  prepare(): boolean {
    for (const { node, source } of findMistakenImports(this.engine.program)) {
      const skip: Skip = { code: 'NOT_THE_RUNTIME', detail: source, atMost: 'warn' };
      this.engine.report.skipped({ plugin: PLUGIN, name: node.name, node }, skip, 'warn', this.onSkip);
    }
    const bindings = findBindings(this.engine);
    let uses = findUses(this.engine, bindings);
    while (this.engine.toolchain.reactCompiler && joinSplitChains(this.engine.program, uses))
      uses = findUses(this.engine, bindings);
    for (const use of uses) {
      const { form } = use;
      if (typeof form === 'string') this.leaveToRuntime(use, form);
      else this.loops.set(use.node, { ...use, form });
    }
    return bindings.size > 0;
  }

  calls(): Walk {
    return { kinds: [this] };
  }

  resolve(site: Site): LoopTarget[] {
    const use = this.loops.get(site.node);
    return use ? [{ subject: { plugin: PLUGIN, ...use }, use }] : [];
  }

  check(site: Site, target: LoopTarget): LoopTarget | Skip {
    // A call of the global `nofn` is inlined even before React Compiler, since that global does not exist at run time.
    return (!target.use.isGlobal && tooEarlyForReactCompiler(site, this.engine.toolchain)) || target;
  }

  rewrite(site: Site, [{ use }]: LoopTarget[]): Outcome {
    const args = use.form.links.flatMap(({ call }) => call.arguments as Argument[]);
    const portable = this.templateOf(use.form, false);
    const source = site.around.mode === 'strict' ? this.templateOf(use.form, true) : portable;
    return this.engine.inliner.inlineTemplate(site, source, args, source !== portable);
  }

  keep(_site: Site, [{ use }]: LoopTarget[]): void {
    this.requireRuntime(use, 'cannot become a loop here');
  }

  private templateOf(loop: Loop, strict: boolean): string {
    const steps = stepsOf(loop);
    const key = JSON.stringify([loop.kind, strict, steps]);
    if (!this.templates.has(key)) this.templates.set(key, writeTemplate(loop.kind, steps, strict));
    return this.templates.get(key)!;
  }

  private leaveToRuntime(use: NofnUse, reason: string): void {
    this.requireRuntime(use, reason);
    this.engine.report.skipped(
      { plugin: PLUGIN, ...use },
      { code: 'NOFN_RUNTIME', detail: reason },
      'warn',
      this.onSkip,
    );
  }

  private requireRuntime({ isGlobal, name, node }: NofnUse, reason: string): void {
    if (isGlobal) throw this.engine.report.error('NOFN_NEEDS_RUNTIME', name, node, reason);
  }
}

function stepsOf({ links, discarded }: Loop): Step[] {
  return links.map(({ name, call }): Step => ({
    name,
    discarded,
    argumentCount: call.arguments.length,
    spread: call.arguments.some(({ type }) => type === 'SpreadElement'),
  }));
}
