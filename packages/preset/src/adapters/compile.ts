import { stripVTControlCharacters } from 'node:util';
import type { BabelFileResult, PluginItem, TransformOptions } from '@babel/core';
import { Messages, userError, type InliningMetadata } from '@inline/core';
import type { Aliases } from '@inline/core/maps';
import { isPending } from '@inline/core/sources';
import { loadBabel, type Babel } from '../load-babel';
import type { Adapter, Enter, Outcome } from './adapter';
import { aliasing } from './aliasing';
import { excludingChangedSources } from './edits/exclude-sources';
import { maskingPlugin, type Mask } from './edits/mask';
import type { Host } from './host';
import { andThen, type MaybePromise } from './maybe-promise';
import { syntaxesOf } from './syntaxes';

export interface Unit {
  text: string;
  /** Without a query. */
  file: string;
  /** A name whose extension tells the syntax, if that of `file` does not. */
  syntax?: string;
  babel?: TransformOptions;
  /** The expressions that a later plugin will change, which the engine must not fold. */
  mask?: Mask;
  /** The map has one source, and the adapter resolves the output's `aliases` in the bundle's map. */
  usesAliases?: boolean;
}

export interface Output {
  /** Undefined if the file stays as it is. */
  code?: string;
  map?: BabelFileResult['map'];
  aliases?: Aliases;
  metadata?: Partial<InliningMetadata>;
}

/** Babel options under which the plugins neither warn nor fail when a call is not inlined. */
export const QUIET = { caller: { name: 'inline-adapter', inlineExplain: true } };

/** Runs Babel with our plugins alone. Types and JSX are left for the bundler. Synchronous if the host's answers are. */
export function compile(
  adapter: Adapter,
  { text, file, syntax = file, babel: given, mask, usesAliases }: Unit,
  host: Host,
): MaybePromise<Outcome<Output> | undefined> {
  let parseError: string | undefined;
  const transform = (babel: Babel, plugins: PluginItem[], enter: Enter, options = given): Output => {
    parseError = undefined;
    let aliases: Aliases | undefined;
    const last = usesAliases ? [aliasing((found) => (aliases = found))] : [];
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
            plugins: [...plugins, ...((options?.plugins ?? []) as PluginItem[]), ...last],
          }),
        )!;
        const metadata = result.metadata as Partial<InliningMetadata>;
        const isChanged = metadata.inliningRewritten || metadata.inlining?.some(({ status }) => status === 'inlined');
        return isChanged ? { code: result.code!, map: result.map, aliases, metadata } : { metadata };
      } catch (error) {
        const { code, message } = error as Error & { code?: string };
        const plain = stripVTControlCharacters(message).replace(`[BABEL] ${file}: `, '').replace(`${file}: `, '');
        // Babel's parser and its walks are recursive, and a bundler's are often not.
        const isTooDeep = (error as Error).name === 'RangeError' && message.includes('call stack');
        if (code !== 'BABEL_PARSE_ERROR' && !isTooDeep) throw /^\[[A-Z_]+\] /.test(plain) ? userError(plain) : error;
        parseError ??= plain.split('\n')[0];
      }
    }
    return {};
  };
  const { host: restricted, sourceTexts, warnings } = excludingChangedSources(adapter, host);
  const { defines } = host;
  const transformMasked = (babel: Babel, plugins: PluginItem[], enter: Enter): Output => {
    const guard = defines?.mayApply([text, ...sourceTexts]) ? [() => defines.guard(sourceTexts, babel)] : [];
    const masks = [mask, defines?.areCalledIn(text) && defines.mask].filter((each) => !!each);
    if (masks.length === 0) return transform(babel, [...guard, ...plugins], enter);
    const all = [...guard, () => maskingPlugin((path) => masks.some((covers) => covers(path)), babel), ...plugins];
    try {
      return transform(babel, all, enter);
    } catch (error) {
      if (isPending(error)) throw error;
      // A skip that a mask causes must not fail the build. So compile without masks, which throws for any real error,
      // and then quietly with them.
      transform(babel, plugins, enter);
      return transform(babel, all, enter, { ...given, ...QUIET });
    }
  };
  const running = adapter.run<Output>(text, file, restricted, (plugins, enter) =>
    andThen(loadBabel(adapter.root), (babel) => transformMasked(babel, plugins, enter)),
  );
  // We only warn of a parse error. If the syntax is really wrong, the bundler reports it.
  return andThen(running, (outcome) => {
    if (parseError && !adapter.isProfiledPackage(file))
      warnings.push(new Messages().write('NOT_PARSED', file, parseError));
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
