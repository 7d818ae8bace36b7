import type * as t from '@babel/types';
import { isSkip, type Callee, type CrossFile, type Engine, type Skip } from '@inline/core';
import { analyseFunction } from '@inline/core/analyse';
import {
  contains,
  enter,
  Flag,
  hasFlag,
  isCall,
  isClass,
  isFunctionLiteral,
  isMember,
  pinnedNamesOf,
  reference,
  unwrap,
  variableRead,
  walk,
  type FunctionLiteral,
  type Surroundings,
  type Variable,
} from '@inline/core/ast';
import { cached, type CompiledSource, type ResolvedImport, type Source, type TypeExport } from '@inline/core/sources';
import { hasMethod } from '../handover/tables';
import { tablesOf, type Taker } from '../handover/taker';
import type { HotSites } from '../profiled/hot-sites';
import { FileClasses } from './file-classes';
import { Hierarchy } from './hierarchy';
import { append } from './maps';
import {
  inheritanceChain,
  isObject,
  isWithin,
  propertyOf,
  slotsOf,
  type ClassLike,
  type Member,
  type Slot,
} from './model';
import { ALTERNATIVES, INTERFACE, RECEIVER, type ClassReceiver } from './receivers';
import { mayEscape, mayWrite, type ObjectUses, type Reference, type Summary } from './summary';

const classesBySource = new WeakMap<CompiledSource, FileClasses | undefined>();

/** Undefined for a source file that neither marks a member nor hands one over. */
export function classesOf(module: CompiledSource): FileClasses | undefined {
  return cached(classesBySource, module, () => {
    const { program, top } = module.engine;
    const tables = tablesOf(module);
    if (tables.length === 0 && (!/@(inline|__INLINE__)/.test(module.source.text) || !mayHaveMembers(program)))
      return undefined;
    const fileClasses = new FileClasses(program, top, ({ owner, node }) =>
      tables.some((table) => table.names.has(owner.variable) && hasMethod(table, node)),
    );
    return fileClasses.marked.length > 0 || tables.length > 0 ? fileClasses : undefined;
  });
}

function mayHaveMembers(program: t.Program): boolean {
  return contains(
    program,
    (node) =>
      isClass(node) ||
      node.type === 'ThisExpression' ||
      node.type === 'ObjectMethod' ||
      node.type === 'TSModuleDeclaration' ||
      (node.type === 'ObjectProperty' && isFunctionLiteral(unwrap(node.value))) ||
      (node.type === 'AssignmentExpression' && isFunctionLiteral(unwrap(node.right))),
  );
}

/** The surroundings in which a member's body is written. */
function homeOf({ owner, node: written, isAssigned }: Member): Surroundings {
  const { node, home } = owner;
  if (!isClass(node)) return home;
  const holdsMember = (each: t.Node): boolean =>
    !!(each as t.ClassProperty).value && unwrap((each as t.ClassProperty).value!) === written;
  const field = isAssigned ? node.body.body.find(holdsMember) : undefined;
  if (isAssigned && !field) return home;
  const { mode } = enter(enter(home, node, 'body'), field ?? written, field ? 'value' : 'body');
  return { ...home, mode, classBody: node.body, thisOwner: written };
}

/** The classes and objects whose members one file can inline: its own, and those of the sources that it imports. */
export class ClassIndex {
  readonly own: FileClasses;
  readonly hierarchy: Hierarchy;
  /** The marked members under each key. */
  readonly marked = new Map<string | undefined, Member[]>();
  /** The unmarked methods under each key: this file's, and under `@flatten` those that their modules hand over. */
  readonly unmarked = new Map<string | undefined, Member[]>();
  readonly accessorKeys = new Set<string | undefined>();
  private readonly inlinable = new Set<Member>();
  private readonly imports = new Map<ClassLike, ResolvedImport>();
  private readonly byNode = new Map<t.Node | undefined, ClassLike>();
  private importReferences: Map<Reference | undefined, Reference[]> | undefined;
  private namespaceSummary: Summary | undefined;
  private readonly importSummaries = new Map<ClassLike, Summary>();
  private importsSeen = 0;
  private readonly modules = new Map<Source, CompiledSource>();
  private readonly callees = new Map<Member, Map<boolean, Callee | Skip>>();

  constructor(
    readonly engine: Engine,
    private readonly crossFile: CrossFile | undefined,
    isCandidate: (member: Member) => boolean,
    /** Only for a file with code under `@flatten`, or with a hot call into another file. */
    readonly taker: Taker | undefined,
    readonly hot: HotSites | undefined,
  ) {
    this.own = new FileClasses(engine.program, engine.top, isCandidate);
    this.hierarchy = new Hierarchy(this, crossFile);
    this.add(this.own);
    this.refresh();
    this.addReceiversIn(engine.program);
  }

  /** Indexes the classes of the imports that pasted code has added since the last call. */
  refresh(): void {
    const imported = this.imported();
    while (this.importsSeen < imported.length) this.addModule(imported[this.importsSeen++]);
    this.hierarchy.complete();
  }

  /** Indexes the classes that the receivers in flattened code and of hot calls are declared with, even if this file imports none. */
  addReceiversIn(root: t.Node): void {
    if (!this.taker) return;
    this.refresh();
    walk(root, (written) => {
      const node = isCall(written) && this.hot?.has(written) ? unwrap(written.callee) : written;
      if (node === written && !hasFlag(node, Flag.Flatten)) return;
      for (const base of this.hot?.basesAt(written) ?? []) this.hierarchy.findSubtypesOf(base);
      const name = INTERFACE.of(node);
      if (name) this.hierarchy.findSubtypesOf(name);
      const way = this.wayToNewModule(RECEIVER.of(node) as ClassReceiver | undefined);
      if (way) this.addModule(way);
      for (const each of ALTERNATIVES.of(node) ?? []) {
        const distant = this.wayToNewModule(each);
        if (distant && !distant.obstacle) this.hierarchy.index(distant, true);
      }
    });
    this.hierarchy.complete();
  }

  private wayToNewModule(receiver: ClassReceiver | undefined): ResolvedImport | undefined {
    const home = receiver?.home;
    if (!home || this.modules.has(home.source) || this.isOwnFile(home.source)) return undefined;
    const way = this.crossFile!.imports.followClass(home);
    return way?.foreign && way;
  }

  classOfReceiver({ owner, home }: ClassReceiver): ClassLike | undefined {
    if (!home) return this.byNode.get(owner);
    const module = this.modules.get(home.source);
    const [engine, classes] = this.isOwnFile(home.source)
      ? [this.engine, this.own]
      : [module?.engine, module && classesOf(module)];
    return classes?.owners.byVariable.get(engine!.resolution.topLevel.get(home.local));
  }

  addModule(way: ResolvedImport): void {
    const { module } = way.foreign;
    const fileClasses = this.modules.has(module.source) ? undefined : classesOf(module);
    if (!this.modules.has(module.source)) this.modules.set(module.source, module);
    if (!fileClasses) return;
    for (const owner of fileClasses.owners.byNode.values()) this.imports.set(owner, way);
    this.add(fileClasses);
  }

  /** Whether the module of a class is not indexed because an import of it could run code. */
  isKeptOutByEffects({ source }: TypeExport): boolean {
    return !this.modules.has(source) && !this.crossFile!.imports.importer.sources.isSideEffectFree(source.file);
  }

  hasModule({ source }: CompiledSource): boolean {
    return this.modules.has(source);
  }

  imported(): ResolvedImport[] {
    return this.crossFile?.linker.resolvedImports() ?? [];
  }

  /** The import through which `owner` is reached. Undefined if it is in this file. */
  importOf(owner: ClassLike): ResolvedImport | undefined {
    return this.imports.get(owner);
  }

  fileOf(owner: ClassLike): FileClasses {
    const way = this.imports.get(owner);
    return way ? classesOf(way.foreign.module)! : this.own;
  }

  /** Whether it is among `marked` or `unmarked`. */
  isInlinable(member: Member): boolean {
    return this.inlinable.has(member);
  }

  classByNode(node: t.Node | undefined): ClassLike | undefined {
    return this.byNode.get(node);
  }

  /** The class or object that an expression always evaluates to. */
  classAt(expression: t.Node): ClassLike | undefined {
    const node = unwrap(expression);
    const variable = variableRead(node);
    const own = this.own.owners.byVariable.get(variable);
    if (own || (variable && variable.kind !== 'import' && !variable.pasted)) return own;
    const imported = variable || isMember(node) ? this.crossFile?.linker.find(node) : undefined;
    if (!imported?.foreign || imported.obstacle) return undefined;
    this.refresh();
    // A member of a namespace import that came with pasted code is not among the file's imports.
    if (!this.hasModule(imported.foreign.module)) {
      this.addModule(imported);
      this.hierarchy.complete();
    }
    const owner = this.classOfImport(imported);
    // A source on a cycle may be compiled twice, and only one of the two is indexed.
    return owner && this.imports.has(owner) ? owner : undefined;
  }

  classOfImport({ foreign: { module, variable: exported } }: ResolvedImport): ClassLike | undefined {
    // `export default Vec;`
    const aliased = exported.kind === 'const' && exported.init ? variableRead(exported.init) : undefined;
    return classesOf(module)?.owners.byVariable.get(aliased ?? exported);
  }

  /** Whether the name of `owner`, and the variables that its members use, are in scope at `around`. */
  isVisible(owner: ClassLike, around: Surroundings): boolean {
    if (this.imports.has(owner)) return !owner.home.outer && !!owner.variable;
    for (let each: Surroundings | undefined = around; each; each = each.outer) {
      if (each.scope === owner.home.scope) return true;
      if (each.scope !== owner.node && pinnedNamesOf(each.scope)?.has(owner.name)) return false;
    }
    return false;
  }

  /** Whether its own file or this one passes `owner` to unknown code. */
  mayEscape(owner: ClassLike): boolean {
    const home = this.fileOf(owner);
    if (home.mayEscape(owner)) return true;
    if (!this.imports.has(owner)) return false;
    return this.summaryOfNamespaces().escapes || mayEscape([home.summaryOf(owner), this.summaryOfImport(owner)]);
  }

  /** Whether its own file or this one may assign or delete `key` on `owner`, or on its prototype. */
  mayReplace(owner: ClassLike, key: string, isStatic: boolean): boolean {
    const home = this.fileOf(owner);
    if (home.mayReplace(owner, key, isStatic)) return true;
    if (!this.imports.has(owner)) return false;
    const property = propertyOf(owner, key, isStatic);
    const summaries = [home.summaryOf(owner), this.summaryOfImport(owner), this.summaryOfNamespaces()];
    return this.mayEscape(owner) || mayWrite(summaries, property);
  }

  /** The member that `key` always resolves to on `owner`, or on a newly allocated instance of it. */
  certainSlot(owner: ClassLike, key: string, isStatic: boolean): Slot | undefined {
    const fileClasses = this.fileOf(owner);
    for (const each of inheritanceChain(owner)) {
      if (this.mayReplace(each, key, isStatic)) return undefined;
      const slot = slotsOf(each, isStatic).get(key);
      const mayBeMissing =
        slot?.method?.isAssigned && !this.imports.has(owner) && fileClasses.order.mayBeUsedEarly(slot.method);
      if (slot) return mayBeMissing ? undefined : slot;
      // Another file may assign the key on this subclass, and so hide the inherited member.
      if (fileClasses.mayBeExtendedElsewhere(each)) return undefined;
    }
    return undefined;
  }

  calleeOf(member: Member, around: Surroundings): Callee | Skip {
    const obstacle = this.fileOf(member.owner).obstacles.get(member);
    if (obstacle) return obstacle;
    const isInside = isWithin(around, member.owner.node);
    const known = cached(this.callees, member, () => new Map<boolean, Callee | Skip>());
    return cached(known, isInside, () =>
      this.calleeFor(this.fileOf(member.owner).functionOf(member, isInside), member),
    );
  }

  /** Whether the body of another file's method uses private variables of its module. */
  usesHandover(member: Member): boolean {
    const callee = this.imports.has(member.owner) && this.calleeOf(member, this.engine.top);
    return callee && !isSkip(callee) && !!callee.guard;
  }

  /** Treats `node` as if it were written in the place of `member`. */
  calleeFor(node: FunctionLiteral, member: Member): Callee | Skip {
    const facts = analyseFunction(node);
    const way = this.imports.get(member.owner);
    if (way && facts.usesPrivateName) return { code: 'CONTEXT', detail: 'the private names' };
    const home = homeOf(member);
    if (!way) return { node, facts, home, usedOnce: false };
    const linked = way.obstacle ?? this.crossFile!.linker.calleeOf(node, way.foreign, way.entry);
    // Only a method has a guard, which fails if its module has handed nothing over.
    const needsHandover = isSkip(linked) && linked.code === 'PRIVATE_STATE' && member.kind === 'method';
    const callee = (needsHandover && this.taker?.calleeOf(node, member.owner.variable!, way)) || linked;
    return 'code' in callee ? callee : { ...callee, home: { ...callee.home!, mode: home.mode } };
  }

  private importVariables(): Variable[] {
    return [...this.engine.resolution.topLevel.values()].filter(({ kind }) => kind === 'import');
  }

  /** What this file does with a class of another file, under every name that the other file exports for it. */
  private summaryOfImport(owner: ClassLike): Summary {
    return cached(this.importSummaries, owner, () => {
      const { object, prototype } = this.fileOf(owner).summaryOf(owner);
      const imports = (this.importReferences ??= this.findImportReferences());
      // A string reference such as `self()`, the result of any `.self()` call, means the same in every file.
      const inThisFile = ({ references }: ObjectUses): Reference[] =>
        [...references].flatMap((each) => (typeof each === 'string' ? each : (imports.get(each) ?? [])));
      return this.own.escapes.summarise(inThisFile(object), {
        toPrototype: inThisFile(prototype),
        hasPrototype: !isObject(owner),
      });
    });
  }

  /** Maps each variable of a source to this file's references to it, such as `Shape` or `lib.Shape`. */
  private findImportReferences(): Map<Reference | undefined, Reference[]> {
    const found = new Map<Reference | undefined, Reference[]>();
    const exportedAs = (node: t.Node): Variable | undefined => this.crossFile!.linker.find(node)?.foreign?.variable;
    for (const each of this.importVariables()) append(found, exportedAs(reference(each)), each);
    for (const each of this.own.escapes.importedMembers) append(found, exportedAs(each), each);
    return found;
  }

  /** What this file does with each `import * as lib`. Any use but a named member may give away all its classes. */
  private summaryOfNamespaces(): Summary {
    if (this.namespaceSummary) return this.namespaceSummary;
    const { escapes } = this.own;
    const { imports, linker } = this.crossFile!;
    const namespaces = new Set<Reference>(this.importVariables().filter((each) => imports.isNamespace(each)));
    // A member that is no variable of a source may be a nested namespace: `export * as shapes from …`.
    for (const access of escapes.importedMembers.toReversed()) {
      const object = unwrap(access.object);
      if (namespaces.has(variableRead(object) ?? object) && !linker.find(access)?.foreign) namespaces.add(access);
    }
    const all = [...namespaces];
    const summary = escapes.summarise(all);
    summary.escapes ||= summary.object.isAliased || all.some((each) => escapes.unpackedImports.has(each));
    return (this.namespaceSummary = summary);
  }

  private isOwnFile({ file }: Source): boolean {
    return file === this.crossFile?.imports.importer.file;
  }

  private add(fileClasses: FileClasses): void {
    const { owners } = fileClasses;
    const isOwn = fileClasses === this.own;
    // Leave out another file's member if its object never leaves that file, since no call here can reach it.
    const members = [...fileClasses.marked, ...(isOwn || this.taker ? fileClasses.unmarked : [])].filter(
      (member) => isOwn || fileClasses.mayReachOtherFiles(member),
    );
    for (const [node, owner] of owners.byNode) this.byNode.set(node, owner);
    for (const owner of owners.byNode.values()) this.hierarchy.add(owner);
    for (const member of members) {
      append(member.isMarked ? this.marked : this.unmarked, member.key, member);
      this.inlinable.add(member);
      if (member.kind === 'get' || member.kind === 'set') this.accessorKeys.add(member.key);
    }
  }
}
