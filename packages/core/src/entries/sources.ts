// The other files that may be inlined from, and how they are found.
export { moduleKindOf, namesDeclaredBy } from '../analyse/program-kind';
export { isOurs, OUR_PLUGINS, passesOf } from '../babel/other-plugins';
export { currentVersion, readIfPossible, realPath, stampOf, type FileVersion } from '../sources/freshness/files';
export { listSources } from '../sources/freshness/source-list';
export { watchers, type Watcher } from '../sources/freshness/watchers';
export { Imports, isCycle, type Foreign, type Imported, type Way } from '../sources/imports';
export type { ReadySource } from '../sources/compiled-source';
export {
  isCode,
  isInNodeModules,
  isTypeScript,
  packageFileOf,
  packagesUsedIn,
  readPackage,
} from '../sources/modules/configs';
export { followImport } from '../sources/modules/follow-export';
export { ModuleGraph } from '../sources/modules/graph';
export { requestsIn, requiresIn, type Request } from '../sources/modules/scan-imports';
export { DEFAULT_LOCAL, type Import } from '../sources/modules/record';
export { createResolve, isRelative, relativeSpecifier } from '../sources/modules/resolve';
export { namesIn } from '../sources/modules/ambiguity';
export { scanKind, type ScannedKind } from '../sources/modules/scan-kind';
export { BROUGHT } from '../sources/paste/linker';
export { NewImports } from '../sources/paste/new-imports';
export { specifierFor } from '../sources/paste/specifiers';
export { BUNDLER, isPending, type Bundler, type Pending, type Resolution, type Territory } from '../sources/territory';
