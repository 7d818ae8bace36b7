// Babel is not told which bundler or platform it builds for. So nothing is inlined through a specifier that could
// resolve to two different files, and this file finds the second one.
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

/** The options that other bundlers may resolve with: each main field, and each condition in the packages around `folders`. */
export function otherResolverOptions(folders: string[]): ResolveOptionsOptionalFS[] {
  const branches = new Map<string, string[]>();
  const collect = (target: unknown, conditions: string[]): void => {
    if (typeof target !== 'object' || target === null) return void branches.set(conditions.join(), conditions);
    for (const [key, inner] of Object.entries(target)) {
      if (!/^typ(es|ings)/.test(key)) collect(inner, /^[.#\d]/.test(key) ? conditions : [...conditions, key]);
    }
  };
  for (const folder of folders) {
    // Read the outer package.json files too, since the nearest may only say `"type": "module"`.
    for (let file = packageFileOf(folder); file; file = outerPackage(file)) {
      const { exports, imports } = readPackage(file);
      collect([exports, imports], []);
    }
  }
  // Every resolver also has one of the conditions `import` and `require`.
  const conditions = [...branches.values()].flatMap((names) => ['import', 'require'].map((kind) => [...names, kind]));
  return [...BY_FIELDS, ...conditions.map((conditionNames) => ({ conditionNames }))];
}

/** Whether the package around `folder` swaps files, as in `"browser": { "./k.js": "./k.web.js" }`. */
export function remapsFiles(folder: string): boolean {
  const { browser, 'react-native': native } = readPackage(packageFileOf(folder));
  return typeof browser === 'object' || typeof native === 'object';
}

function outerPackage(file: string): string | undefined {
  const outside = path.dirname(path.dirname(file));
  return outside === path.dirname(file) ? undefined : packageFileOf(outside);
}

/**
 * Finds a file that a bundler may pick instead: `k.ios.js` or `k.ts` beside `k.js`, or `k.ios.js` beside `k/index.js`.
 * If the specifier names the file in full, only `moduleSuffixes` count.
 */
export function variantOf(file: string, specifier: string, moduleSuffixes: readonly string[]): string | undefined {
  const { dir, name, base } = path.parse(file);
  const isExact = path.basename(specifier) === base;
  if (isExact && moduleSuffixes.length === 0) return undefined;
  const suffixes = isExact ? moduleSuffixes : ['', ...PLATFORM_SUFFIXES, ...moduleSuffixes];
  const stems = [path.join(dir, name), ...(name === 'index' && !/index(\.\w+)?$/.test(specifier) ? [dir] : [])];
  return stems
    .flatMap((stem) => {
      const variants = new Set(suffixes.map((suffix) => path.basename(stem) + suffix));
      const isVariant = (each: string): boolean => EXTENSION.test(each) && variants.has(each.replace(EXTENSION, ''));
      return namesIn(path.dirname(stem))
        .filter(isVariant)
        .map((each) => path.join(path.dirname(stem), each));
    })
    .find((variant) => variant !== file);
}

export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
