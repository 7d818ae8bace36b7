import type { Variable } from '../ast/variable';
import type { ConstantValues } from '../constants/values';
import type { Engine } from '../engine';
import type { Imports } from './imports';
import type { Origin, Request } from './modules/follow-export';
import type { ModuleGraph, Source } from './modules/graph';
import type { Import, ModuleRecord } from './modules/record';

/** A source that has been through the plugins, as it is once it has run. Every importer shares it, so none changes it. */
export interface ReadySource {
  readonly source: Source;
  readonly engine: Engine;
  /** Of the compiled module, whose imports may differ from those that it was written with. */
  readonly record: ModuleRecord;
  readonly values: ConstantValues;
  readonly imports: Imports;
  /** Running its own statements does nothing but define things. */
  readonly isInert: boolean;
}

/** What an importer asks of the sources. */
export interface Library {
  readonly graph: ModuleGraph;
  /** An import that has no use left stays, since the host would no longer watch its file. */
  readonly keepsImports: boolean;
  follow(via: Request, name: Import['name']): Origin;
  /** An error if the plugins reject the source. */
  ready(source: Source): ReadySource | Error;
  /** Whether nothing, not even a host's guard, can tell when or whether the source `file` and its imports have run. */
  isSideEffectFree(file: string): boolean;
  /** True the first time only, so that a build gives each general warning once. */
  isNews(warning: string): boolean;
}

export function exportedVariable({ record, engine }: ReadySource, name: string): Variable | undefined {
  const local = record.exports.get(name);
  return typeof local === 'string' ? engine.resolution.topLevel.get(local) : undefined;
}
