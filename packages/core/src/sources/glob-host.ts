import type { Profile } from '../profile/profile';
import { cached } from './cached';
import { currentVersion, type FileVersion } from './staleness/files';
import type { SourceList } from './staleness/source-list';
import { isCode, isInNodeModules } from './modules/configs';
import { createResolve, type Found } from './modules/resolve';
import { requestsIn, requiresIn } from './modules/scan-imports';
import type { Resolution, ModuleHost } from './module-host';
import type { ReachedModule } from './project/flatten-reach';
import { reachedByProfile } from './project/profile-reach';

/** Answers without a bundler: the sources are those that the option `sources` matches, and the resolver is our own. */
export function createGlobHost(list: SourceList, profile: Profile | undefined): ModuleHost {
  const { sources, configs } = list;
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
  return { resolve, leadsTo, versionOf: currentVersion, flattenedFrom: (file) => reachedIn(list, profile, file) };
}

/** What reaches a source from other files: a `@flatten`, or else the profile. */
export function reachedIn(
  { sources, flattened }: SourceList,
  profile: Profile | undefined,
  file: string,
): ReachedModule | undefined {
  const reached = flattened.get(file) ?? (sources.has(file) ? reachedByProfile(profile, file) : undefined);
  // Babel only watches the sources, so any other file could come to close a cycle unseen.
  return reached?.hot && !reached.loads?.every((each) => sources.has(each))
    ? { ...reached, loads: undefined }
    : reached;
}
