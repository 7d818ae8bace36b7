import type { Profile } from '@inline/core/profile';
import { cached, isInNodeModules, reachedByProfile, type ReachedModule } from '@inline/core/sources';
import type { FileCache } from './file-cache';
import type { TextFilter } from './text-filter';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const MAY_REEXPORT = /\bexport\s*(?:type\s*)?[{*]/;

/** Tells which files a profile makes sources: those that it names, and the barrels on the way. */
export class ProfileFilter {
  private readonly reached = new Map<string, ReachedModule | undefined>();
  private readonly plain = new Map<string, boolean>();
  private known: [Profile | undefined] | undefined;
  private packages: Set<string | undefined> | undefined;

  constructor(
    private readonly read: () => Profile | undefined,
    private readonly texts: TextFilter,
    private readonly files: FileCache,
  ) {}

  /** Read on first use, so that a damaged file fails where a host expects errors. */
  private get profile(): Profile | undefined {
    return (this.known ??= [this.read()])[0];
  }

  names(file: string): boolean {
    return !!this.profile?.has(file);
  }

  /** Whether a hot call of the file may go into another. */
  isCaller(file: string): boolean {
    return !!this.profile?.acrossFiles.callers.has(file);
  }

  /** Whether an import of the file may lead to a function that a hot call reaches. */
  mayLeadToCallee(file: string): boolean {
    return this.names(file) || MAY_REEXPORT.test(this.files.textOf(file) ?? '');
  }

  /**
   * Whether a package's file may be inlined from. A source goes through its importer's plugins, and the project's
   * `define`, tags and marks are not meant for a package. So it must have nothing that those would act on.
   */
  admitsFromPackage(file: string): boolean {
    const folderOf = (each: string): string | undefined => PACKAGE_FOLDER.exec(each)?.[0];
    this.packages ??= new Set(this.profile?.files.filter(isInNodeModules).map(folderOf));
    return (
      this.packages.has(folderOf(file)) &&
      cached(this.plain, file, () => this.texts.isPlain(this.files.textOf(file) ?? ''))
    );
  }

  reachedModuleOf(file: string): ReachedModule | undefined {
    return cached(this.reached, file, () => reachedByProfile(this.profile, file));
  }
}
