import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { declaration, declarator, literal, name } from '../ast/build';
import { clone } from '../ast/clone';
import { contains, walk } from '../ast/walk';
import { flagLoads } from '../compilers/metro';
import { flagNamedStrings } from '../compilers/specifiers';
import { findDecidedBranches } from '../constants/decided-branches';
import { isRead, replaceReads, rootOf } from '../constants/reads';
import { asConstant } from '../constants/tables';
import { ConstantValues } from '../constants/values';
import type { Engine } from '../engine';
import { importFactsOf } from './import-facts';
import type { Imports } from './imports';
import type { Source } from './modules/graph';
import { DEFAULT_LOCAL, recordOf, type ModuleRecord } from './modules/record';
import { onlyDefines } from './side-effects';

/** A source after the plugins have run on it. Every importer shares it, so none may change it. */
export interface CompiledSource {
  readonly source: Source;
  readonly engine: Engine;
  /** The record of the compiled module, whose imports may differ from those that it was written with. */
  readonly record: ModuleRecord;
  readonly values: ConstantValues;
  readonly imports: Imports;
  /** Its own top-level statements have no side effects. This says nothing of its imports. */
  readonly onlyDefines: boolean;
}

/** A copy of the source's tree in which the default export has a variable, like any other. */
export function workingCopy({ ast }: Source): t.Program {
  const program = clone(ast.program);
  program.body = program.body.flatMap((statement) => {
    if (statement.type !== 'ExportDefaultDeclaration') return statement;
    const { declaration: value, leadingComments } = statement;
    if (value.type === 'FunctionDeclaration' || value.type === 'ClassDeclaration') {
      value.id ??= name(DEFAULT_LOCAL);
      return statement;
    }
    const holder = {
      ...declaration('const', [declarator(name(DEFAULT_LOCAL), value as t.Expression)]),
      leadingComments,
    };
    const specifier: t.ExportSpecifier = {
      type: 'ExportSpecifier',
      local: name(DEFAULT_LOCAL),
      exported: name('default'),
    };
    return [holder, { type: 'ExportNamedDeclaration', specifiers: [specifier] } as t.ExportNamedDeclaration];
  });
  return program;
}

/** The last step of compiling a source. `engine` must have analysed the tree anew, after the plugins changed it. */
export function prepareForImporters(source: Source, engine: Engine, imports: Imports): CompiledSource {
  const { program } = engine;
  engine.importFacts = importFactsOf(engine, imports, imports.importer.sources.graph.host);
  const values = new ConstantValues(program, {
    outside(read) {
      const { foreign, obstacle } = imports.find(read) ?? {};
      return obstacle ? undefined : foreign?.module.values.ofVariable(foreign.variable);
    },
  });
  const hasOnlyDefinitions = onlyDefines(program, values, imports);
  markAsLoaded(engine);
  if (engine.toolchain.metro) flagLoads(program, (variable) => imports.isSideEffectFree(variable));
  if (inlinePrivateConstants(engine, values)) engine.rewrite();
  return { source, engine, record: recordOf(program), values, imports, onlyDefines: hasOnlyDefinitions };
}

/**
 * Flags the uses of top-level variables in functions as initialised: the module has loaded before an importer calls
 * one. Also removes the text offsets, which would be wrong in the importer.
 */
function markAsLoaded({ program, resolution }: Engine): void {
  walk(program, (node) => {
    const variable = variableOf(node);
    const isTopLevel = variable && variable.kind !== 'var' && resolution.topLevel.get(variable.name) === variable;
    if (isTopLevel && hasFlag(node, Flag.FromClosure)) setFlags(node, Flag.Initialised);
    node.start = node.end = undefined;
    for (const key of ['leadingComments', 'trailingComments', 'innerComments'] as const) {
      if (node[key]) node[key] = node[key].map(({ type, value }) => ({ type, value }) as t.Comment);
    }
  });
}

/**
 * Inlines the constants that are not exported, which an importer could not import. It does so whatever their length,
 * and even without inline-consts.
 */
function inlinePrivateConstants(engine: Engine, values: ConstantValues): boolean {
  const deciding = decidingReads(engine, values);
  engine.report.hasKeptUse ||= deciding.size > 0;
  let changed = false;
  replaceReads(engine.program, (read, isSyntaxSensitive) => {
    const variable = isSyntaxSensitive || deciding.has(read) ? undefined : rootOf(read);
    const constant = variable && !variable.exported && variable.kind !== 'import' && asConstant(values.ofRead(read));
    changed ||= !!constant;
    return constant ? flagNamedStrings(literal(constant.value)) : undefined;
  });
  return changed;
}

/**
 * The reads that must not be folded, such as `DEBUG` in `if (DEBUG) require('./tools')`. Every pasted copy would lose
 * the dead branch, which decides what a bundle holds. No restored read can replace it.
 */
function decidingReads(engine: Engine, values: ConstantValues): Set<t.Node> {
  const isNeeded = (node: t.Node): boolean =>
    engine.uses.isModuleRequest(node) || (!!variableOf(node) && engine.uses.needsUse(variableOf(node)!));
  const valueOf = (read: t.Node) => (isRead(read) ? asConstant(values.of(read)) : undefined);
  const reads = new Set<t.Node>();
  for (const { test, dead } of findDecidedBranches(engine.program, valueOf))
    if (dead.some((code) => contains(code, isNeeded))) walk(test, (node) => void reads.add(node));
  return reads;
}
