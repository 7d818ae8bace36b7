import { InvalidArgumentError, type Command } from 'commander';
import { UsageError } from '../exit';
import { record, type RecordOptions } from './record';

const HELP = `
Examples:
  babel-inline record -- npm test
  babel-inline record -- "npm run build && node dist/main.js"
  babel-inline record --from counts.json --merge --weight 2
  babel-inline record --from app.cpuprofile --map dist/app.js.map`;

export function addRecordCommand(program: Command): void {
  program
    .command('record')
    .summary('write the profile that tells which calls to inline')
    .description('Counts the calls of a command that builds and runs your program, or reads what an engine has saved.')
    .usage('[options] [-- <command...>]')
    .argument('[command...]', 'builds and runs the program, with BABEL_INLINE=record')
    .option('--from <files...>', 'saved counts, a .cpuprofile or a Hermes trace')
    .option('--map <files...>', 'the source maps of the bundles in a .cpuprofile or a trace')
    .option('--merge', 'add to the profile, in place of replacing it')
    .option('--weight <number>', 'multiply the new counts by this', parseWeight)
    .option('--out <file>', 'the profile to write (default: inline.profile.json)')
    .addHelpText('after', HELP)
    .action(async (words: string[], options: RecordOptions) => {
      if (!words[0] === !options.from) throw new UsageError('Give either a command after `--`, or `--from FILE`.');
      if (options.map && !options.from) throw new UsageError('`--map` goes with `--from`.');
      try {
        process.stdout.write(await record(words, options));
      } catch (error) {
        // The file system's errors and those for a damaged profile name the file, and a stack would add nothing.
        const isForUser = error instanceof Error && ('syscall' in error || error.stack === `Error: ${error.message}`);
        throw isForUser ? new UsageError(error.message) : error;
      }
    });
}

function parseWeight(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0, and at most 1000000.');
}
