import type * as Babel from '@babel/core';
import { Engine, type EngineOptions } from '../engine';
import type { Templates } from '../expand/templates';
import { Report } from '../report/report';
import { staleRisk } from '../sources/freshness/callers';
import { mergeListings } from '../sources/freshness/listing';
import { watchers } from '../sources/freshness/watchers';
import { Imports, type Importer } from '../sources/imports';
import { listedTerritory } from '../sources/listed';
import { ModuleGraph } from '../sources/modules/graph';
import { proposalsOf } from '../sources/modules/parse';
import { readySource, workingCopy } from '../sources/ready-source';
import type { Bundler } from '../sources/territory';
import { Workspace, type Compile } from '../sources/workspace';
import { jsxSettings } from './jsx';
import { passesOf, stripsTypeScript, type LoadedPlugin } from './other-plugins';
import { run, type BabelApi, type Participant } from './run';
import { sloppyModulesOf, toolchainOf } from './toolchain';

// Options written inside a call of `transformSync` make new plugins for every file, so this cannot live in a plugin.
const workspaces = new WeakMap<object, Map<string, { holds: object[]; workspace: Workspace }>>();

/** What `file` imports from the sources, if anything: those of the bundler, or else of any of the participants. */
export function openImporter(
  api: BabelApi,
  file: Babel.BabelFile,
  participants: Participant[],
  templates: Templates,
  bundler: Bundler | undefined,
  tools: Bundler['tools'],
): Importer | undefined {
  const declared = bundler ? [] : participants.flatMap(({ sources }) => sources ?? []);
  const listings = declared.map(({ listing }) => listing);
  const holds = bundler ? [bundler.epoch] : listings;
  const { filename, parserOpts } = file.opts;
  const { program } = file.ast;
  if (holds.length === 0 || !filename || !program.body.some((statement) => 'source' in statement && statement.source))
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
  const known = workspaces.get(holds[0]) ?? new Map<string, { holds: object[]; workspace: Workspace }>();
  workspaces.set(holds[0], known);
  if (!known.get(key)?.holds.every((each, index) => each === holds[index])) {
    const graph = new ModuleGraph(
      api,
      bundler ?? listedTerritory(mergeListings(listings)),
      syntax,
      participants.flatMap(({ preprocessor }) => preprocessor ?? []),
      keepsTypeImports,
    );
    const compile = compilerOf(api, plugins, participants, templates, tools);
    known.set(key, { holds, workspace: new Workspace(graph, compile, bundler?.keepsImports) });
  }

  const { workspace } = known.get(key)!;
  if (bundler) workspace.graph.territory = bundler;
  return workspace.open(program, filename, (read) => {
    if (bundler) return undefined;
    for (const watcher of watchers()) watcher(filename, [...read, ...listings.flatMap(({ configs }) => [...configs])]);
    return declared.map(({ caller, listing }) => staleRisk(caller, listing, file.opts)).find(Boolean);
  });
}

/** A source goes through the same plugins as its importer. What they would report is left to its own compilation. */
function compilerOf(
  api: BabelApi,
  plugins: LoadedPlugin[],
  participants: Participant[],
  templates: Templates,
  tools: Bundler['tools'],
): Compile {
  return (source, importerOf) => {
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
    run(participants, { program, code: source.text, importer: importerOf(program), options: () => options });
    // What was known of the variables no longer fits the tree.
    const engine = new Engine(options);
    return readySource(source, engine, new Imports(engine, importerOf(program)));
  };
}
