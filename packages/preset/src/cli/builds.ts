// Compiles a file in memory as the project would: through its Babel config, or through its bundler's adapter.
import path from 'node:path';
import type { BabelFileResult, PluginItem, TransformOptions } from '@babel/core';
import type { File } from '@babel/types';
import type { InliningMetadata } from '@inline/core';
import { isOurs, passesOf } from '@inline/core/sources';
import type { InlineFunctionsOptions } from 'babel-plugin-inline-functions';
import { compile } from '../adapters/compile';
import { SCRIPT_BLOCK } from '../adapters/components';
import { COMPONENT } from '../adapters/modules';
import { syntaxesOf } from '../adapters/syntaxes';
import type { Babel } from '../load-babel';
import type { FoundAdapter } from './find-adapter';
import { syntaxByExtension } from './syntax';

const DISABLED = { inlineDisabled: true };

export interface ConfigOptions {
  configFile?: string;
  envName?: string;
}

/** One file, with and without the inlining. */
export interface Build {
  before: string;
  after: string;
  /** The file before inlining, with its comment tags and provided names applied. */
  ast: File;
  metadata: Partial<InliningMetadata>;
  sources: ReadonlySet<string>;
  /** Undefined if inline-functions does not run. */
  functions: InlineFunctionsOptions | undefined;
}

export function babelOptions(
  filename: string,
  { configFile, envName }: ConfigOptions,
  flags: object,
): TransformOptions {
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

export async function buildWithConfig(
  babel: Babel,
  filename: string,
  text: string,
  options: ConfigOptions,
): Promise<Build | 'ignored' | 'unconfigured'> {
  const explaining = babelOptions(filename, options, { inlineExplain: true });
  const loaded = (await babel.loadOptionsAsync(explaining)) as TransformOptions | null;
  if (!loaded) return 'ignored';
  const plugins = passesOf(loaded).flat();
  if (COMPONENT.test(filename) || !plugins.some(isOurs)) return 'unconfigured';

  const after = (await babel.transformAsync(text, explaining)) as BabelFileResult & {
    externalDependencies?: Set<string>;
  };
  // The rest of the config runs on both sides, so the difference is the inlining alone.
  const disabled = babelOptions(filename, options, DISABLED);
  const before = await babel.transformAsync(text, disabled);
  const switches = passesOf((await babel.loadOptionsAsync(disabled)) as TransformOptions)
    .flat()
    .filter(({ key }) => key === 'inline-consts');
  return {
    before: before?.code ?? '',
    after: after.code ?? '',
    ast: await withProvided(
      babel,
      (await babel.parseAsync(text, explaining))!,
      text,
      filename,
      switches as PluginItem[],
    ),
    metadata: after.metadata as Partial<InliningMetadata>,
    sources: after.externalDependencies ?? new Set(),
    functions: plugins.filter(({ key }) => key === 'inline-functions').map((plugin) => plugin.options ?? {})[0],
  };
}

export async function buildWithAdapter(
  babel: Babel,
  filename: string,
  written: string,
  { adapter, resolve }: FoundAdapter,
): Promise<Build> {
  const { text, syntax } = COMPONENT.test(filename) ? scriptsOf(written) : { text: written, syntax: filename };
  const plain = {
    filename,
    configFile: false,
    babelrc: false,
    compact: false,
    highlightCode: false,
  } satisfies TransformOptions;
  let parseError: unknown;
  for (const { sourceType, plugins } of syntaxesOf(syntax, text, babel.version)) {
    const options = {
      ...plain,
      plugins: adapter.loadPlugins(adapter.isProfiledPackage(filename)),
      caller: { name: 'babel-inline', ...DISABLED },
      parserOpts: { sourceType, plugins, allowReturnOutsideFunction: true, allowUndeclaredExports: true },
    };
    const ast = await babel.parseAsync(text, options).catch((error: unknown) => void (parseError ??= error));
    if (!ast) continue;
    const before = babel.transformSync(text, options)!.code!;
    const explaining = { sourceMaps: false, caller: { name: 'babel-inline', inlineExplain: true } };
    const outcome = await compile(adapter, { text, file: filename, syntax, babel: explaining }, { resolve });
    return {
      before,
      after: outcome?.result.code ?? before,
      ast: await withProvided(babel, ast, text, filename, options.plugins),
      metadata: outcome?.result.metadata ?? {},
      sources: adapter.listed() ?? new Set(outcome?.files.keys()),
      functions: adapter.options.functions || undefined,
    };
  }
  throw parseError;
}

async function withProvided(
  babel: Babel,
  ast: File,
  text: string,
  filename: string,
  plugins: PluginItem[],
): Promise<File> {
  const caller = { name: 'babel-inline', ...DISABLED };
  const options = { filename, plugins, caller, configFile: false, babelrc: false, ast: true, code: false };
  return (await babel.transformFromAstAsync(ast, text, options))!.ast!;
}

/** A component with all but its scripts blanked out, so that lines and columns stay the same. */
function scriptsOf(component: string): { text: string; syntax: string } {
  const blank = (markup: string): string => markup.replaceAll(/[^\r\n]/g, ' ');
  let [text, syntax] = ['', '.js'];
  for (const { 0: whole, 1: attributes, 2: script, index } of component.matchAll(SCRIPT_BLOCK)) {
    const start = index + whole.length - '</script>'.length - script.length;
    text += blank(component.slice(text.length, start)) + script;
    syntax = `.${/\blang=["']?([jt]sx?)/.exec(attributes)?.[1] ?? syntax.slice(1)}`;
  }
  return { text: `${text}\nexport {};`, syntax };
}
