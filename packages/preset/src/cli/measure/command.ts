import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { commandLineOf } from '../command-line';
import { EXIT, UsageError } from '../exit';
import { startProgress } from '../progress';
import { Interrupted, Launcher } from './launcher';
import { Failed, measure, type Plan } from './measure';
import { formatReport, type Report } from './report';
import { ROUNDS } from './statistics';

const HELP = `
Examples:
  babel-inline measure -- node dist/main.js
  babel-inline measure --build "vite build --ssr src/main.js" --json -- node dist/main.js
  babel-inline measure --no-build -- node -r @babel/register src/main.js

Exit status:
  ${EXIT.ok}  both ran and printed the same, whichever was faster
  ${EXIT.differs}  they printed different output, or only the inlined one failed
  ${EXIT.failed}  it fails without inlining too, or the command was wrong`;

interface Options {
  build?: string | false;
  rounds?: number;
  json?: boolean;
}

export function addMeasureCommand(program: Command): void {
  program
    .command('measure')
    .summary('time your program with and without inlining')
    .description('Builds with and without inlining, runs the two in turn, and compares their times, sizes and output.')
    .usage('[options] -- <command...>')
    .argument('<command...>', 'runs the program, which has to end by itself')
    .option('--build <command>', 'builds the program (default: "npm run build", if there is such a script)')
    .option('--no-build', 'build nothing, as the command compiles the code while it runs')
    .option('--rounds <count>', 'rounds of four runs; more of them narrow the interval', parseRounds)
    .option('--json', 'print the report as JSON')
    .addHelpText('after', HELP)
    .action(async (words: string[], { build = defaultBuild(), rounds, json }: Options) => {
      const command = commandLineOf(words);
      if (!words[0] || build === '') throw new UsageError('A command cannot be empty.');
      try {
        const report = await reportOn({ command, build: build || undefined, rounds });
        print(report, json);
        process.exitCode = exitStatusOf(report);
      } catch (error) {
        // With our handlers gone the signal ends this process, which tells a calling script to stop too.
        if (error instanceof Interrupted) process.kill(process.pid, error.signal);
        else throw error instanceof Error && 'syscall' in error ? new UsageError(error.message) : error;
      }
    });
}

async function reportOn(plan: Plan): Promise<Report> {
  const scratchFolder = mkdtempSync(path.join(os.tmpdir(), 'babel-inline-measure-'));
  const launcher = new Launcher(scratchFolder);
  try {
    return await measure(plan, { launcher, scratchFolder, progress: startProgress(process.stderr) });
  } catch (error) {
    if (error instanceof Failed) return { status: 'failed', failure: error.failure };
    throw error;
  } finally {
    rmSync(scratchFolder, { recursive: true, force: true });
    launcher.close();
  }
}

function print(report: Report, json: boolean | undefined): void {
  if (json) process.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  // Bad news is told to the person too, while a tool reads the JSON.
  const stream = json ? process.stderr : process.stdout;
  if (!json || report.status !== 'same') stream.write(`\n${formatReport(report, stream)}`);
}

function exitStatusOf(report: Report): number {
  if (report.status === 'failed' && report.failure.version === 'plain') return EXIT.failed;
  return report.status === 'same' ? EXIT.ok : EXIT.differs;
}

function defaultBuild(): string | false {
  try {
    return JSON.parse(readFileSync('package.json', 'utf8')).scripts?.build ? 'npm run build' : false;
  } catch {
    return false;
  }
}

function parseRounds(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= ROUNDS.min && Number(text) <= ROUNDS.max) return Number(text);
  throw new InvalidArgumentError(`It must be from ${ROUNDS.min} to ${ROUNDS.max}.`);
}
