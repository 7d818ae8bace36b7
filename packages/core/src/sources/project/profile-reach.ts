// A module that a hot call of another file reaches hands over what it would to a `@flatten`, but only its hot part.
import path from 'node:path';
import type { Profile } from '../../profile/profile';
import { currentVersion } from '../staleness/files';
import { ImportWalk, type ReachedModule } from './flatten-reach';

/** It depends on the profile, on the module and on what that loads. The callers' texts can only cost speed. */
export function reachedByProfile(profile: Profile | undefined, file: string): ReachedModule | undefined {
  const callers = [...(profile?.acrossFiles.callees.get(file)?.callers ?? [])];
  if (!profile || callers.length === 0) return undefined;
  const walk = new ImportWalk();
  return {
    ...walk.describe(file, path.dirname(profile.path), walk.alternativesIn([file, ...callers])),
    hot: profile.hotFunctionsIn(file, currentVersion(file)?.text),
  };
}
