import type { Programs, Side } from '../compiler/protocol';
import { execute, type Outcome } from './execute';

const LINGER_MS = 100;

export interface Comparison {
  /** `unsteady`: the source does not even agree with itself. `stopped` is by the user, and `too slow` by the limit. */
  verdict: 'same' | 'different' | 'unsteady' | 'stopped' | 'too slow';
  source: Outcome;
  /** Absent if the source did not end, which leaves nothing to compare with. */
  output?: Outcome;
}

export async function compare(programs: Programs, stop: AbortSignal): Promise<Comparison> {
  const run = (side: Side): Promise<Outcome> => execute(programs[side], stop, LINGER_MS);
  const source = await run('source');
  const output = source.ending && (await run('output'));
  if (output?.ending && agree(source, output)) return { verdict: 'same', source, output };
  const again = output?.ending && (await run('source'));
  if (!again?.ending) return { verdict: stop.aborted ? 'stopped' : 'too slow', source, output };
  return { verdict: agree(source, again) ? 'different' : 'unsteady', source, output };
}

function agree({ ending: a }: Outcome, { ending: b }: Outcome): boolean {
  return a?.lineCount === b?.lineCount && a?.digest === b?.digest && a?.thrown?.kind === b?.thrown?.kind;
}
