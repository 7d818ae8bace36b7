import type * as Babel from '@babel/core';
import { Engine, type EngineOptions } from '../engine';
import type { Templates } from '../expand/templates';
import type { Participant } from '../participant';
import { compile } from '../pipeline';
import type { Profile } from '../profile/profile';
import { Report } from '../report/report';
import { cached } from '../sources/cached';
import { staleRisk } from '../sources/staleness/callers';
import { mergeSourceLists } from '../sources/staleness/source-list';
import { watchers } from '../sources/staleness/watchers';
import { Imports, type Importer } from '../sources/imports';
import { createGlobHost } from '../sources/glob-host';
import { ModuleGraph } from '../sources/modules/graph';
import { proposalsOf } from '../sources/modules/parse';
import { prepareForImporters, workingCopy } from '../sources/compiled-source';
import type { Bundler } from '../sources/module-host';
import { SourceCache, type Compile } from '../sources/source-cache';
import { jsxSettings } from './jsx';
import { passesOf, stripsTypeScript, type LoadedPlugin } from './other-plugins';
import type { BabelApi } from './api';
import { sloppyModulesOf, toolchainOf } from './toolchain';

interface CacheEntry {
  /** The bundler's epoch, or each plugin's list of sources. The cache is valid while these are the same objects. */
  inputs: object[];
  cache: SourceCache;
}

// The caches are module state, since options written inside a call of `transformSync` create new plugins for every
// file. The outer key is the first of the `inputs`, and the inner key describes the Babel config.
const caches = new WeakMap<object, Map<string, CacheEntry>>();

/** What `file` imports from the sources, if anything. An adapter chooses the sources, or else the plugins' options do. */
export function openImporter(
  api: BabelApi,
  file: Babel.BabelFile,
  participants: Participant[],
  templates: Templates,
  bundler: Bundler | undefined,
  tools: Bundler['tools'],
): Importer | undefined {
  const declared = bundler ? [] : participants.flatMap(({ sources }) => sources ?? []);
  const lists = declared.map(({ list }) => list);
  const inputs = bundler ? [bundler.epoch] : lists;
  const { filename, parserOpts } = file.opts;
  const { program } = file.ast;
  if (inputs.length === 0 || !filename || !program.body.some((statement) => 'source' in statement && statement.source))
    return undefined;

  const syntax = proposalsOf(parserOpts?.plugins ?? []);
  const plugins = passesOf(file.opts).flat();
  const keepsTypeImports = plugins.some((plugin) => stripsTypeScript(plugin) && plugin.options?.onlyRemoveTypeImports);
  const key = JSON.stringify([
    api.version,
    syntax,
    keepsTypeImports,
    sloppyModulesOf(plugins),
    plugins.map((plugin) => plugin.key),
    participants.map(({ signature }) => signature),
    tools,
  ]);
  const known = cached(caches, inputs[0], () => new Map<string, CacheEntry>());
  if (!known.get(key)?.inputs.every((each, index) => each === inputs[index])) {
    const graph = new ModuleGraph(
      api,
      bundler ?? createGlobHost(mergeSourceLists(lists), crossingProfileOf(participants, tools)),
      syntax,
      participants.flatMap(({ preprocessor }) => preprocessor ?? []),
      keepsTypeImports,
    );
    const compileSource = compilerOf(api, plugins, participants, templates, tools);
    known.set(key, { inputs, cache: new SourceCache(graph, compileSource, bundler?.keepsImports) });
  }

  const { cache } = known.get(key)!;
  if (bundler) cache.graph.host = bundler;
  return cache.open(program, filename, (read) => {
    if (bundler) return undefined;
    for (const watcher of watchers()) watcher(filename, [...read, ...lists.flatMap(({ configs }) => [...configs])]);
    return declared.map(({ caller, list }) => staleRisk(caller, list, file.opts)).find(Boolean);
  });
}

/** The profile, unless a test runner may mock any module. */
export function crossingProfileOf(participants: Participant[], { jest }: Bundler['tools']): Profile | undefined {
  return jest ? undefined : participants.find(({ profile }) => profile)?.profile;
}

/** Compiles a source with its importer's plugins. The report is dropped: the source's own compilation gives one. */
function compilerOf(
  api: BabelApi,
  plugins: LoadedPlugin[],
  participants: Participant[],
  templates: Templates,
  tools: Bundler['tools'],
): Compile {
  return (source, importerOf, host) => {
    const program = workingCopy(source);
    const jsx = { ...jsxSettings(plugins, source.ast.comments, api.version), expected: source.file.endsWith('x') };
    const options: EngineOptions = {
      program,
      filename: source.file,
      isSource: true,
      templates,
      report: new Report(source.file, undefined),
      jsx,
      toolchain: {
        ...toolchainOf(plugins, { filename: source.file, code: source.text, ast: source.ast, types: undefined }),
        ...tools,
        keepsModules: false,
      },
    };
    compile(participants, {
      program,
      code: source.text,
      reached: host.flattenedFrom(source.file),
      openImporter: () => importerOf(program),
      options: () => options,
    });
    // The plugins have changed the tree, so it is analysed again.
    const engine = new Engine(options);
    return prepareForImporters(source, engine, new Imports(engine, importerOf(program)));
  };
}
