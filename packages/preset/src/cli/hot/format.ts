import { count, type Colors } from '../format';
import type { HotReport, ProfileReport, SharedCall } from './profile-report';

const CALLS_SHOWN = 10;
const FILES_SHOWN = 3;

export const shareOf = (calls: SharedCall[]): number => calls.reduce((sum, { share }) => sum + share, 0);
export const percent = (share: number): string =>
  share > 0 && share < 0.0005 ? '<0.1%' : `${(share * 100).toFixed(1)}%`;
export const placeOf = ({ file, line, column }: SharedCall): string => `${file}:${line}:${column + 1}`;
export const growthOf = ({ bytes }: HotReport): string => `${bytes < 0 ? '' : '+'}${bytes} bytes`;
export const matchOf = ({ matches }: HotReport): string => `${Math.floor(matches * 100)}% of the profile matches`;

/** `needless` are those that stayed since a copy would be no faster. They would crowd out the rest. */
export function byOutcome(calls: SharedCall[]): Record<'inlined' | 'needless' | 'stayed', SharedCall[]> {
  return {
    inlined: calls.filter(({ status }) => status === 'inlined'),
    needless: calls.filter(({ code }) => code === 'NOT_WORTH_A_COPY'),
    stayed: calls.filter(({ code }) => code && code !== 'NOT_WORTH_A_COPY'),
  };
}

export function formatHotCalls(report: ProfileReport, colors: Colors): string {
  const heading = colors.bold(report.file);
  if (report.status !== 'explained') return `${heading}: ${colors.yellow(report.message)}\n`;
  const { inlined, needless, stayed } = byOutcome(report.calls);
  const part = (calls: SharedCall[], verb: string): string =>
    `${count(calls.length, 'hot call')} ${verb} (${percent(shareOf(calls))} of all calls made)`;
  const lines = [
    `${heading}: ${matchOf(report)}, ${growthOf(report)}`,
    `  ${colors.green(part(inlined, 'inlined'))}`,
    ...(needless.length > 0 ? [`  ${part(needless, 'not worth a copy')}`] : []),
    `  ${part(stayed, 'stayed')}${stayed.length > 0 ? ':' : ''}`,
  ];
  for (const call of stayed.slice(0, CALLS_SHOWN)) {
    lines.push(`  ${percent(call.share).padStart(6)}  ${colors.cyan(call.name)}  ${placeOf(call)}`);
    for (const text of [colors.yellow(`[${call.code}] ${call.reason}`), call.advice])
      if (text) lines.push(`          ${text}`);
  }
  if (stayed.length > CALLS_SHOWN) lines.push(`  And ${stayed.length - CALLS_SHOWN} more, in --html and --json.`);
  const { leftOut } = report;
  for (const { file, message } of leftOut.slice(0, FILES_SHOWN)) lines.push(`  Left out: ${file}. ${message}`);
  if (leftOut.length > FILES_SHOWN) lines.push(`  And ${count(leftOut.length - FILES_SHOWN, 'more file')}.`);
  return `${lines.join('\n')}\n`;
}
