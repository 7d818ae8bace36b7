import type * as t from '@babel/types';
import type { CrossFile, Engine, Finder, Skip } from '@inline/core';
import {
  asConstant,
  ConstantValues,
  replaceReads,
  rootOf,
  type Constant,
  type Read,
  type Value,
} from '@inline/core/analyse';
import { Flag, hasFlag, isFunction, isMember, literal, nameOf, unwrap, walk } from '@inline/core/ast';
import type { Imported, ReadySource } from '@inline/core/sources';
import { nameStrings } from '@inline/core/steps';
import { spellOutPatterns } from './defined-patterns';
import { DefinedReads } from './defined-reads';
import type { Defines } from './defines';
import type { Settings } from './options';

export const PLUGIN = 'inline-consts';

const valuesBySource = new WeakMap<ReadySource, ConstantValues>();

/** Puts literals in the place of constants and build flags. The engine then folds what they decide. */
export class ConstantFinder implements Finder {
  private values!: ConstantValues;
  private defined: DefinedReads | undefined;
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
    // A key can be a constant, and a constant a defined member.
    if (this.findDefined(program)) this.evaluate();
    this.checkMarks();
    return this.replace(
      program,
      (read, isWatched) => this.definedValue(read) ?? (isWatched ? undefined : this.constantValue(read)),
    );
  }

  /** `env('STAGE')` has become `process.env.STAGE`. */
  revisit(root: t.Node): boolean {
    this.changed = false;
    return this.findDefined(root) && this.replace(root, (read) => this.definedValue(read));
  }

  private evaluate(): void {
    this.values = new ConstantValues(this.engine.program, {
      trustAsConst: this.settings.trustAsConst,
      outside: (read) => this.outside(read),
    });
  }

  /** Returns whether anything is defined. */
  private findDefined(root: t.Node): boolean {
    if (this.defines.isEmpty) return false;
    this.defined ??= new DefinedReads(this.defines, (key) => {
      const constant = asConstant(this.values.of(key));
      return constant && String(constant.value);
    });
    this.defined.survey(root);
    for (const source of spellOutPatterns(root, this.defined)) this.noteInlined(source);
    return true;
  }

  private replace(root: t.Node, replacementFor: (read: Read, isWatched: boolean) => t.Expression | undefined): boolean {
    replaceReads(root, (read, isWatched) => {
      const replacement = replacementFor(read, isWatched);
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

  private checkMarks(): void {
    for (const [variable, { id, init, mark }] of this.values.declarations) {
      if (mark !== 'forced' || isFunction(unwrap(init)) || this.values.ofVariable(variable)) continue;
      this.skip(id, { code: variable.seenByEval ? 'DIRECT_EVAL' : 'NOT_CONSTANT' }, true);
    }
  }

  private definedValue(read: Read): t.Expression | undefined {
    const path = this.defined?.pathOf(read);
    const value = path && this.defined!.expressionAt(path);
    if (!value) return undefined;
    // A constant that served as a key is used up like any other.
    walk(read, (node) => {
      if (node !== read && node.type === 'Identifier') this.constantValue(node);
    });
    return value;
  }

  private constantValue(read: Read): t.Expression | undefined {
    const variable = rootOf(read);
    if (!variable || variable.kind === 'global') return undefined;
    if (variable.kind === 'import') return this.importedConstant(read);

    const isForced = this.values.declarations.get(variable)?.mark === 'forced';
    const constant = asConstant(this.values.ofRead(read));
    if (!constant) {
      const isEarly =
        isForced && !isMember(read) && !hasFlag(read, Flag.Initialised) && this.values.ofVariable(variable);
      return isEarly ? this.skip(read, { code: 'CONSTANT_NOT_READY' }, true) : undefined;
    }
    if (!isForced && this.isTooLong(constant)) return undefined;
    // Other scripts may read the constants of a script.
    variable.removable ||= !isMember(read) && (isForced || !variable.pinned);
    return nameStrings(literal(constant.value));
  }

  private importedConstant(read: Read): t.Expression | undefined {
    const imported = this.importAt(read);
    if (!imported) return undefined;
    const { foreign, obstacle } = imported;
    const isForced = foreign?.module.values.declarations.get(foreign.variable)?.mark === 'forced';
    if (obstacle) {
      const value = this.imports!.find(read) && foreign && this.ofExport(foreign);
      return !foreign || value ? this.skip(read, obstacle, isForced) : undefined;
    }
    const constant = asConstant(this.values.ofRead(read));
    return constant && (isForced || !this.isTooLong(constant)) ? nameStrings(literal(constant.value)) : undefined;
  }

  /** The export that `read` is, or is a member of. */
  private importAt(read: t.Node): Imported | undefined {
    return this.imports?.find(read) ?? (isMember(read) ? this.importAt(unwrap(read.object)) : undefined);
  }

  private outside(read: Read): Value | undefined {
    const defined = this.defined?.valueOf(read);
    if (defined !== undefined) return typeof defined === 'object' && defined !== null ? undefined : { value: defined };
    const { foreign, obstacle } = this.imports?.find(read) ?? {};
    return foreign && !obstacle ? this.ofExport(foreign) : undefined;
  }

  private ofExport({ module, variable }: NonNullable<Imported['foreign']>): Value | undefined {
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

  /** Nobody asked for a constant without a mark, so `onSkip` can silence it and no more. */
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
