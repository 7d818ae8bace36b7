// What the link step did. It needs Metro's whole graph, so `explain` cannot repeat it, and reads this from disk.
import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { HotCall } from '@inline/core';
import type { Profile } from '@inline/core/profile';
import { readIfPossible } from '@inline/core/sources';
import { version } from '../../../../../../package.json';
import { NO_COUNTS, type Counts } from '../../summary/counts';
import { hashOf } from '../stamp';
import type { Graph } from './graph';

export interface LinkReport {
  version: string;
  /** Its hash. */
  profile: string;
  /** The profile's files that were in the bundle. */
  files: [file: string, hash: string][];
  calls: HotCall[];
  /** What the bundle grew by, without comments and spaces. */
  bytes: number;
}

const reportIn = (root: string): string => path.join(root, 'node_modules/.cache/babel-preset-inline/metro-link.json');

export function reportOn(
  { dependencies }: Graph,
  profile: Profile,
  { calls, bytes }: Pick<LinkReport, 'calls' | 'bytes'>,
): LinkReport {
  const modules = profile.files.flatMap((file) => dependencies.get(file) ?? []);
  return {
    version,
    profile: profile.hash,
    files: modules.map((module) => [module.path, hashOf(module.getSource().toString())]),
    calls: calls.map(({ file, line, column, name, count }, at) =>
      dependencies.get(file)?.output[0].data.inlineReplaced?.includes(`${line}:${column}`)
        ? { file, line, column, name, count, status: 'inlined', guarded: true }
        : calls[at],
    ),
    bytes,
  };
}

export function countsOf({ calls, bytes }: LinkReport): Counts {
  const inlined = calls.filter(({ status }) => status === 'inlined');
  return { ...NO_COUNTS, calls: inlined.length, guarded: inlined.filter(({ guarded }) => guarded).length, bytes };
}

export function saveReport(root: string, report: LinkReport): void {
  const file = reportIn(root);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    // Builds for two platforms may end at once.
    writeFileSync(`${file}.${process.pid}`, JSON.stringify(report));
    renameSync(`${file}.${process.pid}`, file);
  } catch {
    // A folder that cannot be written must not fail the build.
  }
}

/** Undefined if there is none that this version wrote. */
export function readReport(root: string): LinkReport | undefined {
  try {
    const report = JSON.parse(readIfPossible(reportIn(root)) ?? '') as LinkReport;
    return report.version === version ? report : undefined;
  } catch {
    return undefined;
  }
}
