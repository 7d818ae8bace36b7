import { currentVersion } from './freshness/files';
import type { Listing } from './freshness/listing';
import { isCode, isInNodeModules } from './modules/configs';
import { requestsIn, requiresIn } from './modules/outline';
import { createResolve } from './modules/resolve';
import type { Resolution, Territory } from './territory';

/** The territory of the option `sources`, with our own resolver. */
export function listedTerritory({ sources, configs }: Listing): Territory {
  const find = createResolve();
  const resolve = (specifier: string, from: string): Resolution => {
    const found = find(specifier, from);
    const { file, missing } = found;
    if (!file || !sources.has(file)) return { file, missing, isSource: false };
    return {
      file,
      isSource: true,
      rival: found.rival(),
      unwatched: found.configs.find((config) => !configs.has(config)),
    };
  };
  const leadsTo = (file: string, importer: string, followsRequire = false): boolean => {
    const reached = new Set([file]);
    for (const next of reached) {
      const text = isCode(next) && !isInNodeModules(next) ? currentVersion(next)?.text : undefined;
      const imported = requestsIn(text ?? '').map(({ specifier }) => specifier);
      for (const specifier of [...imported, ...(followsRequire ? requiresIn(text ?? '') : [])])
        reached.add(find(specifier, next).file ?? file);
      if (reached.has(importer)) return true;
    }
    return false;
  };
  return { resolve, leadsTo, versionOf: currentVersion };
}
