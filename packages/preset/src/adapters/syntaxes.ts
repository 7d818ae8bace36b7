import type { ParserOptions } from '@babel/core';
import { isTypeScript } from '@inline/core/sources';

type Syntax = Pick<ParserOptions, 'sourceType' | 'plugins'>;

/** The parser settings to try, the likeliest first. No config is read, so both kinds of decorator are tried. */
export function syntaxesOf(name: string, text: string, babelVersion: string): Syntax[] {
  const language = isTypeScript(name) ? ['typescript'] : /@flow\b/.test(text) ? ['flow'] : [];
  const proposals = ['decoratorAutoAccessors', 'deferredImportEvaluation', 'sourcePhaseImports'];
  const standard = babelVersion.startsWith('7.') ? ['explicitResourceManagement', 'importAttributes'] : [];
  const base = [...language, ...(/\.[cm]?ts$/.test(name) ? [] : ['jsx']), ...proposals, ...standard];
  const syntaxes = [
    { sourceType: 'module', plugins: [...base, 'decorators-legacy'] },
    { sourceType: 'module', plugins: [...base, 'decorators'] },
    { sourceType: 'script', plugins: base },
  ] as Syntax[];
  return name.endsWith('.cjs') ? syntaxes.slice(2) : syntaxes;
}
