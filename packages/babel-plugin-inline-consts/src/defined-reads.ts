import type * as t from '@babel/types';
import { STANDS_FOR } from '@inline/core';
import { replaceReads, type ConstantValues } from '@inline/core/analyse';
import {
  Flag,
  hasFlag,
  isGlobal,
  isMember,
  literal,
  targetsOf,
  unwrap,
  variableOf,
  variableRead,
  walk,
  type Variable,
} from '@inline/core/ast';
import { AT_RUN_TIME, runTimeObject } from './defined-objects';
import { expressionOf, withoutGlobalThis, type Defines, type Path } from './defines';
import type { JsonValue } from './options';

/** Tells which expressions of one file read a defined name, however they spell it. */
export class DefinedReads {
  /** The variables that alias the start of a defined name: `const env = process.env`, or `const { env } = process`. */
  private readonly aliases = new Map<Variable | undefined, Path>();
  /** The variables that `provide` has declared for free names. */
  private readonly provided = new Map<Variable | undefined, Path>();
  private declarators: t.VariableDeclarator[] = [];
  private readonly written = new Map<string, Path>();

  constructor(
    readonly defines: Defines,
    readonly keyOf: ConstantValues['keyOf'],
  ) {}

  /** Collects the aliases and the writes under `root`. */
  analyse(root: t.Node): void {
    this.declarators = [];
    walk(root, (node) => {
      const name = STANDS_FOR.of(node);
      if (name) this.provided.set(variableOf(node), name.split('.'));
      const path =
        node.type === 'VariableDeclarator' && !STANDS_FOR.of(node.id) && node.init ? this.pathOf(node.init) : undefined;
      if (!path || !this.defines.isPrefix(path)) return;
      this.declarators.push(node as t.VariableDeclarator);
      this.addAliases((node as t.VariableDeclarator).id, path);
    });
    const noteWrite = (member: t.Node): void => {
      let path = this.pathOf(member);
      // `CONFIG[key] = …` may write any member.
      for (let node = member; !path && isMember(node); node = unwrap(node.object)) {
        const parent = this.pathOf(node.object);
        path = parent && [...parent, '*'];
      }
      if (path) this.written.set(path.join('\0'), withoutGlobalThis(path));
    };
    replaceReads(root, () => undefined, noteWrite);
  }

  /** The global path that an expression reads, such as `process.env.NODE_ENV`. Follows aliases. */
  pathOf(expression: t.Node): Path | undefined {
    const node = unwrap(expression);
    if (AT_RUN_TIME.of(node)) return undefined;
    if (node.type === 'Identifier') {
      if (isGlobal(node, node.name)) return [node.name];
      if (this.provided.has(variableRead(node))) return this.provided.get(variableRead(node));
      return hasFlag(node, Flag.Initialised) && !hasFlag(node, Flag.Dynamic)
        ? this.aliases.get(variableOf(node))
        : undefined;
    }
    if (node.type === 'MetaProperty') return node.meta.name === 'import' ? ['import.meta'] : undefined;
    if (!isMember(node)) return undefined;
    const parent = this.pathOf(node.object);
    const key = parent && this.keyOf(node);
    return key === undefined ? undefined : [...parent!, key];
  }

  valueOf(read: t.Node): JsonValue | undefined {
    const path = this.pathOf(read);
    return path && this.valueAt(path);
  }

  /** The defined value at `path`, unless this file may write it. */
  valueAt(path: Path): JsonValue | undefined {
    const value = this.defines.valueAt(path);
    return value === undefined || [...this.written.values()].some((write) => this.invalidates(write, path))
      ? undefined
      : value;
  }

  /** The replacement for a read of `path`: a literal, or the run-time object if this file writes into it. */
  expressionAt(path: Path): t.Expression | undefined {
    const fixed = this.valueAt(path);
    if (fixed !== undefined) return expressionOf(fixed);
    const bare = withoutGlobalThis(path);
    const value = this.defines.valueAt(path);
    const isWhole = this.defines.hasKey(bare) || this.defines.hasKey(['globalThis', ...bare]);
    const isProvided = [...this.provided.values()].some(([root]) => root === bare[0]);
    return typeof value === 'object' && value !== null && isWhole && !isProvided
      ? runTimeObject(bare, expressionOf(value))
      : undefined;
  }

  /** Drops `const env = process.env` once all reads of `env` are replaced, as `process` may not exist at run time. */
  dropUnusedAliases(root: t.Node): void {
    if (this.declarators.length === 0) return;
    const used = new Set<Variable | undefined>();
    walk(root, (node) => {
      if (!hasFlag(node, Flag.Binding)) used.add(variableOf(node));
    });
    for (const declarator of this.declarators) {
      const variables = targetsOf(declarator.id).map((id) => variableOf(id)!);
      const isUnused = (variable: Variable): boolean =>
        this.aliases.has(variable) &&
        variable.references > 0 &&
        !used.has(variable) &&
        !variable.pinned &&
        !variable.exported;
      if (variables.length === 0 || !variables.every(isUnused)) continue;
      for (const variable of variables) variable.removable = true;
      if (declarator.id.type === 'Identifier' && !variables[0].retained) declarator.init = literal(undefined);
    }
  }

  /**
   * Whether a write stops a read of `path` from being replaced. A write into a defined object stops the reads of the
   * part that it writes. A write of the defined name itself, as in `globalThis.__DEV__ ??= true`, only stops the reads
   * that go through `globalThis`, since those mean the run-time global.
   */
  private invalidates(write: Path, path: Path): boolean {
    const bare = withoutGlobalThis(path);
    if (!write.every((name, index) => index >= bare.length || name === bare[index] || name === '*')) return false;
    const isIntoObject = write.some(
      (_, length) => length > 0 && this.defines.valueAt(write.slice(0, length)) !== undefined,
    );
    return isIntoObject || (bare !== path && !write.includes('*') && !this.defines.hasKey(path));
  }

  private addAliases(target: t.Node, path: Path): void {
    const variable = variableOf(target);
    if (variable && !variable.reassigned && this.defines.isPrefix(path) && this.defines.valueAt(path) === undefined)
      this.aliases.set(variable, path);
    for (const property of target.type === 'ObjectPattern' ? target.properties : []) {
      const key = property.type === 'ObjectProperty' ? this.keyOf(property) : undefined;
      if (key !== undefined) this.addAliases((property as t.ObjectProperty).value, [...path, key]);
    }
  }
}
