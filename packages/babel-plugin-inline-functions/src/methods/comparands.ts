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
import { DEFAULT_LOCAL, type Foreign } from '@inline/core/sources';
import type { Directory } from './directory';
import { cached } from './maps';
import type { Member } from './model';

/**
 * The variables that guards compare with. Each takes its method as soon as that is there, so a later spy is called.
 *
 *     class Vec { add(other) { … } }    →    class Vec { add(other) { … } }  const vecAdd = Vec.prototype.add;
 */
export class Comparands {
  private readonly known = new Map<Member, Variable | Skip>();
  private readonly statements = new Map<t.Node, Variable>();
  private readonly first: t.Statement[] = [];
  private invoker: Variable | undefined;

  /** Those of this file are declared at once, since the code around them may be copied. */
  constructor(
    private readonly engine: Engine,
    private readonly directory: Directory,
    private readonly crossFile: CrossFile | undefined,
  ) {
    const methods = [...directory.own.marked, ...directory.own.unmarked].filter(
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
      const start = startOf(body);
      holder.body = [...body.slice(0, start), ...first, ...body.slice(start)];
    }
  }

  of(method: Member): Variable | Skip {
    return cached(this.known, method, () => this.declareForeign(method));
  }

  /** `invoke(method, receiver, …)`. Unlike `method.call`, it asks nothing of a method that is a proxy. */
  invoke(): t.Expression {
    if (!this.invoker) {
      const builtIn = (): t.Expression => member(member(globalReference('Function'), 'prototype'), 'call');
      this.invoker = comparand('invoke');
      this.addFirst(this.invoker, call(member(builtIn(), 'bind'), [builtIn()]));
    }
    return reference(this.invoker);
  }

  /** Declares those that other files' methods need, and drops those that no guard is left for. */
  conclude(): void {
    const { program } = this.engine;
    program.body.splice(startOf(program.body), 0, ...this.first);
    const read = new Set<Variable | undefined>();
    walk(program, (node) => {
      if (!hasFlag(node, Flag.Binding | Flag.Write)) read.add(variableOf(node));
    });
    const isNeeded = (node: t.Node): boolean => !this.statements.has(node) || read.has(this.statements.get(node));
    walk(program, (node) => {
      if (node.type === 'Program' || node.type === 'BlockStatement') node.body = node.body.filter(isNeeded);
    });
  }

  private declareOwn(method: Member): { before?: t.Statement[]; after: t.Statement[] } | undefined {
    const { owner, position, key, isStatic } = method;
    const { own } = this.directory;
    let skip: Skip | undefined;
    if (!owner.variable || !position) skip = { code: 'UNKNOWN_FUNCTION' };
    else if (owner.isOpen)
      skip = { code: 'REPLACED', detail: `\`${owner.name}\` has a decorator, a spread or a computed key` };
    else if (own.timeline.declarationRunsCode(method) && (!method.isMarked || own.mayReplace(owner, key, isStatic)))
      skip = { code: 'REPLACED', detail: 'its declaration runs code' };
    else if (this.engine.onImportCycle && own.timeline.isUsedWhenHoisted(method))
      skip = { code: 'IMPORT_CYCLE', detail: 'one of its imports' };
    const variable = comparand(nameOf(method));
    this.known.set(method, skip ?? variable);
    if (skip) return undefined;

    const value = valueOf(method, owner.variable!);
    if (!own.timeline.mayBeUsedEarly(method))
      return {
        after: [
          this.track(
            variable,
            declare(variable, position!.holder === this.engine.program ? this.droppable(value) : value),
          ),
        ],
      };
    // Until then it is equal to nothing.
    Object.assign(variable, { kind: 'let', reassigned: true, writtenElsewhere: true });
    return {
      before: [this.track(variable, declare(variable, object([])))],
      after: [this.track(variable, statement(assign(variable, value)))],
    };
  }

  private declareForeign(method: Member): Variable | Skip {
    const { owner, key, isStatic } = method;
    const { foreign, entry, obstacle } = this.directory.wayTo(owner)!;
    const { body } = this.engine.program;
    if (obstacle) return obstacle;
    if (this.directory.catalogueOf(owner).mayReplace(owner, key, isStatic))
      return { code: 'REPLACED', detail: `${foreign.module.source.file} may write to it` };
    // Not every compiler moves an import up.
    if (body.indexOf(entry.declaration) > startOf(body)) return { code: 'NOT_INITIALISED' };
    const holder = this.crossFile!.linker.earlyVariableFor(exportOf(owner.variable!, foreign), foreign, entry);
    if ('code' in holder) return holder;
    const variable = comparand(nameOf(method));
    this.addFirst(variable, valueOf(method, holder));
    return variable;
  }

  private addFirst(variable: Variable, value: t.Expression): void {
    this.first.push(this.track(variable, declare(variable, this.droppable(value))));
  }

  private track(variable: Variable, node: t.Statement): t.Statement {
    this.statements.set(node, variable);
    return node;
  }

  /** So that a bundler can still drop a class which nothing uses. */
  private droppable(value: t.Expression): t.Expression {
    if (!this.engine.isModule) return value;
    return { ...call(arrow(value), []), leadingComments: [{ type: 'CommentBlock', value: ' @__PURE__ ' }] };
  }
}

function comparand(name: string): Variable {
  return { ...createTemporary(name), unnamed: false, captured: true, removable: true };
}

function nameOf({ owner, key }: Member): string {
  const stem = /^[A-Z][^a-z]*$/.test(owner.name)
    ? owner.name.toLowerCase()
    : owner.name[0].toLowerCase() + owner.name.slice(1);
  const name = stem + key.charAt(0).toUpperCase() + key.slice(1);
  return isIdentifierName(name) ? name : 'method';
}

function valueOf({ key, isStatic }: Member, holder: Variable): t.Expression {
  const read = (from: t.Expression, name: string): t.Expression =>
    setFlags(member(from, name), Flag.OwnData | Flag.Decided);
  return read(isStatic ? reference(holder) : read(reference(holder), 'prototype'), key);
}

/** A class that is only the default export has another variable for that. */
function exportOf(variable: Variable, { module }: Foreign): Variable {
  const alias = module.engine.resolution.topLevel.get(DEFAULT_LOCAL);
  return !variable.exported && alias?.init && variableOf(alias.init) === variable ? alias : variable;
}

/** After the imports. */
function startOf(list: t.Statement[]): number {
  const index = list.findIndex((node) => !('source' in node && node.source) && !isTypeOnly(withoutExport(node)));
  return index < 0 ? list.length : index;
}
