import type * as t from '@babel/types';
import {
  contains,
  duplicate,
  eachChild,
  Flag,
  hasFlag,
  isClass,
  isFunction,
  isMember,
  isPasted,
  keyOf,
  unwrap,
  variableOf,
  walk,
  type FunctionLiteral,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { Escapes, isHandedOver, type Name, type Reach } from './escapes';
import { findOwners, type Owners } from './find-owners';
import { lineOf, membersOf, propertyOf, type Member, type Owner } from './model';
import { noteReceivers } from './receivers';
import { flagReferences, isWritten } from './references';
import { Tampering } from './tampering';
import { Timeline } from './timeline';

/** The owners of one file, once its functions are inlined, and what can be relied on about their members. */
export class Catalogue {
  readonly owners: Owners;
  readonly marked: Member[];
  /** The methods without a mark that `@flatten` or `auto` may take. */
  readonly unmarked: Member[];
  readonly tampering: Tampering;
  readonly escapes: Escapes;
  readonly timeline = new Timeline();
  /** As they were before any member was inlined. Each copy has its members inlined with what is known where it lands. */
  private readonly pristine = new Map<t.Node, FunctionLiteral | t.ClassBody>();
  private readonly loose = new Map<Owner, boolean>();
  private readonly borrowers = new Map<Owner, boolean>();
  private readonly reaches = new Map<Owner, Reach>();

  constructor(program: t.Program, top: Surroundings, mayTake: (member: Member) => boolean = () => false) {
    this.owners = findOwners(program, top);
    flagReferences(program);
    this.tampering = new Tampering(program, this.owners.definitions);
    this.escapes = new Escapes(program);
    noteReceivers(program, top, this.owners);
    const owners = new Set(this.owners.byNode.values());
    this.marked = [...owners].flatMap(membersOf).filter((member) => member.isMarked && !isPlainlyCalled(member));
    this.unmarked = [...owners]
      .flatMap(membersOf)
      .filter((member) => member.kind === 'method' && !member.isMarked && !member.isKept && mayTake(member));
    for (const { node } of [...this.marked, ...this.unmarked]) this.pristine.set(node, duplicate(asLiteral(node)));
    for (const { node, maker } of owners) {
      if (maker && !this.pristine.has(maker.node)) this.pristine.set(maker.node, duplicate(asLiteral(maker.node)));
      if (isClass(node))
        this.pristine.set(node, duplicate({ ...node.body, body: node.body.body.filter(isInstanceField) }));
    }
  }

  /** A copy with variables of its own. Outside a class, its inner name means the outer one. */
  functionOf({ node, owner }: Member, isInside: boolean): FunctionLiteral {
    return duplicate(this.pristine.get(node) as FunctionLiteral, namesOutside(owner, isInside));
  }

  fieldsOf(owner: Owner, isInside: boolean): (t.ClassProperty | t.ClassPrivateProperty)[] {
    const body = this.pristine.get(owner.node);
    return body?.type === 'ClassBody' ? (duplicate(body, namesOutside(owner, isInside)).body as t.ClassProperty[]) : [];
  }

  /** Whether the file may give `owner` itself another member under `key`. */
  mayReplace(owner: Owner, key: string, isStatic: boolean): boolean {
    if (key.startsWith('#')) return owner.isOpen;
    const names = [owner.variable, owner.inner];
    const property = propertyOf(owner, key, isStatic);
    if (owner.isOpen || (!isStatic && !isClass(owner.node) && this.tampering.mayGetNewPrototype(names))) return true;
    return (
      this.isHandedOver(owner) ||
      this.tampering.mayReplace(names, property, isStatic && this.hasOtherName(owner)) ||
      (isStatic &&
        (!property.isAccessor || this.tampering.deletesAny) &&
        (lineOf(owner).some((each) => writesOnThis(each, key)) ||
          (this.borrowsMethods(owner) && this.tampering.writesOnStrayThis(key))))
    );
  }

  isHandedOver(owner: Owner): boolean {
    return this.escapes.handsOverAny || isHandedOver(this.reachOf(owner));
  }

  reachOf(owner: Owner): Reach {
    if (!this.reaches.has(owner))
      this.reaches.set(owner, this.escapes.reachOf(namesOf(owner), lineOf(owner).slice(1).flatMap(namesOf)));
    return this.reaches.get(owner)!;
  }

  /** Whether another file may come by an object that has the member. */
  getsOut({ owner, isStatic }: Member): boolean {
    const leaves = (reach: Reach): boolean => reach.isShared || reach.isHandedOver;
    if (!owner.variable || leaves(this.reachOf(owner))) return true;
    if (isStatic) return false;
    const parts = isClass(owner.node) ? owner.node.body.body : membersOf(owner).map(({ node }) => node);
    // What it extends sees its instances too.
    return owner.base !== null || leaves(this.escapes.reachOf([...this.reachOf(owner).instances, ...parts]));
  }

  /** Whether other files could give it a member that hides one which it inherits. */
  isOpenToOthers(owner: Owner): boolean {
    const { variable, inner } = owner;
    return (
      this.hasOtherName(owner) || variable!.exported || variable!.pinned || this.tampering.hasEscaped([variable, inner])
    );
  }

  /** Whether an importer may come by it, or else by its prototype, other than through its name. */
  hasAlias(owner: Owner, isStatic: boolean): boolean {
    return (isStatic && this.hasOtherName(owner)) || this.tampering.hasAlias([owner.variable, owner.inner], isStatic);
  }

  /** Tidying may take away what was pasted, so a copy made later could not use it. */
  isLasting(owner: Owner): boolean {
    const isPassing = (variable: Variable | undefined): boolean => !!variable?.pasted && variable.kind !== 'import';
    return lineOf(owner).every((each) => {
      const parts = [each.node, ...membersOf(each).map(({ node }) => node)].flatMap(
        (node) => this.pristine.get(node) ?? [],
      );
      const own = new Set<Variable | undefined>();
      for (const part of parts)
        walk(part, (node) => {
          if (hasFlag(node, Flag.Binding)) own.add(variableOf(node));
        });
      const usesPassing = (node: t.Node): boolean => isPassing(variableOf(node)) && !own.has(variableOf(node));
      return !isPasted(each.node) && !parts.some((part) => contains(part, usesPassing));
    });
  }

  private hasOtherName(owner: Owner): boolean {
    if (!owner.variable || (this.borrowsMethods(owner) && this.tampering.letsStrayThisOut)) return true;
    return lineOf(owner).some((each) => this.isLoose(each));
  }

  /** Whether a function that is written elsewhere may be called on it: `{ mute }`, or a static of an unknown base. */
  private borrowsMethods(owner: Owner): boolean {
    const borrows = ({ base, statics, variable, inner }: Owner): boolean =>
      base === undefined ||
      [...statics.values()].some(({ method }) => !method) ||
      this.tampering.isWrittenOn([variable, inner]);
    if (!this.borrowers.has(owner)) this.borrowers.set(owner, lineOf(owner).some(borrows));
    return this.borrowers.get(owner)!;
  }

  /** In its static members, `this` is another name for it. */
  private isLoose(owner: Owner): boolean {
    if (!this.loose.has(owner))
      this.loose.set(
        owner,
        someThis(owner, (parent) => !isMember(parent)),
      );
    return this.loose.get(owner)!;
  }
}

/** A function without `this` is no constructor, unless it has members. Most marked functions are of that kind. */
function isPlainlyCalled({ node, owner }: Member): boolean {
  return (
    node === owner.node && membersOf(owner).length === 1 && !contains(node, ({ type }) => type === 'ThisExpression')
  );
}

/** A constructor function's node would stand for its instances. */
function namesOf({ node, variable, inner }: Owner): (Name | undefined)[] {
  const declared = node.type === 'ClassDeclaration' && node.id ? variableOf(node.id) : undefined;
  return [variable ?? declared, inner, isFunction(node) ? undefined : node];
}

function isInstanceField(node: t.Node): boolean {
  return (
    (node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty') &&
    !node.static &&
    !('declare' in node && node.declare) &&
    !('abstract' in node && node.abstract)
  );
}

function namesOutside({ inner, variable }: Owner, isInside: boolean): Map<Variable, Variable> {
  return new Map(inner && variable && !isInside ? [[inner, variable]] : []);
}

function asLiteral(node: t.Function): FunctionLiteral {
  if (node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression') return node;
  const { params, body, async, generator, loc } = node;
  return {
    type: 'FunctionExpression',
    params: params as t.FunctionExpression['params'],
    body,
    async: !!async,
    generator: !!generator,
    loc,
  };
}

function writesOnThis(owner: Owner, key: string): boolean {
  return someThis(owner, (parent) => isMember(parent) && isWritten(parent) && (keyOf(parent) ?? key) === key);
}

/** Tests the parent of each `this` in the static parts of an owner. */
function someThis(owner: Owner, matches: (parent: t.Node) => boolean): boolean {
  const { node } = owner;
  const written = isClass(node)
    ? node.body.body.filter((each) => each.type === 'StaticBlock' || ('static' in each && each.static))
    : isFunction(node)
      ? []
      : [node];
  const assigned = membersOf(owner).flatMap((member) => (member.isStatic && member.isAssigned ? member.node : []));
  return [...written, ...assigned].some((part) =>
    contains(part, (parent) => {
      let found = false;
      if (unwrap(parent) === parent)
        eachChild(parent, (child) => void (found ||= unwrap(child).type === 'ThisExpression' && matches(parent)));
      return found;
    }),
  );
}
