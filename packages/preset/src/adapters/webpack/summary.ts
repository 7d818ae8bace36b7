// Takes each file's counts from our loader to the end of the build, past the host's workers and caches.
import type { Counts } from '../summary/counts';
import { readRecords, writeRecord } from '../summary/records';
import { Summary } from '../summary/summary';
import type { Context, HostModule } from './context';
import { chainOf, keepsStaleCopies } from './loaders';
import { profileOf, type Settings } from './rules';

const KEY = 'inlineCounts';
const NAME = 'inline';

interface Hook<Argument> {
  tap(name: string, callback: (argument: Argument) => void): void;
}

export interface SummarisedCompiler {
  options: { mode?: string; stats?: boolean | string | { preset?: string } };
  watchMode?: boolean;
  webpack?: { rspackVersion?: string };
  getInfrastructureLogger?(name: string): { info(message: string): void };
  hooks: {
    thisCompilation: Hook<unknown>;
    compilation: Hook<{ hooks: { finishModules: Hook<Iterable<HostModule>> } }>;
    done: Hook<{ hasErrors(): boolean }>;
  };
}

/** `records` is the folder for the counts that a module cannot keep. */
export function storeCounts(context: Context, records: string, counts: Counts | undefined): void {
  const buildInfo = context._module?.buildInfo;
  if (buildInfo) buildInfo[KEY] = counts ?? null;
  if (!buildInfo || chainOf(context).some(keepsStaleCopies)) writeRecord(records, context.resourcePath, counts);
}

/** Calls `report` at the end of each production build that succeeds. */
export function summarise(compiler: SummarisedCompiler, settings: Settings, report: (summary: Summary) => void): void {
  const isWanted = (): boolean => compiler.options.mode !== 'development' && !compiler.watchMode;
  let summary = new Summary(profileOf(settings));
  compiler.hooks.thisCompilation.tap(NAME, () => void (summary = new Summary(profileOf(settings))));
  // This hook also runs for child compilers.
  compiler.hooks.compilation.tap(NAME, ({ hooks }) => {
    if (!isWanted()) return;
    hooks.finishModules.tap(NAME, (modules) => {
      const recorded = readRecords(settings.records!);
      for (const { resource = '', buildInfo } of modules) {
        const kept = buildInfo?.[KEY] as Counts | null | undefined;
        const file = resource.split('?')[0];
        summary.add(file, kept === undefined ? recorded.get(file) : kept);
      }
    });
  });
  compiler.hooks.done.tap(NAME, (stats) => {
    if (isWanted() && !stats.hasErrors()) report(summary);
  });
}

/** The logger follows `infrastructureLogging`, but most configs quieten a build with `stats`. */
export function logSummary(compiler: SummarisedCompiler, { text }: Summary): void {
  const { stats } = compiler.options;
  const preset = typeof stats === 'object' ? stats.preset : stats;
  // Rspack's command sets `errors-warnings` by default.
  const quiet = [false, 'none', 'errors-only', ...(compiler.webpack?.rspackVersion ? [] : ['errors-warnings'])];
  if (!quiet.includes(preset ?? true)) compiler.getInfrastructureLogger?.(NAME).info(text);
}
