import { statSync } from 'node:fs';
import path from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';

const SOURCE = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const DECLARATION = /\.d\.[cm]?ts$/;

export interface Found {
  /** Absolute paths, each once, in the order asked for. */
  files: string[];
  unmatched: { pattern: string; message: string }[];
}

export function findFiles(patterns: string[]): Found {
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  const excluded = new Set(sourcesMatching(exclusions));
  const files = new Set<string>();
  const unmatched: Found['unmatched'] = [];

  for (const pattern of patterns.filter((each) => !each.startsWith('!'))) {
    const matches = expand(pattern);
    if (typeof matches === 'string') unmatched.push({ pattern, message: matches });
    else for (const file of matches) if (!excluded.has(file)) files.add(file);
  }
  return { files: [...files], unmatched };
}

/** The files that a pattern names, or why there are none. */
function expand(pattern: string): string[] | string {
  // A path that exists is never a glob: pages/[id].js is a file.
  const kind = kindOf(pattern);
  if (kind === 'file') return [path.resolve(pattern)];
  if (kind === 'missing' && !isDynamicPattern(pattern)) return 'No such file or folder.';

  const files = kind === 'folder' ? sourcesMatching(['**'], path.resolve(pattern)) : sourcesMatching([pattern]);
  return files.length > 0 ? files : 'No JavaScript or TypeScript file matches.';
}

function kindOf(name: string): 'file' | 'folder' | 'missing' {
  try {
    return statSync(name).isDirectory() ? 'folder' : 'file';
  } catch {
    return 'missing';
  }
}

function sourcesMatching(globs: string[], cwd = process.cwd()): string[] {
  const ignore = globs.some((glob) => glob.includes('node_modules')) ? [] : ['**/node_modules/**'];
  return globSync(globs, { cwd, ignore, absolute: true })
    .filter((file) => SOURCE.test(file) && !DECLARATION.test(file))
    .map((file) => path.resolve(file))
    .sort();
}
