import type { ByVersion } from './statistics';

export interface Difference extends ByVersion<string | null> {
  line: number;
}

export interface OutputComparison {
  /** The first one. A version that has no such line has `null`. */
  difference?: Difference;
  /** The lines that change from run to run, and so were compared only in part. */
  varyingLines: number;
}

/**
 * Compares what each version printed over all its runs. Programs print times and dates, so a word counts only if the
 * plain version always prints it: `42 in 9 ms` against `43 in 7 ms` differs in the 42.
 */
export function compareOutput(texts: ByVersion<Set<string>>): OutputComparison {
  const [plainRuns, inlinedRuns] = [texts.plain, texts.inlined].map((set) => [...set].map(linesOf));
  let varyingLines = 0;
  for (const [index, plain, inlined] of columnsOf(plainRuns, inlinedRuns)) {
    if (new Set([...plain, ...inlined]).size === 1) continue;
    const differs = [...columnsOf(plain.map(wordsOf), inlined.map(wordsOf))].some(
      ([, plainWords, inlinedWords]) => new Set(plainWords).size === 1 && !inlinedWords.includes(plainWords[0]),
    );
    if (differs) {
      return { difference: { line: index + 1, plain: plain[0] ?? null, inlined: inlined[0] ?? null }, varyingLines };
    }
    varyingLines++;
  }
  return { varyingLines };
}

type Column = (string | undefined)[];

/** For each index, what every run has there. */
function* columnsOf(plain: string[][], inlined: string[][]): Generator<[number, Column, Column]> {
  const length = Math.max(...[...plain, ...inlined].map((parts) => parts.length));
  for (let index = 0; index < length; index++) {
    yield [index, plain.map((parts) => parts[index]), inlined.map((parts) => parts[index])];
  }
}

function linesOf(text: string): string[] {
  return text.split(/(?<=\n)/).filter(Boolean);
}

/** A number is one word, with its point and sign. What lies between words is compared too. */
function wordsOf(line = ''): string[] {
  return line.match(/-?\d+(\.\d+)?|\p{L}+|\s+|./gsu) ?? [];
}
