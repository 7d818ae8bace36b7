// Next compiles in several processes, and tells a config of no end. So the first process prints the line as it exits.
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readIfPossible } from '@inline/core/sources';
import type { ProjectProfile } from '../project-profile';
import { readRecords } from './records';
import { Summary } from './summary';

/** Names the file that each of webpack's compilers adds a line to. */
const VARIABLE = 'BABEL_INLINE_COUNTS';

/** `records` are the folders that hold the counts under Turbopack, which runs nothing of ours but the loader. */
export function summariseAtExit(records: () => string[], profile: ProjectProfile): void {
  if (isSummarising()) return;
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inline-'));
  const log = (process.env[VARIABLE] = path.join(folder, 'counts'));
  process.on('exit', (status) => {
    const sent = readIfPossible(log)?.trim().split('\n');
    rmSync(folder, { recursive: true, force: true });
    if (status !== 0) return;
    const summary = new Summary(profile);
    for (const files of sent?.map((line) => JSON.parse(line)) ?? records().map(readRecords)) summary.addAll(files);
    summary.print();
  });
}

export function isSummarising(): boolean {
  return !!process.env[VARIABLE];
}

export function sendSummary({ files }: Summary): void {
  appendFileSync(process.env[VARIABLE]!, `${JSON.stringify([...files])}\n`);
}
