import type * as t from '@babel/types';
import { Flag, hasFlag, setFlags, variableOf } from '../ast/annotations';
import { declaration, declarator, literal, name } from '../ast/build';
import { clone } from '../ast/clone';
import { contains, walk } from '../ast/walk';
import { flagLoads } from '../compilers/metro';
import { nameStrings } from '../compilers/specifiers';
import { findDecidedBranches } from '../constants/decided-branches';
import { isRead, replaceReads, rootOf } from '../constants/reads';
import { asConstant } from '../constants/tables';
import { ConstantValues } from '../constants/values';
import type { Engine } from '../engine';
import { importFactsOf } from './import-facts';
import type { Imports } from './imports';
import type { ReadySource } from './library';
import type { Source } from './modules/graph';
import { DEFAULT_LOCAL, recordOf } from './modules/record';
import { onlyDefines } from './side-effects';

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

/** Takes a compiled source, freshly analysed, to the state in which its importers find it. */
export function readySource(source: Source, engine: Engine, imports: Imports): ReadySource {
  const { program } = engine;
  engine.importFacts = importFactsOf(engine, imports, imports.importer.library.graph.territory);
  const values = new ConstantValues(program, {
    outside(read) {
      const { foreign, obstacle } = imports.find(read) ?? {};
      return obstacle ? undefined : foreign?.module.values.ofVariable(foreign.variable);
    },
  });
  const isInert = onlyDefines(program, values, imports);
  finishLoading(engine);
  if (engine.toolchain.metro) flagLoads(program, (variable) => imports.isQuiet(variable));
  if (inlinePrivateConstants(engine, values)) engine.rewrite();
  return { source, engine, record: recordOf(program), values, imports, isInert };
}

/** By the time an importer calls a function, its whole module is initialised. Its place in that module is of no use there. */
function finishLoading({ program, resolution }: Engine): void {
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

/** An importer cannot import these, so they are copied whatever their length, and without inline-consts too. */
function inlinePrivateConstants(engine: Engine, values: ConstantValues): boolean {
  const deciding = decidingReads(engine, values);
  engine.report.hasKeptUse ||= deciding.size > 0;
  let changed = false;
  replaceReads(engine.program, (read, isWatched) => {
    const variable = isWatched || deciding.has(read) ? undefined : rootOf(read);
    const constant = variable && !variable.exported && variable.kind !== 'import' && asConstant(values.ofRead(read));
    changed ||= !!constant;
    return constant ? nameStrings(literal(constant.value)) : undefined;
  });
  return changed;
}

/** Folded, these would take a use out of every copy for which the importer's read of the function cannot stand in. */
function decidingReads(engine: Engine, values: ConstantValues): Set<t.Node> {
  const isNeeded = (node: t.Node): boolean =>
    engine.uses.isModuleRequest(node) || (!!variableOf(node) && engine.uses.needsUse(variableOf(node)!));
  const valueOf = (read: t.Node) => (isRead(read) ? asConstant(values.of(read)) : undefined);
  const reads = new Set<t.Node>();
  for (const { test, dead } of findDecidedBranches(engine.program, valueOf))
    if (dead.some((code) => contains(code, isNeeded))) walk(test, (node) => void reads.add(node));
  return reads;
}
