// Lists a project's scripts without asking a bundler.
import { readdirSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { isCode, isInNodeModules, packageFileOf, readPackage } from '../modules/configs';
import { realPath, statIfPossible } from '../staleness/files';

/** Beside a package.json, these folders hold output or native code. */
const NOT_SOURCE = new Set(['dist', 'build', 'out', 'coverage', 'android', 'ios']);

/** Stops the search if the root is no project at all, such as a home folder. */
const MAX_FOLDERS = 10_000;

/** The folders and scripts under `root`, and under the workspace packages that it depends on. */
export function projectFilesOf(root: string): { folders: string[]; scripts: string[] } {
  const packages = new Set([root]);
  for (const folder of packages) for (const linked of linkedPackagesOf(folder)) packages.add(linked);

  const folders = new Set(packages);
  const scripts: string[] = [];
  for (const folder of folders) {
    const entries = entriesOf(folder);
    const isPackage = entries.some(({ name }) => name === 'package.json');
    for (const entry of entries) {
      const { name } = entry;
      if (name.startsWith('.') || name === 'node_modules' || (isPackage && NOT_SOURCE.has(name))) continue;
      if (entry.isFile() && isCode(name)) scripts.push(path.join(folder, name));
      else if (entry.isDirectory() && folders.size < MAX_FOLDERS) folders.add(path.join(folder, name));
    }
  }
  return { folders: [...folders], scripts };
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** A package manager installs a workspace package as a link that leads out of `node_modules`. */
function linkedPackagesOf(folder: string): string[] {
  const { dependencies, devDependencies } = readPackage(packageFileOf(folder)) as Record<string, object | undefined>;
  return Object.keys({ ...dependencies, ...devDependencies }).flatMap((name) => {
    const place = installedAt(folder, name);
    return place && !isInNodeModules(place) ? place : [];
  });
}

function installedAt(folder: string, name: string): string | undefined {
  const [place, parent] = [path.join(folder, 'node_modules', name), path.dirname(folder)];
  if (statIfPossible(place)) return realPath(place);
  return parent === folder ? undefined : installedAt(parent, name);
}
