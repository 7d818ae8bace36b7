import type { Command } from 'commander';
import { record, type RecordOptions } from './record';

export function addRecordCommand(program: Command): void {
  program
    .command('record')
    .summary('write the profile, which tells what to inline')
    .requiredOption('--from <files...>', 'saved counts')
    .option('--out <file>', 'the profile to write (default: inline.profile.json)')
    .action((options: RecordOptions) => {
      process.exitCode = record(options);
    });
}
