import { stripVTControlCharacters } from 'node:util';
import type { BabelFileResult, PluginItem, TransformOptions } from '@babel/core';
import { Messages, userError, type InliningMetadata } from '@inline/core';
import { isPending } from '@inline/core/sources';
import { loadBabel, type Babel } from '../load-babel';
import type { Adapter, Outcome } from './adapter';
import { holding, type Held } from './edits/hold';
import { withholding } from './edits/withhold';
import type { Host } from './host';
import { after, type Soon } from './soon';
import { syntaxesOf } from './syntaxes';

export interface Unit {
  text: string;
  /** Without a query. */
  file: string;
  /** A name whose extension tells the syntax, if that of `file` does not. */
  syntax?: string;
  babel?: TransformOptions;
  /** What a later plugin will change. */
  held?: Held;
}

export interface Output {
  /** Undefined if the file stays as it is. */
  code?: string;
  map?: BabelFileResult['map'];
  metadata?: Partial<InliningMetadata>;
}

type Enter = <T>(start: () => T) => T;

/** Has the plugins say nothing of a call that stays. */
export const QUIET = { caller: { name: 'inline-adapter', inlineExplain: true } };

/** Runs Babel with our plugins alone. Types and JSX are left for the bundler. */
export async function compile(adapter: Adapter, unit: Unit, host: Host): Promise<Outcome<Output> | undefined> {
  return compileSoon(adapter, unit, host);
}

/** Synchronous if the host's answers are. */
export function compileSoon(
  adapter: Adapter,
  { text, file, syntax = file, babel: given, held }: Unit,
  host: Host,
): Soon<Outcome<Output> | undefined> {
  let problem: string | undefined;
  const transform = (babel: Babel, plugins: PluginItem[], enter: Enter, options = given): Output => {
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
  const { narrowed, sourceTexts, warnings } = withholding(adapter, host);
  const { defines } = host;
  const transformHolding = (babel: Babel, plugins: PluginItem[], enter: Enter): Output => {
    const guard = defines?.mayApply([text, ...sourceTexts]) ? [() => defines.guard(sourceTexts, babel)] : [];
    const tests = [held, defines?.areCalledIn(text) && defines.holds].filter((each) => !!each);
    if (tests.length === 0) return transform(babel, [...guard, ...plugins], enter);
    const all = [...guard, () => holding((path) => tests.some((test) => test(path)), babel), ...plugins];
    try {
      return transform(babel, all, enter);
    } catch (error) {
      if (isPending(error)) throw error;
      // A call that stays only because something is held does not fail the build.
      transform(babel, plugins, enter);
      return transform(babel, all, enter, { ...given, ...QUIET });
    }
  };
  const running = adapter.run<Output>(text, file, narrowed, (plugins, enter) =>
    after(loadBabel(adapter.root), (babel) => transformHolding(babel, plugins, enter)),
  );
  // A real syntax error is for the bundler to report.
  return after(running, (outcome) => {
    if (problem) warnings.push(new Messages(undefined, undefined).write('NOT_PARSED', file, problem));
    if (warnings.length === 0) return outcome;
    return {
      files: new Map(),
      imports: [],
      result: {},
      ...outcome,
      warnings: [...(outcome?.warnings ?? []), ...warnings],
    };
  });
}
