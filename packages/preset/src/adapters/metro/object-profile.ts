// Under Metro a profile is used by the link step, which removes no instances: by then, classes may have been lowered.
// So the part of it that has the project's own short-lived objects is used beforehand, on each file, as other hosts do.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { BabelFile, PluginItem } from '@babel/core';
import type { InliningMetadata } from '@inline/core';
import {
  formatCounts,
  LEAST_SHARE_OF_CALLS,
  moveCounts,
  parseCounts,
  Profile,
  SourceLines,
  splitTarget,
  type SiteCounts,
} from '@inline/core/profile';
import { readIfPossible } from '@inline/core/sources';
import { isOwnScript } from '../modules';
import { ProjectProfile } from '../project-profile';

/** The hot `new`s of the project's own classes, and the calls into the files of those. Undefined if there are none. */
export function objectsIn(profile: Profile | undefined): Profile | undefined {
  if (!profile) return undefined;
  const absolute = (name: string): string => path.resolve(path.dirname(profile.path), name);
  const textOf = (name: string): string | undefined =>
    isOwnScript(absolute(name)) ? readIfPossible(absolute(name)) : undefined;
  const recorded = parseCounts(readFileSync(profile.path, 'utf8'), profile.path);
  const counts = moveCounts(
    recorded,
    textOf,
    [...recorded.files.keys()].filter((name) => isOwnScript(absolute(name))),
  );
  const filesReached = ({ targets }: SiteCounts): string[] => [...targets.keys()].map((each) => splitTarget(each)[0]);

  const classFiles = new Set<string>();
  for (const [name, { calls }] of counts.files) {
    const lines = new SourceLines(textOf(name));
    for (const [position, site] of calls)
      if (site.count > counts.totalCalls * LEAST_SHARE_OF_CALLS && /^new\b/.test(lines.textFrom(position)))
        for (const file of filesReached(site)) if (isOwnScript(absolute(file))) classFiles.add(file);
  }
  const reachesClass = (site: SiteCounts): boolean => filesReached(site).some((file) => classFiles.has(file));
  for (const [name, { calls }] of counts.files) {
    if (!classFiles.has(name) && ![...calls.values()].some(reachesClass)) counts.files.delete(name);
    // A function of the same file may be all that keeps an object alive.
    const isKept = ([file]: string[]): boolean => file === name || classFiles.has(file);
    for (const [position, { targets }] of calls) {
      for (const target of targets.keys()) if (!isKept(splitTarget(target))) targets.delete(target);
      if (targets.size === 0) calls.delete(position);
    }
  }
  return classFiles.size > 0 ? new Profile(profile.path, formatCounts(counts)) : undefined;
}

/** For the adapter of a worker. The plugins get it from there, and not from their option. */
export class ObjectProfile extends ProjectProfile {
  constructor(
    private readonly objects: Profile | undefined,
    root: string,
  ) {
    super(false, () => root);
  }

  override get current(): Profile | undefined {
    return this.objects;
  }

  override get forPlugin(): false {
    return false;
  }
}

/** A Babel plugin that calls `found` with the positions of the `new`s that the engine has replaced. */
export function notingReplaced(found: (positions: string[]) => void): PluginItem {
  const post = ({ metadata }: BabelFile): void => {
    const { inlining = [] } = metadata as Partial<InliningMetadata>;
    const replaced = inlining.filter(({ status, name }) => status === 'inlined' && name.startsWith('new '));
    found(replaced.map(({ line, column }) => `${line}:${column}`));
  };
  return { name: 'inline-replaced', post, visitor: {} };
}
