import { spawn, type ChildProcess } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, createReadStream, openSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { exitOf, spawnArguments, type CommandLine } from '../command-line';
import type { Version } from './statistics';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const GRACE_MS = 2000;
/** Of a longer output this much is kept from its end, and the rest as a hash. */
const MAX_OUTPUT_BYTES = 1_000_000;
const IS_WINDOWS = process.platform === 'win32';

export const STREAMS = ['stdout', 'stderr'] as const;
export type Stream = (typeof STREAMS)[number];

export interface Run extends Record<Stream, string> {
  milliseconds: number;
  /** The exit status, or the signal that ended it. */
  status: number | NodeJS.Signals;
}

export class Interrupted extends Error {
  constructor(readonly signal: NodeJS.Signals) {
    super(signal);
  }
}

/** Runs one command at a time. Ctrl-C ends that command and makes `run` throw, so the callers get to clean up. */
export class Launcher {
  private child: ChildProcess | undefined;
  private interrupted: Interrupted | undefined;

  constructor(private readonly scratchFolder: string) {
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  close(): void {
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
  }

  async run(command: CommandLine, version: Version): Promise<Run> {
    if (this.interrupted) throw this.interrupted;
    // With pipes, our reading would be part of the time, and a daemon that the command leaves would keep them open.
    const files = STREAMS.map((stream) => path.join(this.scratchFolder, stream));
    for (const file of files) rmSync(file, { force: true });
    const descriptors = files.map((file) => openSync(file, 'a'));
    const { program, args, shell } = spawnArguments(command);
    const start = performance.now();
    this.child = spawn(program, args, {
      env: { ...process.env, BABEL_INLINE: version === 'plain' ? 'off' : undefined },
      stdio: ['ignore', ...descriptors],
      shell,
      // In a process group of its own, the command can be ended with all that it started.
      detached: !IS_WINDOWS,
    });
    const [code, signal] = await exitOf(this.child);
    const milliseconds = performance.now() - start;
    if (this.interrupted) this.signalChild('SIGKILL');
    this.child = undefined;
    for (const descriptor of descriptors) closeSync(descriptor);
    const [stdout, stderr] = await Promise.all(files.map(readOutput));
    if (this.interrupted) throw this.interrupted;
    return { milliseconds, status: signal ?? code, stdout, stderr };
  }

  private readonly interrupt = (signal: NodeJS.Signals): void => {
    this.interrupted ??= new Interrupted(signal);
    this.signalChild(signal);
    setTimeout(() => this.signalChild('SIGKILL'), GRACE_MS).unref();
  };

  private signalChild(signal: NodeJS.Signals): void {
    const pid = this.child?.pid;
    try {
      if (pid) process.kill(IS_WINDOWS ? pid : -pid, signal);
    } catch {
      // It has ended already.
    }
  }
}

async function readOutput(file: string): Promise<string> {
  const start = Math.max(0, statSync(file).size - MAX_OUTPUT_BYTES);
  const end = await text(createReadStream(file, { start }));
  if (start === 0) return end;
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file, { end: start - 1 })) hash.update(chunk);
  return `(the start of a long output, with the hash ${hash.digest('hex').slice(0, 16)})\n${end}`;
}
