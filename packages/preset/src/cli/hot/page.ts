// `explain --html`: one page with no script, which loads nothing.
import { writeFileSync } from 'node:fs';
import { LINE_BREAK } from '@inline/core';
import { cached, readIfPossible } from '@inline/core/sources';
import { UsageError } from '../exit';
import { count } from '../format';
import { byOutcome, growthOf, matchOf, percent, placeOf, shareOf } from './format';
import type { HotReport, ProfileReport, SharedCall } from './profile-report';

/** The rows of a table that show at first. */
const ROWS_SHOWN = 15;
/** How many characters of a source line show on each side of a call. */
const CONTEXT = 50;

const STYLE = `
:root { color-scheme: light dark; --inlined: #2a9d6f; --stayed: #e08a1e; --faint: #8883; }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h2 { margin: 2.2rem 0 0.4rem; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 0.4rem 0.6rem; border-bottom: 1px solid var(--faint); text-align: left; vertical-align: top; }
td { overflow-wrap: anywhere; }
.number { width: 4.5rem; text-align: right; font-variant-numeric: tabular-nums; }
code { font: 13px ui-monospace, monospace; }
small { display: block; opacity: 0.75; }
summary { padding: 0.4rem 0.6rem; cursor: pointer; }
.bar { display: flex; height: 1.1rem; }
.bar.whole { height: 1.8rem; background: var(--faint); }
.inlined { background: var(--inlined); }
.needless { background: #6b9bd1; }
.stayed { background: var(--stayed); }
.rest { background: var(--faint); }
.key { display: inline-block; width: 0.8em; height: 0.8em; margin-right: 0.4em; }
ul { list-style: none; padding: 0; }`;

/** Text that is HTML already. */
class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | false | undefined | Part[];

function render(part: Part): string {
  if (Array.isArray(part)) return part.map(render).join('');
  if (part instanceof Markup) return part.text;
  return part === false ? '' : `${part ?? ''}`.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped. */
const markup = (strings: TemplateStringsArray, ...parts: Part[]): Markup =>
  new Markup(strings.map((text, index) => text + render(parts[index])).join(''));

export function writePage(report: ProfileReport, file: string): void {
  if (report.status !== 'explained') throw new UsageError(`No page is written. ${report.message}`);
  try {
    writeFileSync(file, pageOf(report).text);
  } catch (error) {
    throw new UsageError(`${file} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
  }
  console.error(`Wrote ${file}`);
}

function pageOf(report: HotReport): Markup {
  const { calls, leftOut } = report;
  const { inlined, needless, stayed } = byOutcome(calls);
  const files = byFile(calls);
  const sources = new Map<string, string[]>();
  const site = (call: SharedCall): Markup => {
    const lines = cached(sources, call.file, () => (readIfPossible(call.file) ?? '').split(LINE_BREAK));
    return markup`<code>${excerpt(lines[call.line - 1] ?? '', call.column)}</code><small>${placeOf(call)}</small>`;
  };
  const withReason = (call: SharedCall): Part[] => [
    percent(call.share),
    site(call),
    markup`${withCode(call.reason)}<small>${call.code}${call.advice && [': ', withCode(call.advice)]}</small>`,
  ];
  const key = (kind: string, share: number, text: string): Markup =>
    markup`<li><span class="key ${kind}"></span><b>${percent(share)}</b> ${text}</li>`;
  const guarded = inlined.filter((call) => call.guarded).length;

  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Calls in ${report.file}</title>
<style>${new Markup(STYLE)}</style>
<h1>Calls in ${report.file}</h1>
<p>${matchOf(report)}. A share is of all the calls that the recorded run made, and is not a share of its time.</p>
<div class="bar whole">${bars(calls, 1)}</div>
<ul>
${key('inlined', shareOf(inlined), `went: ${count(inlined.length, 'hot call')} inlined, ${guarded} behind a guard, for ${growthOf(report)}`)}
${key('needless', shareOf(needless), `are not worth a copy, in ${count(needless.length, 'hot call')}`)}
${key('stayed', shareOf(stayed), `stayed, in ${count(stayed.length, 'hot call')}`)}
${key('rest', Math.max(0, 1 - shareOf(calls)), 'are cold, or in code that has changed or is not compiled')}
</ul>
${table(
  'Where the calls are',
  ['#Share', 'File', 'What became of them', '#Nodes'],
  files.map(([file, own]) => [
    percent(shareOf(own)),
    file,
    markup`<div class="bar">${bars(own, shareOf(files[0][1]))}</div>`,
    own.reduce((sum, { nodes = 0 }) => sum + nodes, 0),
  ]),
)}
${table('What stayed', ['#Share', 'Call', 'Why'], stayed.map(withReason))}
${table(
  'What went, and what it cost',
  ['#Share', 'Call', '#Guard', '#Nodes'],
  inlined.map((call) => [percent(call.share), site(call), call.guarded ? 'yes' : 'no', call.nodes]),
)}
${table('Not worth a copy', ['#Share', 'Call', 'Why'], needless.map(withReason))}
${table(
  'Left out',
  ['File', 'Why'],
  leftOut.map(({ file, message }) => [file, message]),
)}
<p><small>Nodes are the syntax nodes of the copies, as the budget counted them.</small></p>
</html>
`;
}

/** A heading that starts with `#` is that of a narrow column. */
function table(title: string, headings: string[], rows: Part[][]): Part {
  const classOf = (index: number): string => (headings[index].startsWith('#') ? 'number' : 'text');
  const head = headings.map((text, index) => markup`<th class="${classOf(index)}">${text.replace('#', '')}</th>`);
  const body = rows.map(
    (cells) => markup`<tr>${cells.map((cell, index) => markup`<td class="${classOf(index)}">${cell}</td>`)}</tr>\n`,
  );
  const rest = body.slice(ROWS_SHOWN);
  return [
    rows.length > 0 && markup`<h2>${title}</h2><table><tr>${head}</tr>\n${body.slice(0, ROWS_SHOWN)}</table>`,
    rest.length > 0 && markup`<details><summary>${rest.length} more</summary><table>${rest}</table></details>`,
  ];
}

/** `full` is the share that fills the width. */
function bars(calls: SharedCall[], full: number): Markup[] {
  return Object.entries(byOutcome(calls)).map(
    ([status, own]) =>
      markup`<span class="${status}" style="width: ${((shareOf(own) / full) * 100).toFixed(2)}%"></span>`,
  );
}

/** The largest share first. */
function byFile(calls: SharedCall[]): [string, SharedCall[]][] {
  const groups = new Map<string, SharedCall[]>();
  for (const call of calls) cached(groups, call.file, () => []).push(call);
  return [...groups].sort(([, a], [, b]) => shareOf(b) - shareOf(a));
}

/** The line around a column, with the word there marked. */
function excerpt(line: string, column: number): Markup {
  const [word] = /^(new\s+)?[\w$#]*/.exec(line.slice(column))!;
  const [before, after] = [line.slice(0, column).trimStart(), line.slice(column + word.length)];
  const start = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
  return markup`${start}<mark>${word}</mark>${after.slice(0, CONTEXT)}${after.length > CONTEXT && '…'}`;
}

/** A message has its code in backticks. */
function withCode(message = ''): Part {
  return message.split('`').map((text, index) => (index % 2 === 1 ? markup`<code>${text}</code>` : text));
}
