import picocolors from 'picocolors';
import type { ExplainedFile, FileReport, Item, Place, Size, Summary } from './report';

export type Colors = ReturnType<typeof picocolors.createColors>;

/** Colours only on a terminal. By default, picocolors would also colour a pipe under CI. */
export function colorsFor(stream: NodeJS.WriteStream): Colors {
  return picocolors.createColors(Boolean(stream.isTTY) && stream.hasColors());
}

/** Returns an empty string for a file with nothing to report. */
export function formatFile(report: FileReport, colors: Colors): string {
  const heading = colors.bold(report.file);
  switch (report.status) {
    case 'ignored':
      return `${heading}: ${colors.dim('ignored by your Babel config')}\n\n`;
    case 'unconfigured':
      return `${heading}: ${colors.yellow('your Babel config runs no inlining plugin on this file')}\n\n`;
    case 'failed':
      return `${heading}: ${colors.red('error:')} ${report.message}\n\n`;
    case 'explained':
      return isUntouched(report) ? '' : `${heading}  ${formatSize(report.size)}\n${formatBody(report, colors)}\n\n`;
  }
}

export function formatSummary({ files, failed, inlined, skipped, size }: Summary, colors: Colors): string {
  const failures = failed > 0 ? `, ${colors.red(count(failed, 'error'))}` : '';
  return `${count(files, 'file')}: ${formatCounts(inlined, skipped, colors)}${failures}, ${formatSize(size)}\n`;
}

function isUntouched({ items, warnings = [], size, diff }: ExplainedFile): boolean {
  return items.length + warnings.length === 0 && size.before === size.after && !diff;
}

function formatBody({ items, warnings = [], notes = [], diff }: ExplainedFile, colors: Colors): string {
  const blocks = items.map((item) => indent(formatItem(item, colors)));
  for (const { message } of warnings)
    blocks.push(indent(`${message.replace(/^.*/, (cause) => colors.yellow(cause))}\n`));
  for (const { message } of notes) blocks.push(indent(`${message.replace(/^.*/, (cause) => colors.dim(cause))}\n`));
  if (diff) blocks.push(`\n${formatDiff(diff, colors)}`);
  return blocks
    .join('\n')
    .replaceAll(/\n{3,}/g, '\n\n')
    .trimEnd();
}

function formatItem({ name, marks, inlined, skipped }: Item, colors: Colors): string {
  const marked = marks.length > 0 ? colors.dim(` (marked on ${formatLines(marks)})`) : '';
  const unused = inlined.length + skipped.length === 0;
  const outcome = unused ? 'no calls in this file' : formatCounts(inlined.length, skipped.length, colors);
  const details = skipped.map(
    ({ message }) => `${message.replace(/^.*/, (cause) => colors.yellow(cause))}
`,
  );
  for (const [words, isGuarded] of [
    ['inlined behind a guard', true],
    ['inlined', false],
  ] as const) {
    const places = inlined.filter(({ guarded }) => !!guarded === isGuarded);
    if (places.length > 0) details.unshift(colors.dim(`${words} on ${formatLines(places)}`));
  }
  return [`${colors.cyan(name)}${marked}: ${outcome}`, ...details.map(indent)].join('\n');
}

function formatCounts(inlined: number, skipped: number, colors: Colors): string {
  const paintInlined = inlined > 0 ? colors.green : String;
  const paintSkipped = skipped > 0 ? colors.yellow : String;
  return `${paintInlined(`${inlined} inlined`)}, ${paintSkipped(`${skipped} skipped`)}`;
}

function formatLines(places: Place[]): string {
  const lines = [...new Set(places.map((place) => place.line))];
  return `${lines.length === 1 ? 'line' : 'lines'} ${lines.join(', ')}`;
}

function formatSize({ before, after }: Size): string {
  return `${before} -> ${after} bytes (${after > before ? '+' : ''}${after - before})`;
}

function formatDiff(diff: string, colors: Colors): string {
  const paints: Record<string, Colors['red'] | undefined> = { '+': colors.green, '-': colors.red, '@': colors.cyan };
  return diff
    .split('\n')
    .map((line) => paints[line.charAt(0)]?.(line) ?? line)
    .join('\n');
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function indent(text: string): string {
  return text.replaceAll(/^(?=.)/gm, '  ');
}
