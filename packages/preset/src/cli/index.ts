#!/usr/bin/env node
import { Console } from 'node:console';
import { Command, CommanderError } from 'commander';
import { version } from '../../../../package.json';
import { EXIT, UsageError } from './exit';
import { explain, type ExplainOptions } from './explain';
import { addMeasureCommand } from './measure/command';
import { addRecordCommand } from './record/command';

const EXPLAIN_HELP = `
Examples:
  babel-inline explain src
  babel-inline explain --html
  babel-inline explain src/math.js --diff
  babel-inline explain "src/**/*.ts" "!**/*.test.ts" --check

Exit status:
  ${EXIT.ok}  every file was explained
  ${EXIT.skipped}  --check found a skip
  ${EXIT.failed}  a file could not be explained, or the command was wrong`;

const program = new Command('babel-inline')
  .description('Shows what babel-preset-inline does to your code.')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.')
  .exitOverride();

program
  .command('explain')
  .summary('list what is inlined, and why the rest is not')
  .description(
    'Compiles files in memory under your Babel config or adapter, and lists what is inlined and why the rest is not.',
  )
  .argument(
    '[files...]',
    "files, folders or globs; a glob that starts with ! leaves files out (default: the profile's)",
  )
  .option('--diff', 'show the code before and after')
  .option('--json', 'print the report as JSON')
  .option('--html [file]', "write a page on the profile's calls (default: inline-report.html)")
  .option('--check', 'fail if anything is skipped')
  .option('--config-file <path>', 'use this Babel config in place of babel.config.*')
  .option('--env-name <name>', 'the Babel environment (default: BABEL_ENV, NODE_ENV or "development")')
  .addHelpText('after', EXPLAIN_HELP)
  .action(async (patterns: string[], options: ExplainOptions) => {
    process.exitCode = await explain(patterns, options);
  });

addRecordCommand(program);
addMeasureCommand(program);

// Configs and other plugins may log. Standard output is for the report alone, which tools parse.
globalThis.console = new Console(process.stderr);

// A reader that has seen enough, such as `head`, closes the pipe. The run goes on, for its exit status.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.failed;
  } else if (error instanceof UsageError) {
    console.error(`error: ${error.message}`);
    process.exitCode = EXIT.failed;
  } else {
    throw error;
  }
});
