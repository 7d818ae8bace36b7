import type * as t from '@babel/types';
import { isSkip, type Skip } from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import {
  block,
  contains,
  duplicate,
  Flag,
  hasFlag,
  isClass,
  isFunction,
  isPasted,
  returns,
  variableOf,
  walk,
  withSiteIdOf,
  type FunctionLiteral,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { cached } from '@inline/core/sources';
import { DefinitionOrder } from './definition-order';
import { EscapeAnalysis } from './escapes';
import { findClasses, type FoundClasses } from './find-classes';
import { inheritanceChain, isObject, isPart, membersOf, propertyOf, type ClassLike, type Member } from './model';
import { Namespaces } from './namespaces';
import { noteReceivers } from './receivers';
import { mayEscape, mayWrite, type Reference, type Summary } from './summary';
import { flagReferences } from './uses';

/** The classes and constant objects of one file, after its functions are inlined, and which members may be replaced. */
export class FileClasses {
  readonly owners: FoundClasses;
  readonly marked: Member[];
  /** The methods and accessors without a mark that `@flatten` or `auto` may inline. */
  readonly unmarked: Member[];
  readonly escapes: EscapeAnalysis;
  /** Why a member cannot be pasted anywhere. */
  readonly obstacles = new Map<Member, Skip>();
  readonly order = new DefinitionOrder();
  /** Member bodies and instance fields as they were before any member was inlined into them. Each site copies these. */
  private readonly originals = new Map<t.Node, FunctionLiteral | t.ClassBody>();
  private readonly summaries = new Map<ClassLike, Summary>();
  private readonly surviving = new Map<ClassLike, boolean>();
  private readonly escaping = new Map<ClassLike, boolean>();

  constructor(program: t.Program, top: Surroundings, isCandidate: (member: Member) => boolean = () => false) {
    this.owners = findClasses(program, top);
    flagReferences(program);
    this.escapes = new EscapeAnalysis(program, this.owners.definitions);
    noteReceivers(program, top, this.owners);
    const owners = new Set(this.owners.byNode.values());
    const members = [...new Set([...owners].flatMap(membersOf))];
    this.marked = members.filter((member) => member.isMarked && !isOrdinaryFunction(member));
    this.unmarked = members.filter(
      (member) => member.kind !== 'constructor' && !member.isMarked && !member.isNoinline && isCandidate(member),
    );
    const namespaces = new Namespaces(program);
    for (const member of [...this.marked, ...this.unmarked]) {
      const fn = asLiteral(member.node, member.key.startsWith('#'));
      const original = member.owner.node.type === 'TSModuleDeclaration' ? namespaces.detach(member, fn) : duplicate(fn);
      if (isSkip(original)) this.obstacles.set(member, original);
      else this.originals.set(member.node, original);
    }
    for (const { node, ctor } of owners) {
      if (ctor && !this.originals.has(ctor.node)) this.originals.set(ctor.node, duplicate(asLiteral(ctor.node)));
      if (isClass(node))
        this.originals.set(node, duplicate({ ...node.body, body: node.body.body.filter(isInstanceField) }));
    }
  }

  /** A copy with fresh variables. For a site outside the class, the class's inner name becomes its outer one. */
  functionOf({ node, owner }: Member, isInside: boolean): FunctionLiteral {
    return duplicate(this.originals.get(node) as FunctionLiteral, innerToOuterName(owner, isInside));
  }

  /** The variables of the file that a copy of the member refers to. */
  variablesUsedBy(member: Member): Variable[] {
    return [...analyseFunction(this.functionOf(member, false)).free].filter(({ kind }) => kind !== 'global');
  }

  fieldsOf(owner: ClassLike, isInside: boolean): (t.ClassProperty | t.ClassPrivateProperty)[] {
    const body = this.originals.get(owner.node);
    if (body?.type !== 'ClassBody') return [];
    return duplicate(body, innerToOuterName(owner, isInside)).body as t.ClassProperty[];
  }

  summaryOf(owner: ClassLike): Summary {
    return cached(this.summaries, owner, () => {
      const summary = this.escapes.summarise(referencesTo(owner), {
        base: owner.base ? this.summaryOf(owner.base) : undefined,
        hasPrototype: !isObject(owner),
      });
      summary.hasUnknownMethod ||= owner.base === undefined;
      summary.object.isAliased ||= !owner.variable;
      return summary;
    });
  }

  mayEscape(owner: ClassLike): boolean {
    return cached(this.escaping, owner, () => mayEscape([this.summaryOf(owner)]));
  }

  /** Whether this file may assign or delete `key` on `owner` itself, or on its prototype. */
  mayReplace(owner: ClassLike, key: string, isStatic: boolean): boolean {
    if (isPart(owner) || (isStatic && owner.merged.some(({ statics }) => statics.has(key)))) return true;
    if (owner.hasUnknownMembers || key.startsWith('#')) return owner.hasUnknownMembers;
    const summary = this.summaryOf(owner);
    // `Point.prototype = { … }` replaces every method. A class refuses that assignment.
    const mayGetNewPrototype =
      !isClass(owner.node) &&
      [summary, this.escapes.unknownClass].some(({ object }) => object.writes.keys.has('prototype'));
    return (
      (!isStatic && mayGetNewPrototype) ||
      this.mayEscape(owner) ||
      mayWrite([summary], propertyOf(owner, key, isStatic))
    );
  }

  /** Whether another file may get an object that has the member. */
  mayReachOtherFiles({ owner, isStatic }: Member): boolean {
    const leavesFile = ({ isShared, escapes }: Summary): boolean => isShared || escapes;
    const summary = this.summaryOf(owner);
    if (!owner.variable || leavesFile(summary)) return true;
    if (isStatic) return false;
    const methods = isClass(owner.node) ? owner.node.body.body : membersOf(owner).map(({ node }) => node);
    // With a base class, assume that instances leave the file, since its methods get them as `this`.
    return owner.base !== null || leavesFile(this.escapes.summarise([...summary.allocations, ...methods]));
  }

  /** Whether another file could add a member to `owner` that overrides an inherited one. */
  mayBeExtendedElsewhere(owner: ClassLike): boolean {
    const summary = this.summaryOf(owner);
    const isAliased = summary.object.isAliased || (summary.hasUnknownMethod && this.escapes.anyThis.object.isAliased);
    return isAliased || owner.variable!.exported || owner.variable!.pinned;
  }

  /** False if the class is pasted or uses a pasted variable. Tidying may remove those before a member is copied. */
  survivesTidying(owner: ClassLike): boolean {
    const isTemporary = (variable: Variable | undefined): boolean => !!variable?.pasted && variable.kind !== 'import';
    const survives = (each: ClassLike): boolean => {
      const parts = [each.node, ...membersOf(each).map(({ node }) => node)].flatMap(
        (node) => this.originals.get(node) ?? [],
      );
      const locals = new Set<Variable | undefined>();
      for (const part of parts)
        walk(part, (node) => {
          if (hasFlag(node, Flag.Binding)) locals.add(variableOf(node));
        });
      const usesTemporary = (node: t.Node): boolean => isTemporary(variableOf(node)) && !locals.has(variableOf(node));
      return !isPasted(each.node) && !parts.some((part) => contains(part, usesTemporary));
    };
    return inheritanceChain(owner).every((each) => cached(this.surviving, each, () => survives(each)));
  }
}

/** A function with no `this` and no members is not a constructor. Most marked functions are like that. */
function isOrdinaryFunction({ node, owner }: Member): boolean {
  return (
    node === owner.node && membersOf(owner).length === 1 && !contains(node, ({ type }) => type === 'ThisExpression')
  );
}

/** The references to `owner`. A constructor function's node is left out, since it stands for `this`, an instance. */
function referencesTo({ node, variable, inner, merged }: ClassLike): (Reference | undefined)[] {
  const declared = node.type === 'ClassDeclaration' && node.id ? variableOf(node.id) : undefined;
  return [variable ?? declared, inner, isFunction(node) ? undefined : node, ...merged.map((each) => each.node)];
}

function isInstanceField(node: t.Node): boolean {
  return (
    (node.type === 'ClassProperty' || node.type === 'ClassPrivateProperty') &&
    !node.static &&
    !('declare' in node && node.declare) &&
    !('abstract' in node && node.abstract)
  );
}

function innerToOuterName({ inner, variable }: ClassLike, isInside: boolean): Map<Variable, Variable> {
  return new Map(inner && variable && !isInside ? [[inner, variable]] : []);
}

/** `isPrivate`: an arrow in a private field is called on the object that is its `this`, just as a method is. */
function asLiteral(node: t.Function, isPrivate = false): FunctionLiteral {
  if ((node.type === 'ArrowFunctionExpression' && !isPrivate) || node.type === 'FunctionExpression') return node;
  const { params, body, async, generator, loc } = node;
  return withSiteIdOf<t.FunctionExpression>(node, {
    type: 'FunctionExpression',
    params: params as t.FunctionExpression['params'],
    body: body.type === 'BlockStatement' ? body : block([returns(body)]),
    async: !!async,
    generator: !!generator,
    loc,
  });
}
