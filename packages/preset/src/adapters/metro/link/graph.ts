// The part of Metro's graph of compiled modules that the link step uses.
import { cached } from '@inline/core/sources';
import type { Compiled } from '../stamp';

/** A line from 1 and a column in the compiled module, then those in the source, and a name. */
export type MapTuple = [number, number] | [number, number, number, number, string?];

export interface ModuleOutput {
  type: string;
  data: NonNullable<Compiled['output']>[number]['data'] & {
    code: string;
    lineCount: number;
    /** Newer versions encode it. */
    map?: MapTuple[] | { mappings: string; names: string[] };
  };
}

export interface GraphModule {
  path: string;
  dependencies: Map<string, { absolutePath?: string; data: { data: { asyncType?: string | null } } }>;
  inverseDependencies: Iterable<string>;
  output: ModuleOutput[];
  getSource(): Buffer;
}

/** What will write the bundle. */
export interface Serializer {
  /** It is not Metro's own, so it may write several files. */
  maySplit: boolean;
  isKept(module: GraphModule): boolean;
}

export interface Graph {
  dependencies: Map<string, GraphModule>;
  entryPoints: Iterable<string>;
  transformOptions: { dev: boolean };
}

/**
 * The modules whose code may move into one another, since they are always in the same file. Metro's own serializer
 * writes one. Another may put what is behind an `import()` into a file of its own, and a worker's modules into the worker's.
 */
export function modulesOfEntryFile(graph: Graph, { maySplit }: Serializer): Set<GraphModule> {
  const { dependencies, entryPoints } = graph;
  const workers = [...dependencies.values()].flatMap((module) =>
    [...module.dependencies.values()].flatMap(
      (each) => (each.data.data.asyncType === 'worker' && each.absolutePath) || [],
    ),
  );
  const entries = [...entryPoints];
  const modules = reachedFrom(graph, entries.length === 1 ? entries : [], !maySplit);
  for (const module of reachedFrom(graph, workers, true)) modules.delete(module);
  return modules;
}

export function isOnCycle(graph: Graph, module: GraphModule): boolean {
  const direct = [...module.dependencies.values()].flatMap(({ absolutePath }) => absolutePath ?? []);
  return reachedFrom(graph, direct, true).has(module);
}

/**
 * Whether an importer of `module` assigns or defines `name` on any object. Error reporters and polyfills replace an export
 * so: `require('./lib').send = wrapped` or `Object.defineProperty(lib, 'send', …)`.
 */
export function mayBeStubbed({ dependencies }: Graph, module: GraphModule, name: string): boolean {
  const importers = [...module.inverseDependencies].flatMap((file) => dependencies.get(file) ?? []);
  return importers.some((importer) => cached(writtenNames, importer, () => namesWrittenIn(importer)).has(name));
}

const writtenNames = new WeakMap<GraphModule, Set<string>>();

function namesWrittenIn(module: GraphModule): Set<string> {
  const text = module.getSource().toString();
  // What is imported by name cannot be written.
  if (!/\brequire\b|\bimport\s*(\(|([\w$]+\s*,\s*)?\*)/.test(text)) return new Set();
  const writes = /\.(?<!\b(?:exports|this|prototype)\.)([\w$]+)\s*=(?![=>])|,(?<!\bexports,)\s*['"]([\w$]+)['"]\s*,/g;
  return new Set([...text.matchAll(writes)].map(([, assigned, defined]) => assigned ?? defined));
}

function reachedFrom({ dependencies }: Graph, paths: string[], followsAsync: boolean): Set<GraphModule> {
  const reached = new Set(paths.flatMap((file) => dependencies.get(file) ?? []));
  for (const module of reached)
    for (const { absolutePath = '', data } of module.dependencies.values())
      if (dependencies.has(absolutePath) && (followsAsync || !data.data.asyncType))
        reached.add(dependencies.get(absolutePath)!);
  return reached;
}
