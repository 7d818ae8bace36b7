// With `sideEffects` in its package.json, a bundler drops a module, effects and all, when none of its exports is used.
import path from 'node:path';
import { currentVersion } from '../staleness/files';
import { isCode, isInNodeModules, packageFileOf, readPackage } from './configs';
import { requestsIn } from './scan-imports';
import { createResolve, isRelative } from './resolve';

export type Dropping = 'never' | 'maybe' | 'surely';

const ASSETS = /\.(s?css|sass|less|styl|svg|json)$/;

/** Whether `sideEffects` in a package.json lets a bundler drop the package's code. */
export function droppingIn(manifest: string | undefined): Dropping {
  const { sideEffects = true } = readPackage(manifest);
  const listsOnlyAssets = Array.isArray(sideEffects) && sideEffects.every((pattern) => ASSETS.test(String(pattern)));
  return sideEffects === true ? 'never' : !sideEffects || listsOnlyAssets ? 'surely' : 'maybe';
}

/** Whether an import may lead to a module with the flag. Slow: it reads all the project's files on the way. */
export function leadsToFlaggedModule(specifier: string, importer: string): boolean {
  const resolve = createResolve();
  const isFlagged = (file: string): boolean => {
    const manifest = packageFileOf(path.dirname(file));
    const { dependencies = {} } = isInNodeModules(file) ? readPackage(manifest) : {};
    // A package's dependencies are not followed, so any of them is assumed to have the flag.
    return droppingIn(manifest) !== 'never' || Object.keys(dependencies as object).length > 0;
  };
  const seen = new Set<string>();
  const leads = (request: string, from: string): boolean => {
    const { file } = resolve(request, from);
    // An unresolved path or alias is assumed to lead into the importer's own package.
    if (!file) return (isRelative(request) || /^[@~#$]\/?/.test(request)) && isFlagged(from);
    if (seen.size === seen.add(file).size || !isCode(file)) return false;
    const text = isInNodeModules(file) ? '' : (currentVersion(file)?.text ?? '');
    return isFlagged(file) || requestsIn(text).some((next) => leads(next.specifier, file));
  };
  return leads(specifier, importer);
}
