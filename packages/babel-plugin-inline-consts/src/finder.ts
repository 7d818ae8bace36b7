import type * as t from '@babel/types';
import {
  asConstant,
  ConstantValues,
  Flag,
  hasFlag,
  isFunction,
  isMember,
  literal,
  nameOf,
  replaceReads,
  rootOf,
  unwrap,
  type Constant,
  type CrossFile,
  type Engine,
  type Finder,
  type Imported,
  type Read,
  type ReadySource,
  type Skip,
  type Value,
} from '@inline/core';
import { expressionOf, type Defines } from './defines';
import type { Settings } from './options';

export const PLUGIN = 'inline-consts';

const valuesBySource = new WeakMap<ReadySource, ConstantValues>();

/** Puts literals in the place of constants and build flags. The engine then folds what they decide. */
export class ConstantFinder implements Finder {
  private values!: ConstantValues;
  private changed = false;

  constructor(
    private readonly engine: Engine,
    private readonly settings: Settings,
    private readonly defines: Defines,
    private readonly imports: CrossFile['imports'] | undefined,
  ) {}

  prepare(): boolean {
    const { program } = this.engine;
    this.values = new ConstantValues(program, {
      trustAsConst: this.settings.trustAsConst,
      outside: (read) => this.outside(read),
    });
    this.checkMarks();
    replaceReads(program, (read) => {
      const replacement = this.replacementFor(read);
      if (replacement) this.engine.report.inlined({ plugin: PLUGIN, name: nameOf(read), node: read });
      this.changed ||= replacement !== undefined;
      return replacement;
    });
    return this.changed;
  }

  private checkMarks(): void {
    for (const [variable, { id, init, mark }] of this.values.declarations) {
      if (mark !== 'forced' || isFunction(unwrap(init)) || this.values.ofVariable(variable)) continue;
      this.skip(id, { code: variable.seenByEval ? 'DIRECT_EVAL' : 'NOT_CONSTANT' }, true);
    }
  }

  private replacementFor(read: Read): t.Expression | undefined {
    const defined = this.defines.valueOf(read);
    if (defined !== undefined) return expressionOf(defined);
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
    return literal(constant.value);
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
    return constant && (isForced || !this.isTooLong(constant)) ? literal(constant.value) : undefined;
  }

  /** The export that `read` is, or is a member of. */
  private importAt(read: t.Node): Imported | undefined {
    return this.imports?.find(read) ?? (isMember(read) ? this.importAt(unwrap(read.object)) : undefined);
  }

  private outside(read: Read): Value | undefined {
    const defined = this.defines.valueOf(read);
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
