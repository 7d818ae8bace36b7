// Metro keeps one file name for each module's map, and has no hook for the bundle's. A custom serializer would not do:
// Expo's and Sentry's make the map themselves, and compile it into that of the bytecode. But they all get it from one
// module of Metro's, so we wrap that.
import { createRequire } from 'node:module';
import path from 'node:path';
import { resolveAliases, type EncodedMap } from '@inline/core/maps';
import { currentVersion, isInNodeModules, isTypeScript } from '@inline/core/sources';
import type { Compiled } from './stamp';

interface Module extends Compiled {
  path: string;
}

interface Options {
  getSourceUrl?(module: Module): string | undefined;
  shouldAddToIgnoreList?(module: Module): boolean;
}

interface MetroMap extends EncodedMap {
  /** For each source, the names of its functions. A symbolicator names a frame from these. */
  x_facebook_sources?: unknown[];
  x_google_ignoreList?: number[];
}

interface IndexMap {
  sections: { map: MetroMap }[];
}

interface Generator {
  toMap(...args: unknown[]): MetroMap | IndexMap;
  toString(...args: unknown[]): string;
}

type Generate = (modules: Module[], options: Options) => Generator | Promise<Generator>;

const GENERATOR = path.join('metro', 'src', 'DeltaBundler', 'Serializers', 'sourceMapGenerator.js');
const WRAPPED = Symbol.for('babel-preset-inline.metro-maps');

/** Has each copy of Metro that is loaded resolve the aliases in the maps that it makes. */
export function correctSourceMaps(): void {
  for (const file of Object.keys(require.cache).filter((each) => each.endsWith(GENERATOR))) {
    const exported = require.cache[file]!.exports as Record<string | symbol, Generate> & { __esModule?: true };
    if (WRAPPED in exported) continue;
    Object.assign(exported, { [WRAPPED]: true });
    if (!exported.__esModule) wrapOldGenerator(createRequire(file));
    for (const name of exported.__esModule ? ['sourceMapGenerator', 'sourceMapGeneratorNonBlocking'] : []) {
      const generate = exported[name];
      exported[name] = (modules, options) => {
        const wrap = (generator: Generator): Generator => corrected(generator, modules, options, createRequire(file));
        const result = generate(modules, options);
        return 'then' in result ? result.then(wrap) : wrap(result);
      };
    }
  }
}

/** The modules that have aliases, by the one object of theirs that a generator keeps. */
const byFunctionMap = new WeakMap<object, Module>();

/** Called with each module of a bundle before its map is made. */
export function noteAliases(module: Module): void {
  const { functionMap, inlineAliases } = module.output?.[0]?.data ?? {};
  if (functionMap && inlineAliases) byFunctionMap.set(functionMap, module);
}

/** Up to Metro 0.83.1, callers have already copied the exports of that module. So this wraps the class of its result. */
function wrapOldGenerator(fromMetro: NodeJS.Require): void {
  type OldGenerator = Generator & { x_facebook_sources: ([object] | null)[] };
  const prototype = Object.getPrototypeOf(fromMetro('metro-source-map').fromRawMappings([])) as OldGenerator;
  const plain = Object.getOwnPropertyDescriptors(prototype);
  for (const name of ['toMap', 'toString'] as const)
    Object.assign(prototype, {
      [name](this: OldGenerator, ...args: unknown[]) {
        const modules = this.x_facebook_sources.flatMap((each) => (each && byFunctionMap.get(each[0])) ?? []);
        const generator = { toMap: plain.toMap.value!.bind(this), toString: plain.toString.value!.bind(this) };
        const options = { shouldAddToIgnoreList: (module: Module) => isInNodeModules(module.path) };
        return corrected(generator, modules, options, fromMetro)[name](...args);
      },
    });
}

function corrected(generator: Generator, modules: Module[], options: Options, fromMetro: NodeJS.Require): Generator {
  const nameOf = (module: Module): string => options.getSourceUrl?.(module) ?? module.path;
  const pastedInto = modules.filter(({ output }) => output?.[0]?.data.inlineAliases);
  if (pastedInto.length === 0) return generator;
  const aliases = new Map(
    pastedInto.map((module) => {
      const { files, places } = module.output![0].data.inlineAliases!;
      const absolute = files.map((file) => file && path.resolve(path.dirname(module.path), file));
      return [nameOf(module), { files: absolute, places }];
    }),
  );
  // A file whose code is all inlined is no longer among the modules.
  const moduleFor = (file: string): Module => ({ ...pastedInto[0], path: file });

  const toMap = (...args: unknown[]): MetroMap => {
    const map = flattened(generator.toMap(...args));
    return resolveAliases(map, {
      aliasesOf: (source) => aliases.get(source),
      nameOf: (file) => nameOf(moduleFor(file)),
      add(file, index) {
        const text = currentVersion(file)?.text;
        if (map.x_facebook_sources) map.x_facebook_sources[index] = functionsIn(file, text ?? '', fromMetro);
        if (options.shouldAddToIgnoreList?.(moduleFor(file))) map.x_google_ignoreList!.push(index);
        return text;
      },
    });
  };
  return { toMap, toString: (...args) => JSON.stringify(toMap(...args)) };
}

/** Newer versions write a section for each module, which would each need a copy of the sources that they name. */
function flattened(map: MetroMap | IndexMap): MetroMap {
  if (!('sections' in map)) return { ...map, x_google_ignoreList: [...(map.x_google_ignoreList ?? [])] };
  const { FlattenMap, encodedMap } = require('@jridgewell/trace-mapping') as typeof import('@jridgewell/trace-mapping');
  const { ignoreList = [], ...flat } = encodedMap(new FlattenMap(map as never));
  const parts = map.sections.map((section) => section.map);
  return {
    ...flat,
    sources: parts.flatMap(({ sources }) => sources),
    sourcesContent: parts.some((part) => part.sourcesContent) ? flat.sourcesContent : undefined,
    x_facebook_sources: parts.flatMap((part) => part.sources.map((_, at) => part.x_facebook_sources?.[at] ?? null)),
    x_google_ignoreList: ignoreList,
  };
}

function functionsIn(filename: string, text: string, fromMetro: NodeJS.Require): unknown {
  const plugins = [isTypeScript(filename) ? 'typescript' : 'flow', ...(/\.[cm]?ts$/.test(filename) ? [] : ['jsx'])];
  try {
    const ast: unknown = fromMetro('@babel/parser').parse(text, { sourceType: 'unambiguous', plugins });
    return [fromMetro('metro-source-map').generateFunctionMap(ast, { filename })];
  } catch {
    // It has a syntax that needs another plugin. Its frames still have their file and line.
    return null;
  }
}
