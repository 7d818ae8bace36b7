import type * as Babel from '@babel/core';
import { Engine, type EngineOptions } from '../engine';
import type { Templates } from '../expand/templates';
import { Report } from '../report/report';
import { staleRisk } from '../sources/freshness/hosts';
import { mergeListings, type Listing } from '../sources/freshness/listing';
import { Imports, type Importer } from '../sources/imports';
import { ModuleGraph } from '../sources/modules/graph';
import { proposalsOf } from '../sources/modules/parse';
import { readySource, workingCopy } from '../sources/ready-source';
import { Workspace, type Compile } from '../sources/workspace';
import { jsxSettings } from './jsx';
import { passesOf, type LoadedPlugin } from './other-plugins';
import { run, type BabelApi, type Participant } from './run';
import { toolchainOf } from './toolchain';

// Options written inside a call of `transformSync` make new plugins for every file, so this cannot live in a plugin.
const workspaces = new WeakMap<Listing, Map<string, { listings: Listing[]; workspace: Workspace }>>();

/** What `file` imports from the sources of any of the participants, if anything. */
export function openImporter(
  api: BabelApi,
  file: Babel.BabelFile,
  participants: Participant[],
  templates: Templates,
): Importer | undefined {
  const declared = participants.flatMap(({ sources }) => sources ?? []);
  const { filename, parserOpts } = file.opts;
  const { program } = file.ast;
  if (
    declared.length === 0 ||
    !filename ||
    !program.body.some((statement) => 'source' in statement && statement.source)
  )
    return undefined;

  const listings = declared.map(({ listing }) => listing);
  const syntax = proposalsOf(parserOpts?.plugins ?? []);
  const plugins = passesOf(file.opts).flat();
  const key = JSON.stringify([
    api.version,
    syntax,
    plugins.map((plugin) => plugin.key),
    participants.map(({ signature }) => signature),
  ]);
  const known = workspaces.get(listings[0]) ?? new Map<string, { listings: Listing[]; workspace: Workspace }>();
  workspaces.set(listings[0], known);
  if (!known.get(key)?.listings.every((listing, index) => listing === listings[index])) {
    const graph = new ModuleGraph(api, mergeListings(listings), syntax);
    known.set(key, { listings, workspace: new Workspace(graph, compilerOf(api, plugins, participants, templates)) });
  }
  const risk = (): string | undefined => declared.map(({ host, listing }) => staleRisk(host, listing)).find(Boolean);
  return known.get(key)!.workspace.open(program, filename, risk);
}

/** A source goes through the same plugins as its importer. What they would report is left to its own compilation. */
function compilerOf(
  api: BabelApi,
  plugins: LoadedPlugin[],
  participants: Participant[],
  templates: Templates,
): Compile {
  return (source, importerOf) => {
    const program = workingCopy(source);
    const jsx = { ...jsxSettings(plugins, source.ast.comments, api.version), expected: source.file.endsWith('x') };
    const options: EngineOptions = {
      program,
      filename: source.file,
      templates,
      report: new Report(source.file, undefined),
      jsx,
      toolchain: {
        ...toolchainOf(plugins, { filename: source.file, code: source.text, ast: source.ast, types: undefined }),
        keepsModules: false,
      },
    };
    run(participants, { program, code: source.text, importer: importerOf(program), options: () => options });
    // What was known of the variables no longer fits the tree.
    const engine = new Engine(options);
    return readySource(source, engine, new Imports(engine, importerOf(program)));
  };
}
