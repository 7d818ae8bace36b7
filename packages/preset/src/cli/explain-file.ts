import { readFileSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { TransformOptions } from '@babel/core';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { InliningMetadata } from '@inline/core';
import { UsageError } from './exit';
import { groupByName } from './group-by-name';
import type { Babel } from './load-babel';
import type { FileReport } from './report';
import { syntaxByExtension } from './syntax';

/** Babel's frames quote whole lines, and a minified file is one line. */
const LONG_FRAME_LINE = /^([> ] *\d* \|.{200}).+/gm;

export interface FileOptions {
  diff?: boolean;
  configFile?: string;
  envName?: string;
}

export async function explainFile(babel: Babel, filename: string, options: FileOptions): Promise<FileReport> {
  const file = path.relative(process.cwd(), filename);
  const shorten = (message: string) => message.replaceAll(filename, () => file);
  try {
    const source = readFileSync(filename, 'utf8');
    const compile = (flags: object) => babel.transformAsync(source, babelOptions(filename, options, flags));

    const after = await compile({ inlineExplain: true });
    if (!after) return { file, status: 'ignored' };
    const { inlining, inliningMarks = [] } = after.metadata as Partial<InliningMetadata>;
    if (!inlining) return { file, status: 'unconfigured' };

    // The rest of the config runs on both sides, so the difference is the inlining alone.
    const before = await compile({ inlineDisabled: true });
    const [beforeCode, afterCode] = [before?.code ?? '', after.code ?? ''];
    return {
      file,
      status: 'explained',
      items: groupByName(
        inliningMarks,
        inlining.map((each) => ({ ...each, message: each.message && shorten(each.message) })),
      ),
      size: { before: Buffer.byteLength(beforeCode), after: Buffer.byteLength(afterCode) },
      ...(options.diff && { diff: diffOf(file, beforeCode, afterCode) }),
    };
  } catch (error) {
    await assertConfigLoads(babel, filename, options);
    return { file, status: 'failed', message: shorten(plainMessage(error, filename)) };
  }
}

/** A broken config is not the file's fault, and would fail every other file in the same words. */
async function assertConfigLoads(babel: Babel, filename: string, options: FileOptions): Promise<void> {
  try {
    await babel.loadOptionsAsync(babelOptions(filename, options, { inlineExplain: true }));
  } catch (error) {
    // Node gives the place of a syntax error in the first line of the stack alone.
    const place = error instanceof SyntaxError ? error.stack?.match(/^.+:\d+(?=\n)/)?.[0] : undefined;
    const cause = [plainMessage(error, filename), place && `  at ${place}`].filter(Boolean).join('\n');
    throw new UsageError(`The Babel config for ${path.relative(process.cwd(), filename)} does not load.\n${cause}`);
  }
}

function babelOptions(filename: string, { configFile, envName }: FileOptions, flags: object): TransformOptions {
  return {
    filename,
    configFile: configFile && path.resolve(configFile),
    envName,
    plugins: [syntaxByExtension],
    caller: { name: 'babel-inline', ...flags },
    // An inline source map would count towards the size.
    sourceMaps: false,
  };
}

function diffOf(file: string, before: string, after: string): string {
  if (before === after) return '';
  return createTwoFilesPatch(file, file, `${before}\n`, `${after}\n`, 'before', 'after', {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}

/** Babel opens its messages with the file's whole path, which the report already gives. */
function plainMessage(error: unknown, filename: string): string {
  const message = stripVTControlCharacters(error instanceof Error ? error.message : String(error));
  return message.replace(`[BABEL] ${filename}: `, '').replace(`${filename}: `, '').replaceAll(LONG_FRAME_LINE, '$1…');
}
