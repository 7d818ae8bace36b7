import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { UsageError } from './exit';

/** A line for the shell, or a program and its arguments. */
export type CommandLine = string | string[];

/** One word may be a whole line in quotes. */
export function commandLineOf(words: string[]): CommandLine {
  return words.length === 1 && /\s/.test(words[0]) ? words[0] : words;
}

export function spawnArguments(command: CommandLine): { program: string; args: string[]; shell: boolean } {
  const [program, ...args] = typeof command === 'string' ? [command] : command;
  // On Windows, only a shell finds `npm.cmd`.
  const isScript = process.platform === 'win32' && /^(npm|npx|pnpm|yarn)$/.test(program);
  return { program, args, shell: typeof command === 'string' || isScript };
}

export async function exitOf(child: ChildProcess): Promise<[status: number, signal: NodeJS.Signals | null]> {
  const [status, signal] = await once(child, 'exit').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'ENOENT' ? 'there is no such program' : error.message;
    throw new UsageError(`Cannot run \`${child.spawnfile}\`: ${cause}.`);
  });
  return [status, signal];
}
