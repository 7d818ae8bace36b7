import { cached } from './cached';
import { currentVersion, type FileVersion } from './staleness/files';
import type { SourceList } from './staleness/source-list';
import { isCode, isInNodeModules } from './modules/configs';
import { createResolve, type Found } from './modules/resolve';
import { requestsIn, requiresIn } from './modules/scan-imports';
import type { Resolution, ModuleHost } from './module-host';

/** Answers without a bundler: the sources are those that the option `sources` matches, and the resolver is our own. */
export function createGlobHost({ sources, configs, flattened }: SourceList): ModuleHost {
  const find = createResolve();
  const resolutions = new Map<Found, Resolution>();
  const scans = new WeakMap<FileVersion, { imported: string[]; required: string[] }>();

  const resolve = (specifier: string, from: string): Resolution => {
    const found = find(specifier, from);
    return cached(resolutions, found, () => {
      const { file, missing } = found;
      if (!file || !sources.has(file)) return { file, missing, isSource: false };
      const unwatched = found.configs.find((config) => !configs.has(config));
      return { file, isSource: true, alternative: found.findAlternative(), unwatched };
    });
  };

  const filesLoadedBy = (file: string, followsRequire: boolean): string[] => {
    const version = isCode(file) && !isInNodeModules(file) ? currentVersion(file) : undefined;
    if (!version) return [];
    const fileOf = (specifier: string) => find(specifier, file).file ?? [];
    const { imported, required } = cached(scans, version, () => ({
      imported: requestsIn(version.text).flatMap(({ specifier }) => fileOf(specifier)),
      required: requiresIn(version.text),
    }));
    return followsRequire ? [...imported, ...required.flatMap(fileOf)] : imported;
  };

  const leadsTo = (file: string, importer: string, followsRequire = false): boolean => {
    const reached = new Set([file]);
    for (const next of reached) {
      for (const loaded of filesLoadedBy(next, followsRequire)) reached.add(loaded);
      if (reached.has(importer)) return true;
    }
    return false;
  };
  return { resolve, leadsTo, versionOf: currentVersion, flattenedFrom: (file) => flattened.get(file) };
}
