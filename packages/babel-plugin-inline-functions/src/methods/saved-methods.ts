import type * as t from '@babel/types';
import { isSkip, type CrossFile, type Engine, type Skip } from '@inline/core';
import {
  arrow,
  assign,
  call,
  declare,
  Flag,
  globalReference,
  hasFlag,
  isClass,
  isIdentifierName,
  literal,
  member,
  object,
  pureAnnotation,
  reference,
  sequence,
  setFlags,
  statement,
  unwrap,
  variableOf,
  walk,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import type { ClassIndex } from './class-index';
import { callsNoLocalCode } from './definition-order';
import type { FileClasses } from './file-classes';
import { isPart, membersOf, withNested, type Member } from './model';
import { createSavedVariable, earlyImportOf, endOfImports } from './saved-variables';

type StaticCode = t.StaticBlock | t.ClassProperty;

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
  /** The methods that are saved inside their class, ahead of its static code. */
  private readonly savedAhead = new Map<Variable, [Member, StaticCode]>();
  /** What is handed over in place of a variable that is assigned. The assignment would keep an unused class bundled. */
  private readonly constants = new Map<Member, Variable>();
  private invoker: Variable | undefined;

  /** Saves all of this file's methods up front, since inlining may copy the blocks that declare them. */
  constructor(
    private readonly engine: Engine,
    private readonly classes: ClassIndex,
    private readonly crossFile: CrossFile | undefined,
  ) {
    const methods = [...classes.own.marked, ...classes.own.unmarked].filter(
      ({ kind, key, isMarked, isStatic }) =>
        (kind === 'method' || (kind === 'get' && !isMarked && !isStatic)) && !key.startsWith('#'),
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

  /** For a method of a class that this file does not import: the cell that holds it once its module has loaded. */
  cellFor(method: Member): Variable | Skip {
    const { classes } = this;
    const [from, home] = [classes.importOf(method.owner)!, classes.fileOf(method.owner)];
    return (
      obstacleToSaving(method, home, from.foreign.module.engine) ??
      classes.taker!.cellFor(method, from, home.variablesUsedBy(method), variableNameFor(method))
    );
  }

  /** The saved methods of one of this file's classes or objects. */
  allOf(variable: Variable): [Member, Variable][] {
    const owner = this.classes.own.owners.byVariable.get(variable);
    return (owner ? withNested(owner).flatMap(membersOf) : []).flatMap((method): [Member, Variable][] => {
      const saved = this.constants.get(method) ?? this.variables.get(method);
      return saved && !isSkip(saved) ? [[method, saved]] : [];
    });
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

  /** Declares the variables for imported methods, and `others`, and removes every variable that no guard reads. */
  finishDeclarations(others: t.Statement[]): void {
    const { program } = this.engine;
    program.body.splice(endOfImports(program.body), 0, ...this.afterImports, ...others);
    const read = new Set<Variable | undefined>();
    const blocks: (t.Program | t.BlockStatement)[] = [];
    walk(program, (node) => {
      if (node.type === 'Program' || node.type === 'BlockStatement') blocks.push(node);
      else if (!hasFlag(node, Flag.Binding | Flag.Write)) read.add(variableOf(node));
    });
    const isNeeded = (node: t.Node): boolean => !this.statements.has(node) || read.has(this.statements.get(node));
    for (const block of blocks) block.body = block.body.filter(isNeeded);
    for (const [variable, place] of this.savedAhead) if (read.has(variable)) saveAhead(variable, ...place);
  }

  private declareOwn(method: Member): { before?: t.Statement[]; after: t.Statement[] } | undefined {
    const { owner, position } = method;
    const { own } = this.classes;
    const skip = obstacleToSaving(method, own, this.engine);
    const variable = createSavedVariable(variableNameFor(method));
    this.variables.set(method, skip ?? variable);
    if (skip) return undefined;

    const read = (): t.Expression => readOfMethod(method, reference(owner.variable!));
    const declareConstant = (constant: Variable): t.Statement =>
      this.track(constant, declare(constant, position!.holder === this.engine.program ? this.asPure(read()) : read()));
    const isSavedAhead = mayBeReplacedByDeclaration(method, own);
    if (!isSavedAhead && !own.order.mayBeUsedEarly(method)) return { after: [declareConstant(variable)] };

    // A guard may run before the method is defined. Until then the variable holds `{}`, which equals no method.
    Object.assign(variable, { kind: 'let', reassigned: true, writtenElsewhere: true });
    const before = [this.track(variable, declare(variable, object([])))];
    if (isSavedAhead) {
      this.savedAhead.set(variable, [method, firstStaticCodeOf(method)!]);
      return { before, after: [] };
    }
    const constant = createSavedVariable(variable.name);
    this.constants.set(method, constant);
    return { before, after: [this.track(variable, statement(assign(variable, read()))), declareConstant(constant)] };
  }

  private declareImported(method: Member): Variable | Skip {
    const { classes } = this;
    const { owner, key, isStatic } = method;
    const [from, home] = [classes.importOf(owner)!, classes.fileOf(owner)];
    const name = variableNameFor(method);
    // A third file may have replaced an unmarked method or a nested object by now, so only its own module has the original.
    if (!method.isMarked || isPart(owner) || classes.usesHandover(method))
      return (
        obstacleToSaving(method, home, from.foreign.module.engine) ??
        classes.taker?.originalOf(method, from, name) ?? { code: 'NEEDS_FLATTEN' }
      );
    if (!from.obstacle && home.mayReplace(owner, key, isStatic))
      return { code: 'REPLACED', detail: `${from.foreign.module.source.file} may write to it` };
    const holder = earlyImportOf(owner.variable!, from, this.crossFile!);
    if (isSkip(holder)) return holder;
    const variable = createSavedVariable(name);
    this.declareAfterImports(variable, readOfMethod(method, reference(holder)));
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
    return { ...call(arrow(value), []), leadingComments: [pureAnnotation()] };
  }
}

/** Why the file that defines a method cannot save the original, if it cannot. */
function obstacleToSaving(method: Member, file: FileClasses, { onImportCycle }: Engine): Skip | undefined {
  const { owner, position } = method;
  if (!owner.variable || !position) return { code: 'UNKNOWN_FUNCTION' };
  if (owner.hasUnknownMembers)
    return { code: 'REPLACED', detail: `\`${owner.name}\` has a decorator, a spread or a computed key` };
  if (mayBeReplacedByDeclaration(method, file) && !firstStaticCodeOf(method))
    return { code: 'REPLACED', detail: 'its declaration runs code' };
  return onImportCycle && file.order.isUsedWhenHoisted(method)
    ? { code: 'IMPORT_CYCLE', detail: 'one of its imports' }
    : undefined;
}

function mayBeReplacedByDeclaration(method: Member, file: FileClasses): boolean {
  const { owner, key, isStatic, isMarked } = method;
  return file.order.declarationRunsCode(method) && (!isMarked || file.mayReplace(owner, key, isStatic));
}

/** The first static block or field of a top-level class that may run code, if the method is defined by then. */
function firstStaticCodeOf({ owner: { node }, position, isAssigned }: Member): StaticCode | undefined {
  if (!isClass(node) || isAssigned || position!.holder.type !== 'Program') return undefined;
  const mayRunCode = (each: t.Node): boolean =>
    each.type === 'StaticBlock' ||
    ('static' in each && !!each.static && 'value' in each && !!each.value && !callsNoLocalCode(each.value));
  const first = node.body.body.find(mayRunCode) as StaticCode | undefined;
  // A class would lose the name that it gets from its field.
  return first && (first.type === 'StaticBlock' || !isClass(unwrap(first.value!))) ? first : undefined;
}

/** `static ZERO = make();` → `static ZERO = (vecAdd = this.prototype.add, make());` */
function saveAhead(variable: Variable, method: Member, first: StaticCode): void {
  const save = assign(variable, readOfMethod(method, { type: 'ThisExpression' }));
  if (first.type === 'StaticBlock') first.body.unshift(statement(save));
  else first.value = sequence([save, first.value!]);
}

function variableNameFor({ owner, key }: Member): string {
  const stem = /^[A-Z][^a-z]*$/.test(owner.name)
    ? owner.name.toLowerCase()
    : owner.name[0].toLowerCase() + owner.name.slice(1);
  const name = `${stem}.${key}`.replace(/\.(.?)/g, (_, letter: string) => letter.toUpperCase());
  return isIdentifierName(name) ? name : 'method';
}

/** `Object.getOwnPropertyDescriptor(holder, 'key')` */
export function descriptorOf(holder: t.Expression, key: string): t.Expression {
  return call(member(globalReference('Object'), 'getOwnPropertyDescriptor'), [holder, literal(key)]);
}

function readOfMethod({ owner, key, kind, isStatic }: Member, holder: t.Expression): t.Expression {
  const read = (from: t.Expression, name: string): t.Expression =>
    setFlags(member(from, name), Flag.OwnData | Flag.Decided);
  const home = [...owner.path, ...(isStatic ? [] : ['prototype'])].reduce(read, holder);
  return kind === 'get' ? read(descriptorOf(home, key), 'get') : read(home, key);
}
