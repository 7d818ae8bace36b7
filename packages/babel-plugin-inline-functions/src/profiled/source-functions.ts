// Finds the functions of other files that a hot call reaches, and the hot calls inside those. A source is compiled
// without the profile: what it would paste of its own may not be usable in an importer.
import type * as t from '@babel/types';
import type { CrossFile, Skip } from '@inline/core';
import { isFunction, unwrap, variableOf, type Call, type PlainFunction } from '@inline/core/ast';
import { positionOf, type CallCount, type MatchedProfile } from '@inline/core/profile';
import { cached, isCycle, type CompiledSource } from '@inline/core/sources';
import { functionOf } from '../functions/local';
import { worksBeforeLoad } from '../imports/cycles';
import { withoutAliases, type ImportedFunctions } from '../imports/imported';
import { Nesting, type Definition, type WrittenCall } from './nesting';
import { findNoinline } from './noinline';

interface OpenSource {
  module: CompiledSource;
  nesting: Nesting;
  profile: MatchedProfile;
  byPosition: Map<string | undefined, t.Node>;
  noinline: Set<t.Node>;
}

export class SourceFunctions {
  private readonly sources = new Map<CompiledSource, OpenSource>();
  /** The source of each function and call in those. */
  private readonly homes = new Map<t.Node, OpenSource>();

  constructor(
    private readonly crossFile: CrossFile,
    private readonly imported: ImportedFunctions,
    private readonly profile: MatchedProfile,
  ) {}

  /** Whether a function or a call is written in a source. */
  has(node: t.Node): boolean {
    return this.homes.has(node);
  }

  isNoinline(node: t.Node): boolean {
    return !!this.homes.get(node)?.noinline.has(node);
  }

  /** The function of a source that a call names, or why that may not be inlined from. */
  namedBy(call: Call): Definition | Skip | undefined {
    const [callee, home] = [unwrap(call.callee), this.homes.get(call)];
    const { imports } = home?.module ?? this.crossFile;
    const { foreign, obstacle } = imports.find(callee) ?? {};
    if (obstacle && !(foreign && isCycle(obstacle))) return obstacle;
    const variable = foreign ? withoutAliases(foreign.variable) : home && variableOf(callee);
    const fn = variable && functionOf(variable);
    if (!fn) return undefined;
    if (obstacle && !worksBeforeLoad(fn, foreign!)) return obstacle;
    return (
      (foreign && imports.uses.keepsCall(foreign.origin)) ??
      (foreign ? this.open(foreign.module) : home!).nesting.functionAt(fn)
    );
  }

  /** The function at a position of the profile, if this file's imports lead to it. */
  at(file: string, position: string): Definition | undefined {
    const { entries, sources, file: importer } = this.crossFile.imports.importer;
    const { graph } = sources;
    const isReached = entries.some(
      (entry) => entry.file && (entry.file === file || graph.readThrough(entry.file).get(file)),
    );
    const source = isReached && file !== importer ? graph.load(file) : undefined;
    const module = source && 'ast' in source ? sources.compiled(source) : undefined;
    if (!module || module instanceof Error) return undefined;
    const { nesting, byPosition } = this.open(module);
    const node = byPosition.get(position);
    return node && nesting.functionAt(node);
  }

  /** With the private functions that an imported one takes along. */
  copyOf({ node }: Definition): t.Function {
    const home = this.homes.get(node);
    const whole = home && !('kind' in node) && this.imported.withHelpers(node as PlainFunction, home.module);
    return whole && 'type' in whole ? whole : node;
  }

  /** The calls that the profile lists in a function of a source. */
  callsIn(fn: t.Node): [WrittenCall, CallCount][] {
    const home = this.homes.get(fn);
    return (home?.nesting.calls ?? []).flatMap((call): [WrittenCall, CallCount][] => {
      const counted = call.around.activation === fn && home!.profile.callAt(home!.module.source.file, call.node);
      return counted ? [[call, counted]] : [];
    });
  }

  private open(module: CompiledSource): OpenSource {
    return cached(this.sources, module, () => {
      const { file } = module.source;
      const [nesting, profile] = [new Nesting(module.engine.program, module.engine.top), this.profile.matchFile(file)];
      const functions = [...nesting.definitions.keys()].filter(isFunction);
      const byPosition = new Map(functions.map((fn) => [positionOf(fn), fn]));
      const noinline = findNoinline(nesting, { profile, fileOf: () => file });
      const source = { module, nesting, profile, byPosition, noinline };
      for (const node of [...functions, ...nesting.calls.map((call) => call.node)]) this.homes.set(node, source);
      return source;
    });
  }
}
