import path from 'node:path';
import { currentProfile, inlineMode, outsideKey, profilePath, type ProfileOption } from '@inline/core';
import type { Profile } from '@inline/core/profile';
import { isCode, isInNodeModules, realPath } from '@inline/core/sources';
import type { InlineFunctionsOptions } from 'babel-plugin-inline-functions';
import { ADAPTER_RULES, optionsByPlugin, type AdapterOptions } from '../options';

/** What tools have built, under names that change, and Next, whose compiler goes by the form of its own modules. */
const NEVER_RECORDED = /[\\/]node_modules[\\/](\.vite|\.cache|next)[\\/]/;

/** Tells an adapter which files its profile gives work: all while it is recorded, and then those that it names. */
export class ProjectProfile {
  /** A development build can record a profile, but uses none. */
  isDevelopment = false;

  /** `functions` are the options of inline-functions, without which there is no profile. */
  constructor(
    private readonly functions: InlineFunctionsOptions | false,
    private readonly root: () => string,
  ) {}

  static of(options: AdapterOptions, root: string): ProjectProfile {
    return new ProjectProfile(optionsByPlugin(options, ADAPTER_RULES).functions, () => root);
  }

  get isRecording(): boolean {
    return !!this.functions && inlineMode() === 'record';
  }

  get current(): Profile | undefined {
    return currentProfile(this.option, this.root());
  }

  /** For a cache. It changes with the profile's content. */
  get key(): string {
    return outsideKey(this.option, this.root());
  }

  /** The value of the option for Babel, which knows no root. */
  get forPlugin(): string | false {
    if (this.isRecording) return profilePath((this.functions as InlineFunctionsOptions).profile, this.root());
    return this.current?.path ?? false;
  }

  get watched(): string[] {
    const profile = this.current;
    return profile ? [profile.path] : [];
  }

  get packageFiles(): string[] {
    return this.current?.files.filter(isInNodeModules) ?? [];
  }

  get reachesPackages(): boolean {
    return this.isRecording || this.packageFiles.length > 0;
  }

  takes(file: string): boolean {
    if (this.isRecording) return path.isAbsolute(file) && isCode(file) && !NEVER_RECORDED.test(file);
    const profile = this.current;
    return !!profile && (profile.has(file) || profile.has(realPath(file)));
  }

  private get option(): ProfileOption {
    return this.functions && !this.isDevelopment && this.functions.profile;
  }
}
