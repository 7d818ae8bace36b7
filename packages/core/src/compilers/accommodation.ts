import type * as t from '@babel/types';
import type { Link } from '../analyse/initialisation';
import type { ScopeTree } from '../analyse/scope-tree';
import { flagFrameworkCalls } from './framework-calls';
import { holdLazyJsx, releaseLazyJsx } from './lazy-jsx';
import { MemoisedFunctions } from './memoised';
import { flagMocks } from './mocks';
import { flagLoweredClasses } from './modes';
import { keepForFastRefresh } from './react';
import { flagAssignedByJsx, flagRunes, flagRuneVariables, mendRunes } from './reactive';
import type { Toolchain } from './toolchain';
import { doubtMergedNames, guardComparisons, retainForTypes } from './types';
import { flagWorklets } from './worklets';

/** Tells the engine what the other tools will do to one file. Its methods are called in the order they stand in. */
export class Accommodation {
  memoised: MemoisedFunctions | undefined;
  private readonly guardMocks: (() => void) | undefined;
  private renameInTypes: (() => void) | undefined;

  constructor(
    private readonly program: t.Program,
    private readonly tools: Toolchain,
  ) {
    if (tools.mocks) this.guardMocks = flagMocks(program);
    if (tools.sloppyModules) flagLoweredClasses(program, tools.sloppyModules);
    if (tools.worklets) flagWorklets(program);
    if (tools.runes) flagRunes(program);
    if (tools.lazyJsx) holdLazyJsx(program, tools.lazyJsx);
  }

  onceLinked(tree: ScopeTree, links: Link[]): void {
    const { program, tools } = this;
    if (tools.runes) flagRuneVariables(program, links);
    if (tools.lazyJsx) flagAssignedByJsx(program, tools.lazyJsx);
    if (tools.fastRefresh) keepForFastRefresh(program);
    if (!tools.keepsTypes) return;
    this.renameInTypes = retainForTypes(program, tree);
    doubtMergedNames(tree, links);
  }

  onceResolved(): void {
    flagFrameworkCalls(this.program, this.tools.nuxt);
    if (this.tools.reactCompiler) this.memoised = new MemoisedFunctions(this.program);
  }

  /** Takes out what was put into the tree, whether or not anything was inlined. */
  release(): void {
    if (this.tools.lazyJsx) releaseLazyJsx(this.program);
  }

  oncePruned(): void {
    this.memoised?.removeUnused();
    this.guardMocks?.();
    if (this.tools.runes) mendRunes(this.program);
  }

  onceNamed(): void {
    this.renameInTypes?.();
    if (this.tools.keepsTypes) guardComparisons(this.program);
  }
}
