import type * as t from '@babel/types';
import { isSkip, type Engine, type Finder, type OnSkip, type Site, type Skip } from '@inline/core';
import type { Argument } from '@inline/core/ast';
import { tooEarlyForReactCompiler } from '@inline/core/steps';
import { asyncLoop, chainLoop, directLoop, type Step } from '../loops';
import { findBindings } from './bindings';
import { findMistakenImports } from './mistaken';
import { joinSplitChains } from './split-chains';
import { findUses, type Loop, type Use } from './uses';

export const PLUGIN = 'nofn';

/** Hands each nofn call to the engine, with the loop that it stands for as a template. */
export class LoopFinder implements Finder {
  private readonly loops = new Map<t.Node, Use & { form: Loop }>();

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
      if (typeof form === 'string') this.leave(use, { code: 'NOFN_RUNTIME', detail: form }, form);
      else this.loops.set(use.node, { ...use, form });
    }
    return bindings.size > 0;
  }

  visit(site: Site): t.Expression | undefined {
    const use = this.loops.get(site.node);
    if (!use) return undefined;
    // The global cannot stay.
    const early = !use.isGlobal && tooEarlyForReactCompiler(site, this.engine.toolchain);
    if (early) return this.leave(use, early, 'cannot become a loop here');
    const args = use.form.links.flatMap(({ call }) => call.arguments as Argument[]);
    const portable = templateOf(use.form, false);
    const source = site.around.mode === 'strict' ? templateOf(use.form, true) : portable;
    const outcome = this.engine.inliner.inlineTemplate(site, source, args, source !== portable);
    if (isSkip(outcome)) return this.leave(use, outcome, 'cannot become a loop here');
    this.engine.report.inlined({ plugin: PLUGIN, ...use });
    return outcome;
  }

  private leave(use: Use, skip: Skip, reason: string): undefined {
    if (use.isGlobal) throw this.engine.report.error('NOFN_NEEDS_RUNTIME', use.name, use.node, reason);
    this.engine.report.skipped({ plugin: PLUGIN, ...use }, skip, 'warn', this.onSkip);
    return undefined;
  }
}

function templateOf({ kind, links, discarded }: Loop, strict: boolean): string {
  const steps = links.map(({ name, call }): Step => ({
    name,
    discarded,
    argumentCount: call.arguments.length,
    spread: call.arguments.some(({ type }) => type === 'SpreadElement'),
  }));
  return kind === 'chain' ? chainLoop(steps, strict) : (kind === 'async' ? asyncLoop : directLoop)(steps[0], strict);
}
