import type * as t from '@babel/types';
import type { Link } from '../analyse/initialisation';
import type { ScopeTree } from '../analyse/scope-tree';
import { flagFrameworkCalls } from './framework-calls';
import { wrapLazyJsx, unwrapLazyJsx } from './lazy-jsx';
import { MemoisedFunctions } from './memoised';
import { flagMocks } from './mocks';
import { flagLoweredClasses } from './modes';
import { keepForFastRefresh } from './react';
import { flagAssignedByJsx, flagRunes, flagRuneVariables, useDerivedBy } from './reactive';
import type { Toolchain } from './toolchain';
import { flagMergedNames, parenthesiseComparisons, retainForTypes } from './types';
import { flagWorklets } from './worklets';

/** Adapts one file's run to the other tools of its build. The engine calls the methods in the order written here. */
export class ToolchainHooks {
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
    if (tools.lazyJsx) wrapLazyJsx(program, tools.lazyJsx);
  }

  afterLinking(tree: ScopeTree, links: Link[]): void {
    const { program, tools } = this;
    if (tools.runes) flagRuneVariables(program, links);
    if (tools.lazyJsx) flagAssignedByJsx(program, tools.lazyJsx);
    if (tools.fastRefresh) keepForFastRefresh(program);
    if (tools.keepsTypes) this.renameInTypes = retainForTypes(program, tree);
    flagMergedNames(tree, links);
  }

  afterResolving(): void {
    flagFrameworkCalls(this.program, this.tools.nuxt);
    if (this.tools.reactCompiler) this.memoised = new MemoisedFunctions(this.program);
  }

  /** Removes the wrappers that the constructor added. Runs whether or not anything was inlined. */
  restore(): void {
    if (this.tools.lazyJsx) unwrapLazyJsx(this.program);
  }

  afterRemovingUnused(): void {
    this.memoised?.removeUnused();
    this.guardMocks?.();
    if (this.tools.runes) useDerivedBy(this.program);
  }

  afterNaming(): void {
    this.renameInTypes?.();
    if (this.tools.keepsTypes) parenthesiseComparisons(this.program);
  }
}
