import { spawn } from 'node:child_process';
import { COUNTS_FOLDER } from '@inline/core/profile';
import { UsageError } from '../exit';
import { commandLineOf, exitOf, spawnArguments } from '../command-line';

/** Runs a command with recording on. Each of its processes saves its counts in `folder`. */
export async function runRecording(words: string[], folder: string): Promise<void> {
  const { program, args, shell } = spawnArguments(commandLineOf(words));
  const env = { ...process.env, BABEL_INLINE: 'record', [COUNTS_FOLDER]: folder };
  const child = spawn(program, args, { env, shell, stdio: 'inherit' });

  // Ctrl-C is how the recording of a server ends. The terminal sends it to the command too, and a second one insists.
  let interrupts = 0;
  const onInterrupt = (): void => {
    if (interrupts++ > 0) child.kill('SIGKILL');
  };
  const onTerminate = (): void => {
    interrupts++;
    child.kill('SIGTERM');
  };
  process.on('SIGINT', onInterrupt).on('SIGTERM', onTerminate);
  try {
    const [status, signal] = await exitOf(child);
    if (status !== 0 && interrupts === 0 && signal !== 'SIGINT' && signal !== 'SIGTERM')
      throw new UsageError(`The command failed (${signal ?? `exit status ${status}`}), so the profile is not written.`);
  } finally {
    process.off('SIGINT', onInterrupt).off('SIGTERM', onTerminate);
  }
}
