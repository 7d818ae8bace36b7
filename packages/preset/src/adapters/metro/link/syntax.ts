// Parses a compiled module, and prints it again, with Metro's own Babel. In between, `locate` gives each node its place in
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
import { firstFrom, LINE_BREAK, type MappedCode } from './splice';

export interface ParsedModule {
  program: t.Program;
  /** `__d(factory)` */
  definition: t.CallExpression;
  factory: t.FunctionExpression;
  compiled: MappedCode;
}

interface Parser {
  parse(code: string, options: object): t.File;
  parseExpression(code: string): t.Expression;
}

type Generate = (node: t.Node, options: object) => { code: string; decodedMap: DecodedSourceMap };

const FACTORY_PARAMETERS = 7;
const LICENCE = /^\*?!|@licen[cs]e|@preserve|copyright/i;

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
    let file: t.File;
    try {
      file = this.parser.parse(data.code, { sourceType: 'script', attachComment: false });
    } catch {
      // It has a syntax that only its engine knows.
      return undefined;
    }
    const { program, comments } = file;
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
    // Other comments are of no use in a bundle, and attaching them is slow.
    factory.body.leadingComments = comments?.filter(({ value }) => LICENCE.test(value));
    return { program, definition, factory, compiled: readMap(module.path, data) };
  }

  /** The output of `module`, with other code. Its positions may be in any file. */
  print(
    module: GraphModule,
    program: t.Program,
    isMinified: boolean,
    edit = (printed: MappedCode): MappedCode => printed,
  ): ModuleOutput {
    const [output] = module.output;
    const options = { sourceMaps: true, sourceFileName: module.path, minified: isMinified, compact: isMinified };
    const printed = this.generate(program, options);
    const { code, sources, names, mappings: found } = edit({ ...printed.decodedMap, code: printed.code } as MappedCode);
    const lines = code.split(LINE_BREAK);
    const mappings = lines.map((_, index) => found[index] ?? []);
    const aliases = aliasSources(mappings, sources, module.path);
    // Metro ends each module's map, so that the arguments that it appends map to nothing.
    mappings.at(-1)!.push([lines.at(-1)!.length]);
    const map = Array.isArray(output.data.map)
      ? toTuples(mappings, names)
      : { names, mappings: encodedMappings(new TraceMap({ version: 3, sources: [], names, mappings })) };
    const files = aliases?.files.map((file) => file && path.relative(path.dirname(module.path), file));
    const inlineAliases = aliases && { ...aliases, files: files! };
    return { ...output, data: { ...output.data, code, map, lineCount: lines.length, inlineAliases } };
  }
}

function readMap(file: string, { code, map, inlineAliases, lineCount }: ModuleOutput['data']): MappedCode {
  const own = Array.isArray(map) ? fromTuples(map, lineCount) : map!;
  let traced = new TraceMap({ ...own, version: 3, sources: [file] } as DecodedSourceMap);
  if (inlineAliases) {
    const files = inlineAliases.files.map((each) => each && path.resolve(path.dirname(file), each));
    const resolver = { aliasesOf: () => ({ ...inlineAliases, files }), nameOf: String, add: () => undefined };
    const resolved = resolveAliases({ sources: [file], mappings: encodedMappings(traced) }, resolver);
    traced = new TraceMap({ ...resolved, version: 3, names: own.names });
  }
  return { code, sources: traced.sources, names: own.names, mappings: decodedMappings(traced) as SourceMapSegment[][] };
}

/** The place in the source of a node whose `loc` is still that in the compiled module. */
export function sourceLocOf(node: t.Node, { sources, names, mappings }: MappedCode): t.SourceLocation | null {
  const { type, loc } = node;
  if (!loc) return null;
  const segmentAt = (line: number, column: number): SourceMapSegment | undefined =>
    mappings[line - 1]?.[firstFrom(mappings[line - 1], column + 1) - 1];
  // The minifier may map no place to the `(0,` of a lowered `(0, _m.f)(x)`. It would get that of the code before it.
  const isUnmapped =
    type === 'CallExpression' &&
    node.callee.type === 'SequenceExpression' &&
    segmentAt(loc.start.line, loc.start.column)?.[0] !== loc.start.column;
  const from = (isUnmapped && (node.callee as t.SequenceExpression).expressions.at(-1)!.loc?.start) || loc.start;
  const [first, last] = [segmentAt(from.line, from.column), segmentAt(loc.end.line, loc.end.column - 1)];
  if (!first || first.length === 1) return null;
  const start = { line: first[2] + 1, column: first[3], index: 0 };
  const isClosed = last && last.length !== 1 && last[1] === first[1];
  return {
    start,
    end: isClosed ? { line: last[2] + 1, column: last[3] + 1, index: 0 } : start,
    filename: sources[first[1]]!,
    identifierName: type === 'Identifier' && first.length === 5 ? names[first[4]] : undefined,
  };
}

export function locate<N extends t.Node>(root: N, compiled: MappedCode): N {
  walk(root, (node) => void (node.loc = sourceLocOf(node, compiled)));
  return root;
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
