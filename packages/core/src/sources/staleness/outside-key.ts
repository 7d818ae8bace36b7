import path from 'node:path';
import { version } from '../../../../../package.json';
import { inlineMode } from '../../mode';
import { hashOfProfile, Profile, PROFILE_FILE, readProfile } from '../../profile/profile';
import { cached } from '../cached';
import { currentVersion, realPath, type FileVersion } from './files';

/** The option `profile`: another file than the usual one, or none. */
export type ProfileOption = string | false | undefined;

/** Where a project's profile is, or would be. Its paths start from its folder, and are compared with real paths. */
export function profilePath(option: ProfileOption, root: string): string {
  const file = path.resolve(root, option || PROFILE_FILE);
  return path.join(realPath(path.dirname(file)), path.basename(file));
}

const profiles = new WeakMap<FileVersion, Profile>();
const hashes = new WeakMap<FileVersion, string>();

function versionOf(option: ProfileOption, root: string): FileVersion | undefined {
  // The playground has no files.
  const isUsed = option !== false && inlineMode() === 'on' && !!process.versions.node;
  return !isUsed ? undefined : currentVersion(path.resolve(root, option || PROFILE_FILE));
}

/** The profile that a build uses now. Only a file that the option names has to be there. */
export function currentProfile(option: ProfileOption, root: string): Profile | undefined {
  const current = versionOf(option, root);
  if (current) return cached(profiles, current, () => new Profile(profilePath(option, root), current.text));
  return option && inlineMode() === 'on' ? readProfile(profilePath(option, root)) : undefined;
}

/**
 * All that can change the output for the same options and source files. Every cache key holds this. A host that asks
 * before it has read our options gets the key for the profile in the working directory.
 */
export function outsideKey(profile?: ProfileOption, root = '.'): string {
  const current = versionOf(profile, root);
  const hash = current ? `-${cached(hashes, current, () => hashOfProfile(current.text))}` : '';
  return `${version}-${inlineMode()}${hash}`;
}
