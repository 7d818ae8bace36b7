// The shape of the report. `--json` prints it as it is, so docs/explain.md describes it too.

export interface Place {
  line: number;
  column: number;
}

export interface Skip extends Place {
  code: string;
  message: string;
  /** A call that `@flatten` tried, so `--check` lets it pass. */
  optional?: true;
}

/** What one plugin did with one name in one file: a function, a nofn operation or a constant. */
export interface Item {
  plugin: string;
  name: string;
  marks: Place[];
  inlined: (Place & { guarded?: true })[];
  skipped: Skip[];
}

export interface Size {
  before: number;
  after: number;
}

export interface ExplainedFile {
  file: string;
  status: 'explained';
  items: Item[];
  /** The warnings of a build, other than skips. */
  warnings?: Skip[];
  /** Hints on what could be made faster. */
  notes?: Skip[];
  size: Size;
  diff?: string;
}

export type FileReport =
  | ExplainedFile
  | { file: string; status: 'ignored' | 'unconfigured' }
  | { file: string; status: 'failed'; message: string };

export interface Summary {
  files: number;
  failed: number;
  inlined: number;
  skipped: number;
  size: Size;
}

export function summarise(reports: FileReport[]): Summary {
  const summary = { files: 0, failed: 0, inlined: 0, skipped: 0, size: { before: 0, after: 0 } };
  for (const report of reports) {
    if (report.status === 'failed') summary.failed++;
    if (report.status !== 'explained') continue;
    summary.files++;
    summary.size.before += report.size.before;
    summary.size.after += report.size.after;
    for (const item of report.items) {
      summary.inlined += item.inlined.length;
      summary.skipped += item.skipped.length;
    }
  }
  return summary;
}

export function failsCheck(report: FileReport): boolean {
  return report.status === 'explained' && report.items.some(({ skipped }) => skipped.some(({ optional }) => !optional));
}
