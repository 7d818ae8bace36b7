// Builds in place, first without inlining and then with it, so the folder ends up as an ordinary build leaves it.
import { cpSync, lstatSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import path from 'node:path';
import { takeSnapshot, touchedBetween, type Snapshot } from './snapshot';
import type { ByVersion, Version } from './statistics';

const SCRIPT = /\.([cm]?js|(js)?bundle|hbc|jsc)$/;
/** The `-4f9a2c1b` of `main-4f9a2c1b.js`. */
const CONTENT_HASH = /[.-][\w-]{8,}(?=\.[^\\/]+$)/;

export const EXACT_COPY = { preserveTimestamps: true, verbatimSymlinks: true };

export interface OutputFile {
  file: string;
  /** Where the plain build's version is kept. Absent if that build has no such file. */
  plainCopy: string | undefined;
  isCode: boolean;
}

export interface Builds {
  /** The output that differs between the two. */
  differing: OutputFile[];
  /** Of the code that they wrote. Absent if either wrote none. */
  bytes: ByVersion<number> | undefined;
}

/** What the two builds did to the working folder. */
class Changes {
  readonly touched: ByVersion<Set<string>>;
  /** From a file that only the inlined build touched, to the plain build's file of that name but another hash. */
  private readonly twins = new Map<string, string>();

  constructor(
    private readonly after: ByVersion<Snapshot>,
    touchedByPlain: Set<string>,
  ) {
    this.touched = { plain: touchedByPlain, inlined: touchedBetween(after.plain, after.inlined) };
    const unhashed = (file: string): string => file.replace(CONTENT_HASH, '');
    const plainNames = new Map(this.written('plain').map((file) => [unhashed(file), file]));
    const written = new Set(this.written('inlined'));
    for (const file of written) {
      const twin = !touchedByPlain.has(file) && plainNames.get(unhashed(file));
      if (twin && !written.has(twin)) this.twins.set(file, twin);
    }
  }

  written(version: Version): string[] {
    return [...this.touched[version]].filter((file) => this.after[version].has(file));
  }

  isCode(file: string): boolean {
    return SCRIPT.test(file) || !!(this.after.inlined.get(file) ?? this.after.plain.get(file))?.isExecutable;
  }

  /** Only what both builds touch is theirs. Any other file may be one that the user saved meanwhile. */
  isOfBoth(file: string): boolean {
    return this.touched.inlined.has(file) && (this.touched.plain.has(file) || this.twins.has(file));
  }

  /** A build tool may skip a file that is up to date, which leaves us no copy of its plain version. */
  lacksPlainCopy(): boolean {
    return this.written('inlined').some(
      (file) => this.isCode(file) && this.after.plain.has(file) && !this.isOfBoth(file),
    );
  }

  bytes(): ByVersion<number> | undefined {
    // A file that only the plain build wrote is part of both, unless it was deleted or has a successor.
    const replaced = new Set(this.twins.values());
    const shared = this.written('plain').filter((file) => !this.touched.inlined.has(file) && !replaced.has(file));
    const sum = (files: string[], snapshot: Snapshot): number =>
      files.filter((file) => this.isCode(file)).reduce((total, file) => total + snapshot.get(file)!.bytes, 0);
    const plain = sum(this.written('plain'), this.after.plain);
    const inlined = sum([...this.written('inlined'), ...shared], this.after.inlined);
    return plain > 0 && inlined > 0 ? { plain, inlined } : undefined;
  }
}

export async function buildBoth(build: (version: Version) => Promise<void>, scratchFolder: string): Promise<Builds> {
  const copies = path.join(scratchFolder, 'plain');
  const buildInTurn = async (): Promise<Changes> => {
    rmSync(copies, { recursive: true, force: true });
    const before = takeSnapshot();
    await build('plain');
    const plain = takeSnapshot();
    const touched = touchedBetween(before, plain);
    for (const file of touched) if (plain.has(file)) cpSync(file, path.join(copies, file), EXACT_COPY);
    await build('inlined');
    return new Changes({ plain, inlined: takeSnapshot() }, touched);
  };
  let changes = await buildInTurn();
  if (changes.lacksPlainCopy()) changes = await buildInTurn();

  const copied = new Set(changes.written('plain'));
  const differing = [...changes.touched.inlined]
    .filter((file) => changes.isOfBoth(file))
    .map((file) => ({
      file,
      plainCopy: copied.has(file) ? path.join(copies, file) : undefined,
      isCode: changes.isCode(file),
    }))
    .filter(({ file, plainCopy }) => contentOf(file) !== (plainCopy && contentOf(plainCopy)));
  return { differing: withoutBystanders(differing), bytes: changes.bytes() };
}

/** A log or a database may be written during both builds too. Output is what lies in a folder with changed code. */
function withoutBystanders(files: OutputFile[]): OutputFile[] {
  const topFolderOf = (file: string): string => (file.includes(path.sep) ? file.split(path.sep)[0] : '');
  const outputFolders = new Set(files.filter(({ isCode }) => isCode).map(({ file }) => topFolderOf(file)));
  return files.filter(({ file, isCode }) =>
    topFolderOf(file) ? outputFolders.has(topFolderOf(file)) : isCode || /(\.html|manifest\.json)$/.test(file),
  );
}

function contentOf(file: string): string | undefined {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (stats?.isSymbolicLink()) return readlinkSync(file);
  return stats?.isFile() ? readFileSync(file, 'latin1') : undefined;
}
