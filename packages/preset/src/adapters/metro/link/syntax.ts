// Parses a compiled module, and prints it again, with Metro's own Babel. In between each node's `loc` is its place in
// the source, by which a profile knows it.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as t from '@babel/types';
import {
  decodedMappings,
  encodedMappings,
  TraceMap,
  type DecodedSourceMap,
  type SourceMapSegment,
} from '@jridgewell/trace-mapping';
import { walk } from '@inline/core/ast';
import { aliasSources, resolveAliases } from '@inline/core/maps';
import type { GraphModule, MapTuple, ModuleOutput } from './graph';

export interface ParsedModule {
  program: t.Program;
  /** `__d(factory)` */
  definition: t.CallExpression;
  factory: t.FunctionExpression;
}

interface Parser {
  parse(code: string, options: object): t.File;
  parseExpression(code: string): t.Expression;
}

type Generate = (node: t.Node, options: object) => { code: string; decodedMap: DecodedSourceMap };

const FACTORY_PARAMETERS = 7;

export class Syntax {
  private readonly parser: Parser;
  private readonly generate: Generate;

  /** `metro` is a file of Metro's. */
  constructor(metro: string) {
    const fromMetro = createRequire(metro);
    this.parser = fromMetro('@babel/parser');
    this.generate = fromMetro('@babel/generator').default;
  }

  readonly parseExpression = (source: string): t.Expression => this.parser.parseExpression(source);

  /** Undefined for an asset, a script, or a module that is not wrapped as Metro usually does. */
  parse(module: GraphModule, { type, data }: ModuleOutput): ParsedModule | undefined {
    if (type !== 'js/module' || !data.map || module.path.endsWith('.json')) return undefined;
    let program: t.Program;
    try {
      ({ program } = this.parser.parse(data.code, { sourceType: 'script' }));
    } catch {
      // It has a syntax that only its engine knows.
      return undefined;
    }
    const [first, ...others] = program.body;
    const definition = first?.type === 'ExpressionStatement' && others.length === 0 ? first.expression : undefined;
    if (definition?.type !== 'CallExpression' || definition.callee.type !== 'Identifier') return undefined;
    const [factory] = definition.arguments;
    const isFactory =
      definition.arguments.length === 1 &&
      factory.type === 'FunctionExpression' &&
      factory.params.length === FACTORY_PARAMETERS &&
      factory.params.every((param) => param.type === 'Identifier');
    if (!isFactory) return undefined;
    restoreLocations(program, readMap(module.path, data));
    return { program, definition, factory };
  }

  /** The output of `module`, with other code. Its positions may be in any file. */
  print(module: GraphModule, output: ModuleOutput, program: t.Program, isMinified: boolean): ModuleOutput {
    const options = { sourceMaps: true, sourceFileName: module.path, minified: isMinified, compact: isMinified };
    const { code, decodedMap } = this.generate(program, options);
    const lines = code.split(/\r\n?|[\n\u2028\u2029]/);
    const mappings = lines.map((_, index) => (decodedMap.mappings[index] ?? []) as SourceMapSegment[]);
    const aliases = aliasSources(mappings, decodedMap.sources, module.path);
    // Metro ends each module's map, so that the arguments that it appends map to nothing.
    mappings.at(-1)!.push([lines.at(-1)!.length]);
    const names = [...decodedMap.names];
    const map = Array.isArray(output.data.map)
      ? toTuples(mappings, names)
      : { names, mappings: encodedMappings(new TraceMap({ version: 3, sources: [], names, mappings })) };
    const files = aliases?.files.map((file) => file && path.relative(path.dirname(module.path), file));
    const inlineAliases = aliases && { ...aliases, files: files! };
    return { ...output, data: { ...output.data, code, map, lineCount: lines.length, inlineAliases } };
  }
}

interface ModuleMap {
  sources: readonly (string | null)[];
  names: readonly string[];
  mappings: readonly (readonly SourceMapSegment[])[];
}

function readMap(file: string, { map, inlineAliases, lineCount }: ModuleOutput['data']): ModuleMap {
  const own = Array.isArray(map) ? fromTuples(map, lineCount) : map!;
  let traced = new TraceMap({ ...own, version: 3, sources: [file] } as DecodedSourceMap);
  if (inlineAliases) {
    const files = inlineAliases.files.map((each) => each && path.resolve(path.dirname(file), each));
    const resolver = { aliasesOf: () => ({ ...inlineAliases, files }), nameOf: String, add: () => undefined };
    const resolved = resolveAliases({ sources: [file], mappings: encodedMappings(traced) }, resolver);
    traced = new TraceMap({ ...resolved, version: 3, names: own.names });
  }
  return { sources: traced.sources, names: own.names, mappings: decodedMappings(traced) };
}

function restoreLocations(program: t.Program, { sources, names, mappings }: ModuleMap): void {
  const segmentAt = (line: number, column: number): SourceMapSegment | undefined => {
    const segments = mappings[line - 1] ?? [];
    let [low, high] = [0, segments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (segments[middle][0] <= column) low = middle + 1;
      else high = middle;
    }
    return segments[low - 1];
  };
  walk(program, (node) => {
    const { start, end } = node.loc!;
    const [first, last] = [segmentAt(start.line, start.column), segmentAt(end.line, end.column - 1)];
    if (!first || first.length === 1) return void (node.loc = null);
    const from = { line: first[2] + 1, column: first[3], index: 0 };
    const isClosed = last && last.length !== 1 && last[1] === first[1];
    node.loc = {
      start: from,
      end: isClosed ? { line: last[2] + 1, column: last[3] + 1, index: 0 } : from,
      filename: sources[first[1]]!,
      identifierName: node.type === 'Identifier' && first.length === 5 ? names[first[4]] : undefined,
    };
  });
}

function fromTuples(tuples: MapTuple[], lineCount: number): { names: string[]; mappings: SourceMapSegment[][] } {
  const names = new Map<string, number>();
  const mappings = Array.from({ length: lineCount }, (): SourceMapSegment[] => []);
  for (const [line, column, sourceLine, sourceColumn = 0, name] of tuples as [
    number,
    number,
    number?,
    number?,
    string?,
  ][]) {
    if (name !== undefined && !names.has(name)) names.set(name, names.size);
    const place = sourceLine === undefined ? [] : [0, sourceLine - 1, sourceColumn];
    mappings[line - 1]?.push([column, ...place, ...(name === undefined ? [] : [names.get(name)!])] as SourceMapSegment);
  }
  return { names: [...names.keys()], mappings };
}

function toTuples(mappings: SourceMapSegment[][], names: string[]): MapTuple[] {
  return mappings.flatMap((segments, index) =>
    segments.map((segment): MapTuple => {
      if (segment.length === 1) return [index + 1, segment[0]];
      const place = [index + 1, segment[0], segment[2] + 1, segment[3]] as const;
      return segment.length === 5 ? [...place, names[segment[4]]] : [...place];
    }),
  );
}
