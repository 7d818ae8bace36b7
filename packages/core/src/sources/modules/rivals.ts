// Babel is not told what it builds for, so a specifier has to mean one file to every bundler, on every platform.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import type { ResolveOptionsOptionalFS } from 'enhanced-resolve';
import { packageFileOf, readPackage } from './configs';

const BY_FIELDS: ResolveOptionsOptionalFS[] = [
  { mainFields: ['main'] },
  { mainFields: ['browser', 'module', 'main'], aliasFields: ['browser'] },
  { mainFields: ['react-native', 'browser', 'main'], aliasFields: ['react-native', 'browser'] },
];

const PLATFORM_SUFFIXES =
  'ios android native web windows win32 macos tvos visionos tv ios.tv android.tv harmony kepler electron'
    .split(' ')
    .map((platform) => `.${platform}`);
const EXTENSION = /\.([cm]?[jt]s|[jt]sx|json)$/;

/** The resolver options that could lead elsewhere: each field, and each branch of the packages around `folders`. */
export function otherSetUps(folders: string[]): ResolveOptionsOptionalFS[] {
  const branches = new Map<string, string[]>();
  const collect = (target: unknown, conditions: string[]): void => {
    if (typeof target !== 'object' || target === null) return void branches.set(conditions.join(), conditions);
    for (const [key, inner] of Object.entries(target)) {
      if (!/^typ(es|ings)/.test(key)) collect(inner, /^[.#\d]/.test(key) ? conditions : [...conditions, key]);
    }
  };
  for (const folder of folders) {
    // The nearest may only say `"type": "module"`.
    for (let file = packageFileOf(folder); file; file = outerPackage(file)) {
      const { exports, imports } = readPackage(file);
      collect([exports, imports], []);
    }
  }
  // With no condition of its own, a branch is still taken by an import or by a `require`.
  const conditions = [...branches.values()].flatMap((names) => ['import', 'require'].map((kind) => [...names, kind]));
  return [...BY_FIELDS, ...conditions.map((conditionNames) => ({ conditionNames }))];
}

function outerPackage(file: string): string | undefined {
  const outside = path.dirname(path.dirname(file));
  return outside === path.dirname(file) ? undefined : packageFileOf(outside);
}

/** `k.ios.js` or `k.ts` beside `k.js`, or `k.ios.js` beside `k/index.js`, unless the specifier names the very file. */
export function twinOf(file: string, specifier: string, moduleSuffixes: readonly string[]): string | undefined {
  const { dir, name, base } = path.parse(file);
  const isExact = path.basename(specifier) === base;
  if (isExact && moduleSuffixes.length === 0) return undefined;
  const suffixes = isExact ? moduleSuffixes : ['', ...PLATFORM_SUFFIXES, ...moduleSuffixes];
  const stems = [path.join(dir, name), ...(name === 'index' && !/index(\.\w+)?$/.test(specifier) ? [dir] : [])];
  return stems
    .flatMap((stem) => {
      const twins = new Set(suffixes.map((suffix) => path.basename(stem) + suffix));
      const isTwin = (each: string): boolean => EXTENSION.test(each) && twins.has(each.replace(EXTENSION, ''));
      return namesIn(path.dirname(stem))
        .filter(isTwin)
        .map((each) => path.join(path.dirname(stem), each));
    })
    .find((twin) => twin !== file);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
