// The other files that may be inlined from, and how they are found.
export { moduleKindOf, namesDeclaredBy } from '../analyse/program-kind';
export { isOurs, passesOf } from '../babel/other-plugins';
export { currentVersion, readIfPossible, realPath, stampOf, type FileVersion } from '../sources/staleness/files';
export { listSources } from '../sources/staleness/source-list';
export { watchers, type Watcher } from '../sources/staleness/watchers';
export { Imports, isCycle, type Foreign, type Imported, type ResolvedImport } from '../sources/imports';
export { cached } from '../sources/cached';
export type { CompiledSource } from '../sources/compiled-source';
export {
  isCode,
  isInNodeModules,
  isTypeScript,
  packageFileOf,
  packagesUsedIn,
  readPackage,
} from '../sources/modules/configs';
export { followImport } from '../sources/modules/follow-export';
export { followType, type TypeExport } from '../sources/modules/follow-type';
export { typeRecordOf } from '../sources/modules/type-record';
export { ModuleGraph, type Source } from '../sources/modules/graph';
export { requestsIn, requiresIn, type Request } from '../sources/modules/scan-imports';
export { bindingsOf, mayBeCalled, WHOLE_MODULE } from '../sources/modules/import-clauses';
export { wordPattern } from '../sources/modules/word-pattern';
export {
  flattenReachOf,
  projectAround,
  wasSearched,
  type FlattenReach,
  type ReachedModule,
} from '../sources/project/flatten-reach';
export { reachedByProfile } from '../sources/project/profile-reach';
export { DEFAULT_LOCAL, type Import } from '../sources/modules/record';
export { createResolve, isRelative, relativeSpecifier } from '../sources/modules/resolve';
export { namesIn } from '../sources/modules/ambiguity';
export { scanKind, type ScannedKind } from '../sources/modules/scan-kind';
export { UNRESOLVED_IN_SOURCE, type LinkPrivate } from '../sources/paste/linker';
export { NewImports } from '../sources/paste/new-imports';
export { specifierFor } from '../sources/paste/specifiers';
export {
  BUNDLER,
  isPending,
  type Bundler,
  type Pending,
  type Resolution,
  type ModuleHost,
} from '../sources/module-host';
