import { colorsFor } from '../format';
import type { Difference } from './compare-output';
import type { Run, Stream } from './launcher';
import { describeRatio, median, type ByVersion, type Estimate, type Version } from './statistics';

const MAX_LINES_QUOTED = 20;
const MAX_LINE_LENGTH = 200;
const STREAM_NAMES: Record<Stream, string> = { stdout: 'standard output', stderr: 'standard error' };

export const LABELS: ByVersion<string> = { plain: 'without inlining', inlined: 'with inlining' };

export interface Failure extends Pick<Run, 'status' | 'stdout' | 'stderr'> {
  step: 'build' | 'run';
  version: Version;
}

export interface Measurement {
  /** Of the two versions' output. */
  status: 'same' | 'different';
  time: Estimate & { confidence: number; rounds: number; milliseconds: ByVersion<number[]> };
  size?: ByVersion<number> & { ratio: number };
  difference?: Difference & { stream: Stream };
  warnings: string[];
}

/** What `--json` prints. */
export type Report = Measurement | { status: 'failed'; failure: Failure };

export function formatReport(report: Report, stream: NodeJS.WriteStream): string {
  const colors = colorsFor(stream);
  const alarm = (text: string): string => colors.bold(colors.red(text));
  if (report.status === 'failed') {
    const { step, version, status, stdout, stderr } = report.failure;
    const ending = typeof status === 'number' ? `with exit status ${status}` : `by ${status}`;
    const what = `THE ${step === 'build' ? 'BUILD' : 'PROGRAM'} FAILS ${LABELS[version].toUpperCase()}`;
    const hint = version === 'inlined' ? 'Without inlining it succeeded.' : 'So there is nothing to compare with.';
    return lines(`${alarm(what)}, ${ending}. ${hint}`, ...tailOf(stdout), ...tailOf(stderr));
  }

  const { time, size, difference, warnings } = report;
  const paint = { faster: colors.green, slower: colors.red, 'no measurable difference': String }[time.verdict];
  const medians = inBoth(time.milliseconds, (times) => formatTime(median(times)));
  return lines(
    `Time    ${colors.bold(paint(time.verdict))}: ${describeRatio(time)}`,
    colors.dim(`        ${medians}, as medians of ${time.rounds * 2} runs each`),
    size && `Size    ${size.ratio.toFixed(2)} ${size.ratio > 1 ? 'times' : 'of'} the size`,
    size && colors.dim(`        ${inBoth(size, (bytes) => `${bytes.toLocaleString('en')} bytes`)}`),
    `Output  ${difference ? alarm('DIFFERENT') : 'the same'}`,
    ...warnings.map((warning) => `\n${colors.yellow('warning:')} ${warning}`),
    difference && `\n${alarm('THE TWO BUILDS PRINT DIFFERENT OUTPUT')}, ${formatDifference(difference)}`,
  );
}

function formatDifference({ stream, line, plain, inlined }: Difference & { stream: Stream }): string {
  const quote = (text: string | null): string => (text === null ? '(no such line)' : JSON.stringify(shorten(text)));
  return `first on line ${line} of ${STREAM_NAMES[stream]}:
  ${LABELS.plain}: ${quote(plain)}
  ${LABELS.inlined}:    ${quote(inlined)}
The cause may be a false assumption, or a printed stack trace or function. Anything else is a bug in babel-preset-inline.`;
}

function inBoth<Value>({ plain, inlined }: ByVersion<Value>, format: (value: Value) => string): string {
  return `${format(plain)} ${LABELS.plain} and ${format(inlined)} with it`;
}

function formatTime(milliseconds: number): string {
  return milliseconds < 1000 ? `${milliseconds.toFixed(1)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

function tailOf(text: string): string[] {
  const all = text.split('\n').filter((line) => line.trim());
  return all.slice(-MAX_LINES_QUOTED).map((line) => `  ${shorten(line)}`);
}

function shorten(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}

function lines(...all: (string | undefined)[]): string {
  return `${all.filter(Boolean).join('\n')}\n`;
}
