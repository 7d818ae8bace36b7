// Metro turns each read of an import into a call of `require`, plus a getter for each barrel on the way.
// These passes make such reads cheaper. They run after all inlining, and before the new imports are written.
import type { CrossFile } from '@inline/core';
import { bypassBarrels } from './bypass-barrels';
import { cacheImports, KEPT_READ } from './cache-imports';

/** Without `auto`, only the reads that inlining itself has left behind are touched. */
export function optimiseImports({ imports, linker }: CrossFile, auto: boolean): void {
  const { metro, fastRefresh, reactCompilerFollows } = imports.engine.toolchain;
  // Bypassing barrels helps under any bundler, not just Metro, since the barrel then need not be loaded.
  if (auto) bypassBarrels(imports, linker.added);
  if (metro && !fastRefresh && !reactCompilerFollows)
    cacheImports(imports, (node) => (auto || KEPT_READ.of(node) ? linker.find(node) : undefined));
}
