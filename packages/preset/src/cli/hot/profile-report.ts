// The part of the report on a profile: its hot calls in the whole program, packages included, whichever files are named.
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { TransformOptions } from '@babel/core';
import { currentProfile, type HotCall } from '@inline/core';
import type { Profile } from '@inline/core/profile';
import { passesOf, readIfPossible } from '@inline/core/sources';
import type { InlineFunctionsOptions } from 'babel-plugin-inline-functions';
import { readReport } from '../../adapters/metro/link/link-report';
import { hashOf } from '../../adapters/metro/stamp';
import { babelOptions, type ConfigOptions } from '../builds';
import { UsageError } from '../exit';
import { assertConfigLoads, explainFile, type Run } from '../explain-file';
import { hasMetroAdapter } from '../find-adapter';
import { startProgress } from '../progress';
import type { FileReport } from '../report';

export interface UsedProfile {
  profile: Profile;
  /** Metro uses it, on the whole bundle. */
  isLinked: boolean;
}

/** `share` is of all the calls that were recorded, from 0 to 1. */
export type SharedCall = HotCall & { share: number };

export interface HotReport {
  file: string;
  status: 'explained';
  /** How much of the profile is found in today's code, from 0 to 1. */
  matches: number;
  bytes: number;
  /** Hottest first. */
  calls: SharedCall[];
  /** The profile's files whose calls are not listed. */
  leftOut: { file: string; message: string }[];
}

export type ProfileReport = HotReport | { file: string; status: 'unbuilt' | 'stale'; message: string };

const relative = (file: string): string => path.relative(process.cwd(), file);

/** The profile that a build of the project uses. `sample` is one of its files. */
export async function findProfile(
  run: Run,
  sample = path.resolve('src/index.js'),
  options: ConfigOptions,
): Promise<UsedProfile | undefined> {
  await assertConfigLoads(run.babel, sample, options);
  const loaded = await run.babel.loadOptionsAsync(babelOptions(sample, options, {}));
  const plugins = loaded ? passesOf(loaded as TransformOptions).flat() : [];
  const ours = plugins.find(({ key }) => key === 'inline-functions');
  const found = !ours || hasMetroAdapter() ? await run.adapter() : undefined;
  const root = path.dirname(options.configFile ?? '.');
  try {
    const profile = found
      ? (found.linkedProfile ?? found.adapter.profile).current
      : ours && currentProfile((ours.options as InlineFunctionsOptions | undefined)?.profile, root);
    return profile && { profile, isLinked: !!found?.linkedProfile };
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** `explained` are the files that have been compiled already. */
export async function reportOnProfile(
  run: Run,
  { profile, isLinked }: UsedProfile,
  explained: FileReport[],
  options: ConfigOptions,
): Promise<ProfileReport> {
  const file = relative(profile.path);
  const found = isLinked ? fromLastBuild(profile) : await byCompiling(run, profile, explained, options);
  if ('status' in found) return { file, ...found };
  const { totalCalls, matchedShare } = profile.match(readIfPossible);
  const calls = found.calls
    .map((call) => ({ ...call, file: relative(call.file), share: call.count / totalCalls }))
    .sort((a, b) => b.count - a.count);
  return { file, status: 'explained', matches: matchedShare, ...found, calls };
}

type Found = Pick<HotReport, 'bytes' | 'leftOut'> & { calls: HotCall[] };

async function byCompiling(
  run: Run,
  profile: Profile,
  explained: FileReport[],
  { configFile, envName }: ConfigOptions,
): Promise<Found> {
  const found: Found = { bytes: 0, calls: [], leftOut: [] };
  const files = profile.files.filter((file) => existsSync(file));
  const progress = startProgress(process.stderr);
  for (const [index, file] of files.entries()) {
    const report =
      explained.find((each) => each.file === relative(file)) ?? (await explainFile(run, file, { configFile, envName }));
    progress.update(`Explained ${index + 1} of the profile's ${files.length} files`);
    found.calls.push(...(run.hotCalls.get(file) ?? []));
    if (report.status === 'explained') found.bytes += report.size.after - report.size.before;
    else {
      const message = 'message' in report ? report.message.split('\n')[0] : 'Your config does not inline in it.';
      found.leftOut.push({ file: report.file, message });
    }
  }
  progress.clear();
  return found;
}

function fromLastBuild(profile: Profile): Found | { status: 'unbuilt' | 'stale'; message: string } {
  const report = readReport(process.cwd());
  if (!report)
    return { status: 'unbuilt', message: 'Metro uses the profile on a whole bundle. Make a release build first.' };
  const changed =
    report.profile === profile.hash
      ? report.files.find(([file, hash]) => hashOf(readIfPossible(file)) !== hash)?.[0]
      : profile.path;
  if (changed)
    return { status: 'stale', message: `${relative(changed)} has changed since the last release build. Make another.` };
  const bundled = new Set(report.files.map(([file]) => file));
  const leftOut = profile.files
    .filter((file) => !bundled.has(file))
    .map((file) => ({ file: relative(file), message: 'It is not in the bundle.' }));
  return { bytes: report.bytes, calls: report.calls, leftOut };
}
