import { readFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { HotCall } from '@inline/core';
import type { Babel } from '../load-babel';
import { babelOptions, buildWithAdapter, buildWithConfig, type ConfigOptions } from './builds';
import { UsageError } from './exit';
import type { FoundAdapter } from './find-adapter';
import { groupByName } from './group-by-name';
import type { MissedCalls } from './missed-calls';
import type { FileReport } from './report';

/** Matches a code frame's line that needs cutting short. Babel quotes whole lines, even those of a minified file. */
const LONG_FRAME_LINE = /^([> ] *\d* \|.{200}).+/gm;

export interface FileOptions extends ConfigOptions {
  diff?: boolean;
}

/** What one run of the command shares between its files. */
export interface Run {
  babel: Babel;
  missedCalls: MissedCalls;
  /** Collects the hot calls of each file that is explained. */
  hotCalls: Map<string, HotCall[]>;
  /** The project's adapter. It is only searched for when a file's Babel config has none of our plugins. */
  adapter(): Promise<FoundAdapter | undefined>;
}

export async function explainFile(run: Run, filename: string, options: FileOptions): Promise<FileReport> {
  const { babel, missedCalls } = run;
  const file = path.relative(process.cwd(), filename);
  const shorten = (message: string) =>
    message.replaceAll(filename, () => file).replaceAll(process.cwd() + path.sep, '');
  try {
    const text = readFileSync(filename, 'utf8');
    const configured = await buildWithConfig(babel, filename, text, options);
    const adapter = configured === 'unconfigured' ? await run.adapter() : undefined;
    const build = adapter ? await buildWithAdapter(babel, filename, text, adapter) : configured;
    if (typeof build === 'string') return { file, status: build };

    const { before, after, ast, sources, functions } = build;
    const { inlining: decisions = [], inliningMarks = [], inliningWarnings = [], inliningNotes = [] } = build.metadata;
    run.hotCalls.set(filename, build.metadata.inliningHotCalls ?? []);
    const [warnings, notes] = [inliningWarnings, inliningNotes].map((list) =>
      list.map(({ line, column, code, message }) => ({
        line,
        column,
        code,
        message: shorten(message),
      })),
    );
    const mayHaveAliases = adapter?.asksBundler === false;
    const missed = functions
      ? await missedCalls.findIn({ filename, text, ast, decisions, sources, options: functions, mayHaveAliases })
      : [];
    return {
      file,
      status: 'explained',
      items: groupByName(
        inliningMarks,
        [...decisions, ...missed].map((each) => ({ ...each, message: each.message && shorten(each.message) })),
      ),
      ...(warnings.length > 0 && { warnings }),
      ...(notes.length > 0 && { notes }),
      size: { before: Buffer.byteLength(before), after: Buffer.byteLength(after) },
      ...(options.diff && { diff: diffOf(file, before, after) }),
    };
  } catch (error) {
    if (error instanceof UsageError) throw error;
    await assertConfigLoads(babel, filename, options);
    return { file, status: 'failed', message: shorten(plainMessage(error, filename)) };
  }
}

/** Ends the run if the Babel config does not load, since every other file would fail with the same message. */
export async function assertConfigLoads(babel: Babel, filename: string, options: FileOptions): Promise<void> {
  try {
    await babel.loadOptionsAsync(babelOptions(filename, options, { inlineExplain: true }));
  } catch (error) {
    // Node gives the place of a syntax error in the first line of the stack alone.
    const place = error instanceof SyntaxError ? error.stack?.match(/^.+:\d+(?=\n)/)?.[0] : undefined;
    const cause = [plainMessage(error, filename), place && `  at ${place}`].filter(Boolean).join('\n');
    throw new UsageError(`The Babel config for ${path.relative(process.cwd(), filename)} does not load.\n${cause}`);
  }
}

function diffOf(file: string, before: string, after: string): string {
  if (before === after) return '';
  return createTwoFilesPatch(file, file, `${before}\n`, `${after}\n`, 'before', 'after', {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

/** The error's message without the path that Babel puts first, since the report already names the file. */
function plainMessage(error: unknown, filename: string): string {
  const message = stripVTControlCharacters(error instanceof Error ? error.message : String(error));
  return message.replace(`[BABEL] ${filename}: `, '').replace(`${filename}: `, '').replaceAll(LONG_FRAME_LINE, '$1…');
}
