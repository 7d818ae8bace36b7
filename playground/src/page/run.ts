import type { Programs, Result } from '../compiler/protocol';
import { compare } from '../runner/compare';
import { time } from '../runner/timing';
import { byId } from './dom';
import { showComparison, showRunHint, showRunProblem, type GoToLine } from './results';
import { showTiming, showTimingProgress } from './timing';

const HINT = 'Run executes both versions, compares what they log and times them. Nothing runs until you press it.';

/** One button is both Run and Stop. It is never disabled, which would take the focus from it. */
export class RunButton {
  private readonly button = byId('run');
  private current: AbortController | undefined;

  constructor(
    private readonly prepare: () => Promise<Result<Programs>>,
    private readonly goToLine: GoToLine,
  ) {
    this.button.addEventListener('click', () => (this.current ? this.current.abort() : void this.start()));
  }

  /** Ends the run, and drops its result. */
  reset(): void {
    this.replaceCurrent(undefined);
    showRunHint(HINT);
  }

  async start(): Promise<void> {
    const run = new AbortController();
    this.replaceCurrent(run);
    showRunHint('Running…');
    byId('run-panel').scrollIntoView({ block: 'nearest' });
    try {
      await this.compareAndTime(run);
    } finally {
      if (this.current === run) this.replaceCurrent(undefined);
    }
  }

  private async compareAndTime(run: AbortController): Promise<void> {
    const { value: programs, problem } = await this.prepare();
    const comparison = programs && (await compare(programs, run.signal));
    if (this.current !== run) return;
    if (!comparison) return showRunProblem(problem!.message);
    showComparison(comparison, this.goToLine);

    // Times mean something only if both versions did all of the same work.
    const [plain, inlined] = [comparison.source.ending, comparison.output?.ending];
    if (!plain || !inlined || plain.thrown || inlined.thrown || !/same|unsteady/.test(comparison.verdict)) return;
    const first = { plain: plain.milliseconds, inlined: inlined.milliseconds };
    const timing = await time(programs, first, run.signal, showTimingProgress);
    if (this.current === run) showTiming(timing);
  }

  private replaceCurrent(run: AbortController | undefined): void {
    this.current?.abort();
    this.current = run;
    this.button.textContent = run ? 'Stop' : 'Run';
  }
}
