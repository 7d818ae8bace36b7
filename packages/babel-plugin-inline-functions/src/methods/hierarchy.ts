// Follows `extends` from one file to another, in both directions. `ClassLike.base` only knows a base in the same file.
import { useNeeded, type CrossFile, type Skip } from '@inline/core';
import { contains, isClass, reference, type Variable } from '@inline/core/ast';
import { cached, type CompiledSource, type ResolvedImport } from '@inline/core/sources';
import type { ClassIndex } from './class-index';
import { append } from './maps';
import { isObject, type ClassLike, type Member } from './model';

export class Hierarchy {
  private readonly bases = new Map<ClassLike, ClassLike | undefined>();
  private subclasses: Map<ClassLike, ClassLike[]> | undefined;
  private readonly overriders = new Map<ClassLike, Map<string, ClassLike[]>>();
  private readonly owners = new Set<ClassLike>();
  /** The classes of other files whose subclasses have not been searched for yet. */
  private readonly unsearched: ClassLike[] = [];
  private readonly searchedNames = new Set<string>();
  /** The modules that are only indexed for a subclass or a union. They need not be in the bundle. */
  private readonly distant = new Set<CompiledSource>();
  private readonly foundByExtends = new Set<CompiledSource>();

  constructor(
    private readonly classes: ClassIndex,
    private readonly crossFile: CrossFile | undefined,
  ) {}

  add(owner: ClassLike): void {
    if (this.owners.has(owner) || isObject(owner)) return;
    this.owners.add(owner);
    if (this.classes.importOf(owner) && isClass(owner.node)) this.unsearched.push(owner);
    this.subclasses = undefined;
    this.overriders.clear();
  }

  /** Indexes the base classes of the classes added so far, and under `@flatten` their subclasses. */
  complete(): void {
    for (let owner = this.unsearched.pop(); owner; owner = this.unsearched.pop()) {
      this.baseOf(owner);
      if (this.classes.taker) this.findSubtypesOf(owner.name);
    }
  }

  /** Indexes the modules that extend or implement a type of that name. */
  findSubtypesOf(name: string): void {
    if (this.searchedNames.size === this.searchedNames.add(name).size) return;
    for (const way of this.crossFile!.imports.followSubclasses(name)) this.index(way, true);
  }

  baseOf(owner: ClassLike): ClassLike | undefined {
    return owner.base === undefined ? cached(this.bases, owner, () => this.findBase(owner)) : (owner.base ?? undefined);
  }

  /** `owner` and its known base classes, nearest first. `class A extends A {}` only throws at run time. */
  lineOf(owner: ClassLike): ClassLike[] {
    const line = new Set([owner]);
    for (const each of line) line.add(this.baseOf(each) ?? each);
    return [...line];
  }

  /** The direct and indirect subclasses of `owner` that have a member or a field named `key`. */
  overridersOf(owner: ClassLike, key: string): ClassLike[] {
    const subclasses = (this.subclasses ??= this.findSubclasses());
    const byKey = cached(this.overriders, owner, () => {
      const index = new Map<string, ClassLike[]>();
      for (const subclass of subclasses.get(owner) ?? [])
        for (const each of new Set([...subclass.statics.keys(), ...subclass.prototype.keys(), ...subclass.fields]))
          append(index, each, subclass);
      return index;
    });
    return byKey.get(key) ?? [];
  }

  /** Whether `owner` extends a class of another file, or this file only knows of it through an `extends`. */
  crossesFiles(owner: ClassLike): boolean {
    const module = this.classes.importOf(owner)?.foreign.module;
    return !!module && (this.foundByExtends.has(module) || this.lineOf(owner).some(({ base }) => base === undefined));
  }

  /** Why a copy of a method could add to the bundle, given that the method's class may not be in it. */
  bringsModule(method: Member): Skip | undefined {
    const { classes } = this;
    const { module } = classes.importOf(method.owner)!.foreign;
    const isThere = (variable: Variable): boolean => {
      const found =
        variable.kind === 'import' ? module.imports.find(reference(variable))?.foreign : { module, variable };
      const isShared = found && found.variable.exported && !found.variable.reassigned;
      return (
        !!isShared &&
        variable !== method.owner.variable &&
        classes.hasModule(found.module) &&
        !this.distant.has(found.module)
      );
    };
    // The class may be one that only a server uses, and its strings may be secrets.
    if (contains(method.node, ({ type }) => type === 'StringLiteral' || type === 'TemplateElement'))
      return useNeeded('this file does not import its class, so a copy could put its strings into a bundle');
    const missing = classes
      .fileOf(method.owner)
      .variablesUsedBy(method)
      .find((variable) => !isThere(variable));
    return missing && useNeeded(`this file does not import its class, and cannot share its \`${missing.name}\``);
  }

  private findBase(owner: ClassLike): ClassLike | undefined {
    const { classes } = this;
    const { superClass } = isClass(owner.node) ? owner.node : {};
    const way = classes.importOf(owner);
    if (!superClass || !way) return superClass ? classes.classAt(superClass) : undefined;
    const { foreign, obstacle } = way.foreign.module.imports.find(superClass) ?? {};
    const base =
      foreign && !obstacle && this.crossFile!.imports.follow(way.entry, foreign.origin.via, foreign.origin.name);
    if (!base || !base.foreign || base.obstacle) return undefined;
    this.index(base, this.distant.has(way.foreign.module));
    return classes.classOfImport(base);
  }

  index(way: ResolvedImport, isDistant: boolean): void {
    const { module } = way.foreign;
    if (this.classes.hasModule(module)) return;
    this.foundByExtends.add(module);
    if (isDistant) this.distant.add(module);
    this.classes.addModule(way);
  }

  private findSubclasses(): Map<ClassLike, ClassLike[]> {
    const subclasses = new Map<ClassLike, ClassLike[]>();
    for (const owner of this.owners) for (const base of this.lineOf(owner).slice(1)) append(subclasses, base, owner);
    return subclasses;
  }
}
