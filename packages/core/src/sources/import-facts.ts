import type { ImportFacts } from '../compilers/uses/use-graph';
import type { Engine } from '../engine';
import { realPath } from './staleness/files';
import type { Imports } from './imports';
import { leadsToFlaggedModule } from './modules/side-effects-flag';
import type { ModuleHost } from './module-host';

/** The rule of import-uses.ts, in the form that the engine takes. An import that leads to no source is never removed. */
export function importFactsOf(
  engine: Engine,
  imports: Imports | undefined,
  host: ModuleHost | undefined,
  runtimes: string[] = [],
): ImportFacts {
  const { filename, toolchain, onImportCycle } = engine;
  const mayBeDropped = (specifier: string, from: string): boolean => {
    const file = host?.mayDropUnused && host.resolve(specifier, from).file;
    if (file && host.mayDropUnused!(file)) return true;
    return imports?.importer.sources.graph.leadsToFlagged(specifier, from) ?? leadsToFlaggedModule(specifier, from);
  };
  return {
    runtimes,
    mayRemove: (variable) => imports?.needOf(variable) === 'nothing',
    needsUse: (variable, specifier) =>
      !toolchain.metro &&
      !imports?.isSideEffectFree(variable) &&
      (imports?.needOf(variable) === 'use' || (!!filename && mayBeDropped(specifier, realPath(filename)))),
    isSafeToRead: (variable) => imports?.needOf(variable) === 'read' && !onImportCycle,
  };
}
