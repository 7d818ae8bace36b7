// Both builds write to the same paths, so before each run the files of one are moved in and those of the other out.
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { UsageError } from '../exit';
import { EXACT_COPY, type OutputFile } from './builds';
import { stateOf } from './snapshot';
import type { Version } from './statistics';

/** In the working folder, where a move is cheap and keeps the very file, and where it is found after a crash. */
const PARKED = '.babel-inline-measure';

export function assertNothingParked(): void {
  if (!existsSync(PARKED)) return;
  throw new UsageError(
    `The folder ${PARKED} is in use by another \`measure\`, or was left by one. It holds output of your build.
If no other \`measure\` is running, delete it.`,
  );
}

/** Moves files and never overwrites one. A file that something else changes is left as it is from then on. */
export class Swap {
  /** Each file that is still ours to move, with the version that is in place and its stamp. */
  private readonly inPlace = new Map<OutputFile, { version: Version; stamp: string | undefined }>();
  private readonly foldersMade: string[] = [];

  constructor(outputs: OutputFile[]) {
    for (const output of outputs) {
      this.inPlace.set(output, { version: 'inlined', stamp: stateOf(output.file)?.stamp });
      if (output.plainCopy) cpSync(output.plainCopy, parkedPath(output, 'plain'), EXACT_COPY);
    }
  }

  /** Returns the code that something else has changed, after which the times would mean nothing. */
  show(version: Version): string[] {
    const changedCode: string[] = [];
    for (const [output, current] of this.inPlace) {
      if (stateOf(output.file)?.stamp !== current.stamp) {
        this.inPlace.delete(output);
        if (output.isCode) changedCode.push(output.file);
      } else if (version !== current.version) {
        this.move(output.file, parkedPath(output, current.version));
        this.move(parkedPath(output, version), output.file);
        this.inPlace.set(output, { version, stamp: stateOf(output.file)?.stamp });
      }
    }
    return changedCode;
  }

  /** Puts the inlined build back. Returns where those of its files are whose place something else has taken. */
  restore(): string | undefined {
    this.show('inlined');
    for (const folder of this.foldersMade.toReversed()) {
      if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
    }
    const parked = existsSync(PARKED) ? readdirSync(PARKED, { recursive: true, encoding: 'utf8' }) : [];
    if (parked.some((file) => file.endsWith('.inlined'))) return PARKED;
    rmSync(PARKED, { recursive: true, force: true });
    return undefined;
  }

  private move(from: string, to: string): void {
    if (!stateOf(from)) return;
    this.makeFolder(path.dirname(to));
    try {
      renameSync(from, to);
    } catch (error) {
      // The output folder may be a mounted volume.
      if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
      cpSync(from, to, EXACT_COPY);
      rmSync(from);
    }
  }

  private makeFolder(folder: string): void {
    if (existsSync(folder)) return;
    this.makeFolder(path.dirname(folder));
    mkdirSync(folder);
    this.foldersMade.push(folder);
  }
}

/** The suffix keeps a test runner or a glob from taking it for a script. */
function parkedPath({ file }: OutputFile, version: Version): string {
  return path.join(PARKED, `${file}.${version}`);
}
