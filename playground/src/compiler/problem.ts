import { parseSync } from '@babel/core';
import { LANGUAGE_NAMES, LANGUAGES, type Input, type Language } from '../input';
import { languageOptions } from './options';
import type { Problem } from './protocol';

export function problemOf(error: unknown, { source }: Input): Problem {
  if (!(error instanceof Error)) return { message: String(error) };
  const { pos } = error as { pos?: number };
  // Babel names the file, and the source here has no name.
  const message = error.message
    .replace(/^(\[BABEL\] )?unknown( file)?: /, '')
    .replace(/ \(While processing: .*\)$/, '')
    .replaceAll('at unknown file:', 'at ');
  if (pos === undefined) return { message };
  const fitting = LANGUAGES.find((language) => parses(source, language));
  const hint = fitting ? `\n\nIt parses as ${LANGUAGE_NAMES[fitting]}. Choose that in the menu above the source.` : '';
  return { message: `Syntax error: ${message}${hint}`, at: pos };
}

function parses(source: string, language: Language): boolean {
  try {
    return !!parseSync(source, languageOptions(language));
  } catch {
    return false;
  }
}
