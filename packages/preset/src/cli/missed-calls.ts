import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { File } from '@babel/types';
import { Messages, type InliningDecision, type Skip } from '@inline/core';
import {
  cached,
  createResolve,
  currentVersion,
  followImport,
  isCode,
  isInNodeModules,
  isRelative,
  ModuleGraph,
  realPath,
  type Resolution,
} from '@inline/core/sources';
import type { InlineFunctionsOptions } from 'babel-plugin-inline-functions';
import { globSync } from 'tinyglobby';
import { Adapter } from '../adapters/adapter';
import { compile } from '../adapters/compile';
import type { Babel } from '../load-babel';
import { importedCalls, type ImportedCall } from './imported-calls';

export interface Compiled {
  filename: string;
  text: string;
  ast: File;
  decisions: InliningDecision[];
  /** The files that the plugins could inline from. */
  sources: ReadonlySet<string>;
  options: InlineFunctionsOptions;
  /** The build's resolver may know aliases that ours does not. */
  mayHaveAliases: boolean;
}

/**
 * Finds the calls of marked functions that the plugins did not see, such as one outside `sources` or behind
 * `require`.
 */
export class MissedCalls {
  private readonly graph: ModuleGraph;
  private readonly marks = new Map<string, Promise<string[]>>();
  private projectFiles: string[] | undefined;

  constructor(private readonly babel: Babel) {
    const find = createResolve();
    const resolve = (specifier: string, from: string): Resolution => {
      const { file } = find(specifier, from);
      return { file, isSource: file !== undefined && isCode(file) && !isInNodeModules(file) };
    };
    this.graph = new ModuleGraph(
      babel,
      { resolve, versionOf: currentVersion, leadsTo: () => false, flattenedFrom: () => undefined },
      ['decorators-legacy'],
    );
  }

  async findIn(compiled: Compiled): Promise<InliningDecision[]> {
    const { filename, text, ast, decisions } = compiled;
    const decided = new Set(decisions.map(({ line, column }) => `${line}:${column}`));
    const messages = new Messages(filename, text);
    const misses: InliningDecision[] = [];
    for (const call of importedCalls(this.babel, ast)) {
      const { line, column } = call.node.loc!.start;
      const skip = !decided.has(`${line}:${column}`) && (await this.skipOf(call, compiled));
      if (!skip) continue;
      const message = messages.write(skip.code, call.callee, skip.detail, call.node.loc);
      misses.push({
        plugin: 'inline-functions',
        name: call.callee,
        line,
        column,
        status: 'skipped',
        code: skip.code,
        message,
      });
    }
    return misses;
  }

  private async skipOf(
    { specifier, exported, callee, isRequired }: ImportedCall,
    compiled: Compiled,
  ): Promise<Skip | undefined> {
    const { sources, options, mayHaveAliases } = compiled;
    const from = realPath(compiled.filename);
    const show = (file: string): string => path.relative(process.cwd(), file);
    const { file: entry, isSource } = this.graph.resolve(specifier, from);
    if (!entry) {
      if (isBuiltin(specifier) || (mayHaveAliases && !isRelative(specifier))) return undefined;
      const file = await this.fileThatMarks(exported === 'default' ? callee : exported, compiled);
      return file && file !== from
        ? { code: 'UNRESOLVED_IMPORT', detail: `"${specifier}" leads to no file, such as ${show(file)}` }
        : undefined;
    }

    const origin = isSource ? followImport(this.graph, { specifier, from }, exported) : undefined;
    // The exports of a CommonJS file are not followed, so they are matched by name.
    const file =
      origin?.kind === 'export'
        ? origin.source.file
        : origin?.kind === 'outside'
          ? origin.file
          : isSource && isRequired && entry;
    if (!file || isInNodeModules(file)) return undefined;
    const local = origin?.kind === 'export' && origin.source.record.exports.get(String(origin.name));
    const name = typeof local === 'string' ? local : exported === 'default' ? callee : exported;
    if (!(await this.marksOf(file, options)).includes(name)) return undefined;
    if (isRequired || origin?.kind !== 'export') return { code: 'REQUIRED', detail: show(file) };
    const unlisted = [...new Set([file, origin.via.from, entry])].filter((each) => each !== from && !sources.has(each));
    return {
      code: 'NOT_IN_SOURCES',
      detail: unlisted.length > 0 ? show(unlisted[0]) : `a file between ${show(entry)} and ${show(file)}`,
    };
  }

  private async fileThatMarks(name: string, { sources, options }: Compiled): Promise<string | undefined> {
    this.projectFiles ??= globSync('**', { absolute: true, ignore: ['**/node_modules/**'] }).map((file) =>
      path.resolve(file),
    );
    for (const file of [...sources, ...this.projectFiles].filter(isCode)) {
      if (currentVersion(file)?.text.includes(name) && (await this.marksOf(file, options)).includes(name)) return file;
    }
    return undefined;
  }

  private marksOf(file: string, { prefix, comment, label }: InlineFunctionsOptions): Promise<string[]> {
    const key = JSON.stringify([file, prefix, comment, label]);
    return cached(this.marks, key, async () => {
      const adapter = new Adapter({
        functions: { prefix, comment, label },
        nofn: false,
        consts: false,
        onSkip: 'ignore',
      });
      const unit = { file, text: currentVersion(file)?.text ?? '' };
      const outcome = await compile(adapter, unit, { resolve: async () => undefined, staysInFile: true });
      return outcome?.result.metadata?.inliningMarks?.map(({ name }) => name) ?? [];
    });
  }
}
