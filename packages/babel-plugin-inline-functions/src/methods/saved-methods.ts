import type * as t from '@babel/types';
import type { CrossFile, Engine, Skip } from '@inline/core';
import {
  arrow,
  assign,
  call,
  createTemporary,
  declare,
  Flag,
  globalReference,
  hasFlag,
  isIdentifierName,
  isTypeOnly,
  member,
  object,
  reference,
  setFlags,
  statement,
  variableOf,
  walk,
  withoutExport,
  type Variable,
} from '@inline/core/ast';
import { cached, DEFAULT_LOCAL, type Foreign } from '@inline/core/sources';
import type { ClassIndex } from './class-index';
import type { Member } from './model';

/**
 * The variables that guards compare with. Each saves a method right after its definition. If the method is replaced
 * later, say by a spy, the guard fails and the replacement is called.
 *
 *     class Vec { add(other) { … } }    →    class Vec { add(other) { … } }  const vecAdd = Vec.prototype.add;
 */
export class SavedMethods {
  private readonly variables = new Map<Member, Variable | Skip>();
  /** The statements added here, each with the variable that it declares or assigns. */
  private readonly statements = new Map<t.Node, Variable>();
  private readonly afterImports: t.Statement[] = [];
  private invoker: Variable | undefined;

  /** Saves all of this file's methods up front, since inlining may copy the blocks that declare them. */
  constructor(
    private readonly engine: Engine,
    private readonly classes: ClassIndex,
    private readonly crossFile: CrossFile | undefined,
  ) {
    const methods = [...classes.own.marked, ...classes.own.unmarked].filter(
      ({ kind, key }) => kind === 'method' && !key.startsWith('#'),
    );
    const atStart = new Map<t.Program | t.BlockStatement, t.Statement[]>();
    const following = new Map<t.Node, t.Statement[]>();
    for (const method of methods) {
      const declarations = this.declareOwn(method);
      if (!declarations) continue;
      const { holder, statement } = method.position!;
      cached(atStart, holder, () => []).push(...(declarations.before ?? []));
      cached(following, statement, () => []).push(...declarations.after);
    }
    for (const [holder, first] of atStart) {
      const body = holder.body.flatMap((each) => [each, ...(following.get(each) ?? [])]);
      const start = endOfImports(body);
      holder.body = [...body.slice(0, start), ...first, ...body.slice(start)];
    }
  }

  of(method: Member): Variable | Skip {
    return cached(this.variables, method, () => this.declareImported(method));
  }

  /** The `invoke` of a fallback, `invoke(method, receiver, …)`. A proxy could observe the read in `method.call(…)`. */
  invoke(): t.Expression {
    if (!this.invoker) {
      const builtIn = (): t.Expression => member(member(globalReference('Function'), 'prototype'), 'call');
      this.invoker = createSavedVariable('invoke');
      this.declareAfterImports(this.invoker, call(member(builtIn(), 'bind'), [builtIn()]));
    }
    return reference(this.invoker);
  }

  /** Declares the variables for imported methods, and removes every variable that no guard reads. */
  finishDeclarations(): void {
    const { program } = this.engine;
    program.body.splice(endOfImports(program.body), 0, ...this.afterImports);
    const read = new Set<Variable | undefined>();
    const blocks: (t.Program | t.BlockStatement)[] = [];
    walk(program, (node) => {
      if (node.type === 'Program' || node.type === 'BlockStatement') blocks.push(node);
      else if (!hasFlag(node, Flag.Binding | Flag.Write)) read.add(variableOf(node));
    });
    const isNeeded = (node: t.Node): boolean => !this.statements.has(node) || read.has(this.statements.get(node));
    for (const block of blocks) block.body = block.body.filter(isNeeded);
  }

  private declareOwn(method: Member): { before?: t.Statement[]; after: t.Statement[] } | undefined {
    const { owner, position, key, isStatic } = method;
    const { own } = this.classes;
    let skip: Skip | undefined;
    if (!owner.variable || !position) skip = { code: 'UNKNOWN_FUNCTION' };
    else if (owner.hasUnknownMembers)
      skip = { code: 'REPLACED', detail: `\`${owner.name}\` has a decorator, a spread or a computed key` };
    else if (own.order.declarationRunsCode(method) && (!method.isMarked || own.mayReplace(owner, key, isStatic)))
      skip = { code: 'REPLACED', detail: 'its declaration runs code' };
    else if (this.engine.onImportCycle && own.order.isUsedWhenHoisted(method))
      skip = { code: 'IMPORT_CYCLE', detail: 'one of its imports' };
    const variable = createSavedVariable(variableNameFor(method));
    this.variables.set(method, skip ?? variable);
    if (skip) return undefined;

    const value = readOfMethod(method, owner.variable!);
    if (!own.order.mayBeUsedEarly(method)) {
      const init = position!.holder === this.engine.program ? this.asPure(value) : value;
      return { after: [this.track(variable, declare(variable, init))] };
    }
    // A guard may run before the method is defined. Until then the variable holds `{}`, which equals no method.
    Object.assign(variable, { kind: 'let', reassigned: true, writtenElsewhere: true });
    return {
      before: [this.track(variable, declare(variable, object([])))],
      after: [this.track(variable, statement(assign(variable, value)))],
    };
  }

  private declareImported(method: Member): Variable | Skip {
    const { owner, key, isStatic } = method;
    const { foreign, entry, obstacle } = this.classes.importOf(owner)!;
    const { body } = this.engine.program;
    if (obstacle) return obstacle;
    if (this.classes.fileOf(owner).mayReplace(owner, key, isStatic))
      return { code: 'REPLACED', detail: `${foreign.module.source.file} may write to it` };
    // The method is saved after the leading imports. A later import is too late, since not every compiler hoists it.
    if (body.indexOf(entry.declaration) > endOfImports(body)) return { code: 'NOT_INITIALISED' };
    const holder = this.crossFile!.linker.earlyVariableFor(
      exportedVariableOf(owner.variable!, foreign),
      foreign,
      entry,
    );
    if ('code' in holder) return holder;
    const variable = createSavedVariable(variableNameFor(method));
    this.declareAfterImports(variable, readOfMethod(method, holder));
    return variable;
  }

  private declareAfterImports(variable: Variable, value: t.Expression): void {
    this.afterImports.push(this.track(variable, declare(variable, this.asPure(value))));
  }

  private track(variable: Variable, node: t.Statement): t.Statement {
    this.statements.set(node, variable);
    return node;
  }

  /** `(() => Vec.prototype.add)()`, marked as pure, so that a bundler can still drop an unused class. */
  private asPure(value: t.Expression): t.Expression {
    if (!this.engine.isModule) return value;
    return { ...call(arrow(value), []), leadingComments: [{ type: 'CommentBlock', value: ' @__PURE__ ' }] };
  }
}

function createSavedVariable(name: string): Variable {
  return { ...createTemporary(name), unnamed: false, captured: true, removable: true };
}

function variableNameFor({ owner, key }: Member): string {
  const stem = /^[A-Z][^a-z]*$/.test(owner.name)
    ? owner.name.toLowerCase()
    : owner.name[0].toLowerCase() + owner.name.slice(1);
  const name = stem + key.charAt(0).toUpperCase() + key.slice(1);
  return isIdentifierName(name) ? name : 'method';
}

function readOfMethod({ key, isStatic }: Member, holder: Variable): t.Expression {
  const read = (from: t.Expression, name: string): t.Expression =>
    setFlags(member(from, name), Flag.OwnData | Flag.Decided);
  return read(isStatic ? reference(holder) : read(reference(holder), 'prototype'), key);
}

/** After `class Vec {} export default Vec`, an importer reaches Vec through the default export's variable. */
function exportedVariableOf(variable: Variable, { module }: Foreign): Variable {
  const alias = module.engine.resolution.topLevel.get(DEFAULT_LOCAL);
  return !variable.exported && alias?.init && variableOf(alias.init) === variable ? alias : variable;
}

/** The index of the first statement after the imports. */
function endOfImports(list: t.Statement[]): number {
  const index = list.findIndex((node) => !('source' in node && node.source) && !isTypeOnly(withoutExport(node)));
  return index < 0 ? list.length : index;
}
