import { existsSync } from 'node:fs';
import { isInNodeModules } from '@inline/core/sources';
import { loadBabel } from '../load-babel';
import { EXIT, UsageError } from './exit';
import { explainFile, type FileOptions, type Run } from './explain-file';
import { findAdapter, type FoundAdapter } from './find-adapter';
import { findFiles } from './find-files';
import { colorsFor, formatFile, formatSummary } from './format';
import { formatHotCalls } from './hot/format';
import { writePage } from './hot/page';
import { findProfile, reportOnProfile } from './hot/profile-report';
import { MissedCalls } from './missed-calls';
import { startProgress } from './progress';
import { failsCheck, summarise, type FileReport } from './report';
import { rootHint } from './root-hint';

export interface ExplainOptions extends FileOptions {
  json?: boolean;
  check?: boolean;
  html?: string | true;
}

const NOT_CONFIGURED = `Your Babel config runs no inlining plugin on these files, and no bundler config here has an adapter.
With a bundler, add its adapter: see docs/adapters.md. Without one, add "presets": ["inline"] to your Babel config,
or name the config that has it with --config-file.`;

const NO_PROFILE = 'This project uses no profile. Make one with `babel-inline record`';

/** Prints the report and returns the exit status. */
export async function explain(patterns: string[], options: ExplainOptions): Promise<number> {
  if (options.configFile !== undefined && !existsSync(options.configFile)) {
    throw new UsageError(`The config file ${options.configFile} does not exist.`);
  }
  const { files, unmatched } = findFiles(patterns);
  if (patterns.length > 0 && files.length + unmatched.length === 0)
    throw new UsageError('The globs that start with ! leave no file.');
  if (typeof options.html === 'string' && !/\.html?$/i.test(options.html))
    throw new UsageError(
      `--html takes the name of an .html file to write, not ${options.html}. Name sources before it.`,
    );

  const babel = await Promise.resolve(process.cwd())
    .then(loadBabel)
    .catch((error: Error) => {
      throw new UsageError(error.message);
    });
  let adapter: Promise<FoundAdapter | undefined> | undefined;
  const refuse = (error: Error): never => {
    throw new UsageError(`The bundler's config cannot be read.\n${error.message}`);
  };
  const run: Run = {
    babel,
    hotCalls: new Map(),
    missedCalls: new MissedCalls(babel),
    adapter: () => (adapter ??= findAdapter(babel).catch(refuse)),
  };
  const used = await findProfile(run, files[0], options);
  if (!used && options.html) throw new UsageError(`${NO_PROFILE}, for --html to show.${rootHint()}`);
  if (patterns.length === 0) {
    if (!used) throw new UsageError(`${NO_PROFILE}, or name the files to explain.${rootHint()}`);
    // Under Metro a single file shows nothing of what the profile does, but --check needs its marks.
    if (!used.isLinked || options.check)
      files.push(...used.profile.files.filter((file) => !isInNodeModules(file) && existsSync(file)));
  }
  const progress = startProgress(process.stderr);
  const reports: FileReport[] = [];

  function add(report: FileReport) {
    reports.push(report);
    const stream = report.status === 'failed' ? process.stderr : process.stdout;
    const text = options.json ? '' : formatFile(report, colorsFor(stream));
    if (text === '') return;
    progress.clear();
    stream.write(text);
  }

  for (const { pattern, message } of unmatched) add({ file: pattern, status: 'failed', message });
  try {
    for (const [index, file] of files.entries()) {
      add(await explainFile(run, file, options));
      progress.update(`Explained ${index + 1} of ${files.length} files`);
    }
  } finally {
    progress.clear();
  }

  const summary = summarise(reports);
  const profile = used && (await reportOnProfile(run, used, reports, options));
  const colors = colorsFor(process.stdout);
  if (options.json) process.stdout.write(`${JSON.stringify({ files: reports, summary, profile }, null, 2)}\n`);
  else {
    const parts = [summary.files > 0 && formatSummary(summary, colors), profile && formatHotCalls(profile, colors)];
    process.stdout.write(parts.filter(Boolean).join('\n'));
  }
  if (profile && options.html) writePage(profile, options.html === true ? 'inline-report.html' : options.html);

  // Fail if no file has our plugins, or --check would pass on a project that inlines nothing.
  if (summary.files === 0 && reports.some((report) => report.status === 'unconfigured')) {
    throw new UsageError(NOT_CONFIGURED);
  }
  if (summary.failed > 0) return EXIT.failed;
  return options.check && reports.some(failsCheck) ? EXIT.skipped : EXIT.ok;
}
