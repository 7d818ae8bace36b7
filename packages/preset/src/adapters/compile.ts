import { stripVTControlCharacters } from 'node:util';
import type { BabelFileResult, ParserOptions, PluginItem, TransformOptions } from '@babel/core';
import { Messages, userError, type InliningMetadata } from '@inline/core';
import { isTypeScript } from '@inline/core/sources';
import { loadBabel, type Babel } from '../load-babel';
import type { Adapter, Outcome } from './adapter';
import type { Host } from './host';
import { after, type Soon } from './soon';

export interface Unit {
  text: string;
  /** Without a query. */
  file: string;
  /** A name whose extension tells the syntax, if that of `file` does not. */
  syntax?: string;
  babel?: TransformOptions;
}

export interface Output {
  /** Undefined if the file stays as it is. */
  code?: string;
  map?: BabelFileResult['map'];
  metadata?: Partial<InliningMetadata>;
}

type Syntax = Pick<ParserOptions, 'sourceType' | 'plugins'>;

/** Runs Babel with our plugins alone. Types and JSX are left for the bundler. */
export async function compile(adapter: Adapter, unit: Unit, host: Host): Promise<Outcome<Output> | undefined> {
  return compileSoon(adapter, unit, host);
}

/** Synchronous if the host's answers are. */
export function compileSoon(
  adapter: Adapter,
  { text, file, syntax = file, babel: options }: Unit,
  host: Host,
): Soon<Outcome<Output> | undefined> {
  let problem: string | undefined;
  const transform = (babel: Babel, plugins: PluginItem[], enter: <T>(start: () => T) => T): Output => {
    problem = undefined;
    for (const { sourceType, plugins: parserPlugins } of syntaxesOf(syntax, text, babel.version)) {
      try {
        const result = enter(() =>
          babel.transformSync(text, {
            sourceMaps: true,
            ...options,
            filename: file,
            sourceFileName: file,
            sourceType: sourceType as TransformOptions['sourceType'],
            configFile: false,
            babelrc: false,
            browserslistConfigFile: false,
            highlightCode: false,
            compact: false,
            parserOpts: { plugins: parserPlugins, allowReturnOutsideFunction: true, allowUndeclaredExports: true },
            plugins: [...plugins, ...((options?.plugins ?? []) as PluginItem[])],
          }),
        )!;
        const metadata = result.metadata as Partial<InliningMetadata>;
        const isChanged = metadata.inliningRewritten || metadata.inlining?.some(({ status }) => status === 'inlined');
        return isChanged ? { code: result.code!, map: result.map, metadata } : { metadata };
      } catch (error) {
        const { code, message } = error as Error & { code?: string };
        const plain = stripVTControlCharacters(message).replace(`[BABEL] ${file}: `, '').replace(`${file}: `, '');
        if (code !== 'BABEL_PARSE_ERROR') throw /^\[[A-Z_]+\] /.test(plain) ? userError(plain) : error;
        problem ??= plain.split('\n')[0];
      }
    }
    return {};
  };
  const running = adapter.run<Output>(text, file, host, (plugins, enter) =>
    after(loadBabel(adapter.root), (babel) => transform(babel, plugins, enter)),
  );
  // A real syntax error is for the bundler to report.
  return after(running, (outcome) => {
    if (problem) outcome!.warnings.push(new Messages(undefined, undefined).write('NOT_PARSED', file, problem));
    return outcome;
  });
}

/** The likeliest first. No config is read, so a file may have either kind of decorator. */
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
