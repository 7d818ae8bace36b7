import type { ImportFacts } from '../compilers/uses/use-graph';
import type { Engine } from '../engine';
import { realPath } from './freshness/files';
import type { Imports } from './imports';
import { leadsToFlaggedModule } from './modules/side-effects-flag';
import type { Territory } from './territory';

/** The rule of import-uses.ts, in the form that the engine takes. An import that leads to no source is never removed. */
export function importFactsOf(
  engine: Engine,
  imports: Imports | undefined,
  territory: Territory | undefined,
  runtimes: string[] = [],
): ImportFacts {
  const { filename, toolchain, onImportCycle } = engine;
  const mayBeDropped = (specifier: string, from: string): boolean => {
    const file = territory?.mayDropUnused && territory.resolve(specifier, from).file;
    if (file && territory.mayDropUnused!(file)) return true;
    return imports?.importer.library.graph.leadsToFlagged(specifier, from) ?? leadsToFlaggedModule(specifier, from);
  };
  return {
    runtimes,
    mayGo: (variable) => imports?.needOf(variable) === 'nothing',
    needsUse: (variable, specifier) =>
      !toolchain.metro &&
      !imports?.isQuiet(variable) &&
      (imports?.needOf(variable) === 'use' || (!!filename && mayBeDropped(specifier, realPath(filename)))),
    isSafeToRead: (variable) => imports?.needOf(variable) === 'read' && !onImportCycle,
  };
}
