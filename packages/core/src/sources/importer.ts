import type * as t from '@babel/types';
import { isTypeOnly } from '../ast/nodes';
import type { Skip } from '../report/catalogue';
import type { Entry, Importer } from './imports';
import type { ModuleGraph } from './modules/graph';
import { hasAttributes } from './modules/record';
import type { SourceCache } from './source-cache';
import type { Resolution } from './module-host';

type Dependency = Resolution & { statement: t.ImportDeclaration | t.ExportAllDeclaration | t.ExportNamedDeclaration };

/** The imports and re-exports of `file` that lead to a source or to a missing file, in the order that they run. */
export function dependenciesOf(program: t.Program, file: string, graph: ModuleGraph): Dependency[] {
  return program.body.flatMap((statement) => {
    if (!('source' in statement) || !statement.source || isTypeOnly(statement)) return [];
    const resolution = graph.resolve(statement.source.value, file);
    const isRelevant = resolution.isSource || resolution.missing !== undefined;
    return isRelevant ? { ...resolution, statement: statement as Dependency['statement'] } : [];
  });
}

/** The `import type`s that lead to a source. A class that is only named in types may still have its methods inlined. */
export function typeDependenciesOf(program: t.Program, file: string, graph: ModuleGraph): Dependency[] {
  return program.body.flatMap((statement) => {
    if (statement.type !== 'ImportDeclaration' || statement.importKind !== 'type') return [];
    const resolution = graph.resolve(statement.source.value, file);
    return resolution.isSource ? { ...resolution, statement } : [];
  });
}

/** `stale` says why the host could keep an outdated copy, if it could. */
export function importerOf(file: string, dependencies: Dependency[], sources: SourceCache, stale?: string): Importer {
  const { graph } = sources;
  const entries: Entry[] = [];
  let firstCycle: Skip | undefined;
  for (const { statement, file: target, unwatched } of dependencies) {
    const leadsBack = target !== undefined && !isTypeOnly(statement) && graph.mayRun(target, file);
    const cycle: Skip | undefined = leadsBack
      ? { code: 'IMPORT_CYCLE', detail: target, atMost: graph.runs(target, file) ? undefined : 'warn' }
      : undefined;

    const risk =
      stale ??
      (unwatched && `${unwatched} decides what "${statement.source!.value}" means. Add it to the option "sources".`);
    if (statement.type === 'ImportDeclaration' && !hasAttributes(statement)) {
      const obstacle: Skip | undefined = risk ? { code: 'STALE_HOST', detail: risk } : cycle;
      entries.push({ declaration: statement, file: target, obstacle, earlyObstacle: firstCycle ?? cycle });
    }
    firstCycle ??= cycle;
  }
  return { file, sources, entries, onCycle: firstCycle !== undefined };
}
