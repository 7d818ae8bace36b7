import type * as t from '@babel/types';
import { useNeeded, type CrossFile, type Engine, type Finder, type Skip } from '@inline/core';
import {
  asConstant,
  ConstantValues,
  findDecidedBranches,
  isRead,
  replaceReads,
  rootOf,
  type Constant,
  type Read,
  type Value,
} from '@inline/core/analyse';
import {
  Flag,
  hasFlag,
  isClass,
  isFunction,
  isInlineMark,
  isMember,
  isNamespaceMember,
  literal,
  nameOf,
  unwrap,
  walk,
} from '@inline/core/ast';
import type { Foreign, Imported, CompiledSource } from '@inline/core/sources';
import { flagNamedStrings, SWITCHED_OFF } from '@inline/core/steps';
import { substituteInPatterns } from './defined-patterns';
import { DefinedReads } from './defined-reads';
import type { Defines } from './defines';
import type { Settings } from './options';

export const PLUGIN = 'inline-consts';

const DECIDES_USE = useNeeded('it switches off code whose uses decide what a bundle holds');

const valuesBySource = new WeakMap<CompiledSource, ConstantValues>();

/** Replaces constants and build flags with literals. The engine then folds them and removes the dead branches. */
export class ConstantFinder implements Finder {
  private values!: ConstantValues;
  private defined: DefinedReads | undefined;
  /** The nodes of the tests that decide whether an import is used. Constants in them stay. */
  private readonly testsOfImportUses = new Set<t.Node>();
  private changed = false;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly defines: Defines,
    private readonly imports: CrossFile['imports'] | undefined,
  ) {}

  prepare(): boolean {
    const { program } = this.engine;
    this.evaluate();
    // Evaluate constants again once the defined names are known. `process.env[KEY]` needs a constant first, and
    // `const STAGE = process.env.STAGE` needs a defined name first.
    if (this.findDefined(program)) this.evaluate();
    if (this.settings.inlinesConstants) this.checkMarks();
    this.findDeadBranches();
    this.engine.noteUses();
    return this.replace(
      program,
      (read, isSyntaxSensitive) =>
        this.definedValue(read) ?? (isSyntaxSensitive ? undefined : this.constantValue(read)),
    );
  }

  /** Inlining can make new reads of defined names, as when `env('STAGE')` becomes `process.env.STAGE`. */
  revisit(root: t.Node): boolean {
    this.changed = false;
    return this.findDefined(root) && this.replace(root, (read) => this.definedValue(read));
  }

  private evaluate(): void {
    this.values = new ConstantValues(this.engine.program, {
      trustAsConst: this.settings.trustAsConst,
      outside: (read) => this.outsideValue(read),
    });
  }

  /** Finds the aliases and writes of defined names, and substitutes in patterns. Returns false if `define` is empty. */
  private findDefined(root: t.Node): boolean {
    if (this.defines.isEmpty) return false;
    this.defined ??= new DefinedReads(this.defines, (node) => this.values.keyOf(node));
    this.defined.analyse(root);
    for (const source of substituteInPatterns(root, this.defined)) this.noteInlined(source);
    return true;
  }

  private replace(
    root: t.Node,
    replacementFor: (read: Read, isSyntaxSensitive: boolean) => t.Expression | undefined,
  ): boolean {
    replaceReads(root, (read, isSyntaxSensitive) => {
      const replacement = replacementFor(read, isSyntaxSensitive);
      if (replacement) this.noteInlined(read);
      return replacement;
    });
    this.defined?.dropUnusedAliases(root);
    return this.changed;
  }

  private noteInlined(node: t.Node): void {
    this.engine.report.inlined({ plugin: PLUGIN, name: nameOf(node), node });
    this.changed = true;
  }

  /**
   * Finds the branches that constants make dead. If such a branch uses an import, the constants in its test are not
   * inlined, since bundlers differ in which constants they fold.
   */
  private findDeadBranches(): void {
    const { program } = this.engine;
    const flagOf = (read: t.Node): Constant | undefined => (isRead(read) ? this.flagAt(read) : undefined);
    const valueOf = (read: t.Node): Constant | undefined =>
      isRead(read) ? asConstant(this.values.of(read)) : undefined;
    const switchedOff = this.defined ? findDecidedBranches(program, flagOf).flatMap(({ dead }) => dead) : [];
    for (const node of switchedOff) SWITCHED_OFF.set(node, true);
    for (const { test, dead } of findDecidedBranches(program, valueOf)) {
      if (dead.some((node) => !SWITCHED_OFF.of(node) && this.engine.uses.matters(node)))
        walk(test, (node) => void this.testsOfImportUses.add(node));
    }
  }

  private checkMarks(): void {
    for (const [variable, { id, init, mark, comments }] of this.values.declarations) {
      if (isFunction(unwrap(init)) || isClass(unwrap(init))) continue;
      this.engine.report.claims.claim(comments.filter(isInlineMark), 'inline');
      if (mark !== 'forced' || this.values.ofVariable(variable)) continue;
      this.skip(id, { code: variable.seenByEval ? 'DIRECT_EVAL' : 'NOT_CONSTANT' }, true);
    }
  }

  private definedValue(read: Read): t.Expression | undefined {
    const path = this.defined?.pathOf(read);
    const value = path && this.defined!.expressionAt(path);
    if (!value) return undefined;
    // Replacing `process.env[KEY]` also removes a read of `KEY`, so its declaration may become removable.
    walk(read, (node) => {
      if (node !== read && node.type === 'Identifier') this.constantValue(node);
    });
    return value;
  }

  private constantValue(read: Read): t.Expression | undefined {
    const variable = rootOf(read);
    if (!this.settings.inlinesConstants || !variable || variable.kind === 'global') return undefined;
    if (variable.kind === 'import') return this.importedConstant(read);

    const isForced = this.values.declarations.get(variable)?.mark === 'forced';
    // tsc and esbuild read a namespace's `export const k` as `N.k`, which other code can write.
    if (!isForced && variable.kind === 'const' && isNamespaceMember(variable)) return undefined;
    if (isForced && !isMember(read) && !hasFlag(read, Flag.Initialised) && this.values.ofVariable(variable))
      return this.skip(read, { code: 'CONSTANT_NOT_READY' }, true);
    const value = this.literalFor(read, isForced);
    // The unmarked top-level constants of a script stay, since other scripts may read them.
    if (value) variable.removable ||= !isMember(read) && (isForced || !variable.pinned);
    return value;
  }

  private importedConstant(read: Read): t.Expression | undefined {
    const imported = this.importAt(read);
    if (!imported) return undefined;
    const { foreign } = imported;
    const isForced = !!foreign && isMarked(foreign);
    const skip = this.obstacleTo(imported);
    if (!skip) return this.literalFor(read, isForced);
    // An import that is known not to be a constant needs no report.
    const mayBeConstant = !foreign || (this.imports!.find(read) && this.ofExport(foreign));
    return mayBeConstant ? this.skip(read, skip, isForced) : undefined;
  }

  private literalFor(read: Read, isForced: boolean): t.Expression | undefined {
    const constant = asConstant(this.values.ofRead(read));
    if (!constant || (!isForced && this.isTooLong(constant))) return undefined;
    return this.testsOfImportUses.has(read)
      ? this.skip(read, DECIDES_USE, isForced)
      : flagNamedStrings(literal(constant.value));
  }

  /** The export that `read` is, or is a member of. */
  private importAt(read: t.Node): Imported | undefined {
    return this.imports?.find(read) ?? (isMember(read) ? this.importAt(unwrap(read.object)) : undefined);
  }

  /** The value of a build flag or of an import. */
  private outsideValue(read: Read): Value | undefined {
    if (this.defined?.valueOf(read) !== undefined) return this.flagAt(read);
    const imported = this.imports?.find(read);
    return imported?.foreign && !this.obstacleTo(imported) ? this.ofExport(imported.foreign) : undefined;
  }

  private obstacleTo({ foreign, obstacle }: Imported): Skip | undefined {
    return obstacle ?? this.imports!.uses.keepsConstant(foreign!.origin, isMarked(foreign!));
  }

  /** The value of a defined name, if that is a primitive. */
  private flagAt(read: Read): Constant | undefined {
    const value = this.defined?.valueOf(read);
    return value === undefined || (typeof value === 'object' && value !== null) ? undefined : { value };
  }

  private ofExport({ module, variable }: Foreign): Value | undefined {
    const value = module.values.ofVariable(variable);
    if (!this.settings.trustAsConst || asConstant(value)) return value;
    if (!valuesBySource.has(module))
      valuesBySource.set(module, new ConstantValues(module.engine.program, { trustAsConst: true }));
    return valuesBySource.get(module)!.ofVariable(variable) ?? value;
  }

  private isTooLong({ value }: Constant): boolean {
    return (
      (typeof value === 'string' || typeof value === 'bigint') && String(value).length > this.settings.maxStringLength
    );
  }

  /** Nobody asked to inline an unmarked constant, so `onSkip` never turns its skip into a warning or an error. */
  private skip(node: t.Node, skip: Skip, isForced: boolean): undefined {
    const { onSkip } = this.settings;
    const reporter = this.imports ?? this.engine.report;
    const subject = { plugin: PLUGIN, name: nameOf(node), node };
    reporter.skipped(
      subject,
      skip,
      isForced ? 'error' : 'ignore',
      isForced || onSkip === 'ignore' ? onSkip : undefined,
    );
  }
}

function isMarked({ module, variable }: Foreign): boolean {
  return module.values.declarations.get(variable)?.mark === 'forced';
}
