import type * as t from '@babel/types';
import type { Callee, CrossFile, Engine, Skip } from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import {
  contains,
  enter,
  isClass,
  isFunctionLiteral,
  isMember,
  pinnedNamesOf,
  reference,
  unwrap,
  variableRead,
  type FunctionLiteral,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import type { ReadySource, Way } from '@inline/core/sources';
import { Catalogue } from './catalogue';
import { isHandedOver } from './escapes';
import { isWithin, lineOf, propertyOf, slotsOf, type Member, type Owner, type Slot } from './model';

const catalogues = new WeakMap<ReadySource, Catalogue | undefined>();

/** Undefined for a source that marks no member. */
export function catalogueOf(module: ReadySource): Catalogue | undefined {
  if (!catalogues.has(module)) {
    const { program, top } = module.engine;
    const { text } = module.source;
    const catalogue =
      /@(inline|__INLINE__)/.test(text) && mayHaveMembers(program) ? new Catalogue(program, top) : undefined;
    catalogues.set(module, catalogue?.marked.length ? catalogue : undefined);
  }
  return catalogues.get(module);
}

function mayHaveMembers(program: t.Program): boolean {
  return contains(
    program,
    (node) =>
      isClass(node) ||
      node.type === 'ThisExpression' ||
      node.type === 'ObjectMethod' ||
      (node.type === 'ObjectProperty' && isFunctionLiteral(unwrap(node.value))) ||
      (node.type === 'AssignmentExpression' && isFunctionLiteral(unwrap(node.right))),
  );
}

function homeOf({ owner, node: written, isAssigned }: Member): Surroundings {
  const { node, home } = owner;
  if (!isClass(node)) return home;
  const field = node.body.body.find((each) => 'value' in each && each.value && unwrap(each.value) === written);
  if (isAssigned && !field) return home;
  const { mode } = enter(enter(home, node, 'body'), field ?? written, field ? 'value' : 'body');
  return { ...home, mode, classBody: node.body, thisOwner: written };
}

/** All the owners that one file can inline from: its own, and those of the sources that it uses. */
export class Directory {
  readonly own: Catalogue;
  /** The marked members under each key. */
  readonly marked = new Map<string | undefined, Member[]>();
  /**
   * Only this file's own. Another file's method could be replaced before a guard here took hold of it, and without a
   * mark nothing rules that out.
   */
  readonly unmarked = new Map<string | undefined, Member[]>();
  private readonly ways = new Map<Owner, Way>();
  private readonly byNode = new Map<t.Node | undefined, Owner>();
  private readonly heirs = new Map<Owner, Owner[]>();
  private readonly modules = new Set<ReadySource>();
  private readonly callees = new Map<Member, Map<boolean, Callee | Skip>>();

  constructor(
    readonly engine: Engine,
    private readonly crossFile: CrossFile | undefined,
    mayTake: (member: Member) => boolean,
  ) {
    this.own = new Catalogue(engine.program, engine.top, mayTake);
    this.add(this.own);
    this.refresh();
  }

  /** Pasted code may have brought new imports. */
  refresh(): void {
    for (const way of this.imported()) {
      const { module } = way.foreign;
      const catalogue = this.modules.has(module) ? undefined : catalogueOf(module);
      this.modules.add(module);
      if (!catalogue) continue;
      for (const owner of catalogue.owners.byNode.values()) this.ways.set(owner, way);
      this.add(catalogue);
    }
  }

  imported(): Way[] {
    return this.crossFile?.linker.ways() ?? [];
  }

  wayTo(owner: Owner): Way | undefined {
    return this.ways.get(owner);
  }

  catalogueOf(owner: Owner): Catalogue {
    const way = this.ways.get(owner);
    return way ? catalogueOf(way.foreign.module)! : this.own;
  }

  ownerByNode(node: t.Node | undefined): Owner | undefined {
    return this.byNode.get(node);
  }

  heirsOf(owner: Owner): Owner[] {
    if (!this.heirs.has(owner))
      this.heirs.set(
        owner,
        [...new Set(this.byNode.values())].filter((each) => each !== owner && this.extends(each, owner)),
      );
    return this.heirs.get(owner)!;
  }

  /** The class or object that an expression surely gives. */
  ownerAt(expression: t.Node): Owner | undefined {
    const node = unwrap(expression);
    const variable = variableRead(node);
    if (variable && variable.kind !== 'import') return this.own.owners.byVariable.get(variable);
    const imported = variable || isMember(node) ? this.crossFile?.linker.find(node) : undefined;
    if (!imported?.foreign || imported.obstacle) return undefined;
    this.refresh();
    const { module, variable: exported } = imported.foreign;
    // `export default Vec;`
    const aliased = exported.kind === 'const' && exported.init ? variableRead(exported.init) : undefined;
    return catalogueOf(module)?.owners.byVariable.get(aliased ?? exported);
  }

  /** Whether code at `around` can use what the members of `owner` use, and its name. */
  isVisible(owner: Owner, around: Surroundings): boolean {
    if (this.ways.has(owner)) return !owner.home.outer && !!owner.variable;
    for (let each: Surroundings | undefined = around; each; each = each.outer) {
      if (each.scope === owner.home.scope) return true;
      if (each.scope !== owner.node && pinnedNamesOf(each.scope)?.has(owner.name)) return false;
    }
    return false;
  }

  /** Whether its own file or this one gives it to code that may do anything with it. */
  isHandedOver(owner: Owner): boolean {
    const home = this.catalogueOf(owner);
    if (home.isHandedOver(owner)) return true;
    if (!this.ways.has(owner)) return false;
    const { escapes } = this.own;
    const { names, namespaces } = this.importsOf(owner);
    const members = escapes.importedMembers.filter(
      (node) => namespaces.includes(variableRead(unwrap(node.object))!) && this.ownerAt(node) === owner,
    );
    return (
      escapes.handsOverAny ||
      escapes.reachOf(namespaces).isHandedOver ||
      isHandedOver(home.reachOf(owner), escapes.reachOf([...names, ...members]))
    );
  }

  mayReplace(owner: Owner, key: string, isStatic: boolean): boolean {
    const home = this.catalogueOf(owner);
    if (home.mayReplace(owner, key, isStatic)) return true;
    if (!this.ways.has(owner)) return false;
    if (this.isHandedOver(owner)) return true;

    const { names, namespaces } = this.importsOf(owner);
    const [here, property] = [this.own.tampering, propertyOf(owner, key, isStatic)];
    // Through a namespace, it has names whose writes are not followed.
    const isInNamespace = isStatic && namespaces.length > 0;
    // One file may write through a name that the other has made.
    return (
      here.mayReplace(names, property, isInNamespace || home.hasAlias(owner, isStatic)) ||
      (here.hasAlias(names, isStatic) && home.tampering.mayReplace([owner.variable], property, true))
    );
  }

  /** What `key` surely means on `owner`, or on a new instance of it. */
  certainSlot(owner: Owner, key: string, isStatic: boolean): Slot | undefined {
    const catalogue = this.catalogueOf(owner);
    for (const each of lineOf(owner)) {
      if (this.mayReplace(each, key, isStatic)) return undefined;
      const slot = slotsOf(each, isStatic).get(key);
      const isLate =
        slot?.method?.isAssigned && !this.ways.has(owner) && catalogue.timeline.mayBeUsedEarly(slot.method);
      if (slot) return isLate ? undefined : slot;
      // Another file may override it in the subclass.
      if (catalogue.isOpenToOthers(each)) return undefined;
    }
    return undefined;
  }

  calleeOf(member: Member, around: Surroundings): Callee | Skip {
    const isInside = isWithin(around, member.owner.node);
    if (!this.callees.has(member)) this.callees.set(member, new Map());
    const known = this.callees.get(member)!;
    if (!known.has(isInside))
      known.set(isInside, this.calleeFor(this.catalogueOf(member.owner).functionOf(member, isInside), member));
    return known.get(isInside)!;
  }

  /** `node` is written where `member` is. */
  calleeFor(node: FunctionLiteral, member: Member): Callee | Skip {
    const facts = analyseFunction(node);
    const way = this.ways.get(member.owner);
    if (way && facts.usesPrivateName) return { code: 'CONTEXT', detail: 'the private names' };
    const home = homeOf(member);
    if (!way) return { node, facts, home, usedOnce: false };
    const callee = way.obstacle ?? this.crossFile!.linker.calleeOf(node, way.foreign, way.entry);
    return 'code' in callee ? callee : { ...callee, home: { ...callee.home!, mode: home.mode } };
  }

  private extends({ node, base }: Owner, ancestor: Owner, seen = new Set<t.Node>()): boolean {
    // `class A extends A {}` only throws once it runs.
    if (seen.size === seen.add(node).size) return false;
    const parent = base ?? (isClass(node) && node.superClass ? this.ownerAt(node.superClass) : undefined);
    return !!parent && (parent === ancestor || this.extends(parent, ancestor, seen));
  }

  /** The imports that stand for `owner`, and those that may have it as a member. */
  private importsOf(owner: Owner): { names: Variable[]; namespaces: Variable[] } {
    const imports = [...this.engine.resolution.topLevel.values()].filter(({ kind }) => kind === 'import');
    return {
      names: imports.filter((variable) => this.ownerAt(reference(variable)) === owner),
      namespaces: imports.filter((variable) => this.crossFile!.imports.isNamespace(variable)),
    };
  }

  private add(catalogue: Catalogue): void {
    const { owners, unmarked } = catalogue;
    // `text.trim()` cannot mean the `trim` of an object that stays in its own file.
    const marked = catalogue.marked.filter((member) => catalogue === this.own || catalogue.getsOut(member));
    for (const [node, owner] of owners.byNode) this.byNode.set(node, owner);
    for (const member of [...marked, ...unmarked]) {
      const index = member.isMarked ? this.marked : this.unmarked;
      index.set(member.key, [...(index.get(member.key) ?? []), member]);
    }
  }
}
