import type * as t from '@babel/types';
import { builtInRead } from '../analyse/built-ins';
import { constantOf, isLiteral, type Constant } from '../analyse/constants';
import { Flag, hasFlag } from '../ast/annotations';
import { staticKey } from '../ast/names';
import { isMember, unwrap, variableRead } from '../ast/nodes';
import type { Variable } from '../ast/variable';
import { findDeclarations, type ConstantDeclaration } from './declarations';
import { isRead, replaceReads, rootOf, type Read } from './reads';
import {
  asConstant,
  asLiteral,
  enumTable,
  frozenLiteral,
  isAsConst,
  constantKey,
  literalTable,
  type Value,
} from './tables';

export interface ValueOptions {
  /** Assume that nothing writes an `as const` object, even if it escapes. */
  trustAsConst?: boolean;
  /** The value of an import or a build flag. */
  outside?: (read: Read) => Value | undefined;
}

/** The longest string that is computed. Without a limit, forty lines like `const b = a + a` would fill the memory. */
const MAX_COMPUTED_LENGTH = 10_000;

/** What is known at build time about the constants of one file. */
export class ConstantValues {
  readonly declarations: Map<Variable, ConstantDeclaration>;
  private readonly values = new Map<Variable, Value | undefined>();
  private members: { reads: Map<Variable | undefined, Read[]>; written: Set<Variable | undefined> } | undefined;

  constructor(
    private readonly program: t.Program,
    private readonly options: ValueOptions = {},
  ) {
    this.declarations = findDeclarations(program);
    // Evaluate the constants in source order, so that a long chain of them needs no deep recursion.
    for (const variable of this.declarations.keys()) this.ofVariable(variable);
  }

  /** What `variable` holds once it is initialised. */
  ofVariable(variable: Variable): Value | undefined {
    const declaration = this.declarations.get(variable);
    if (!declaration || this.values.has(variable)) return this.values.get(variable);
    // Ends the recursion if the constant depends on itself.
    this.values.set(variable, undefined);
    if (declaration.mark !== 'noinline' && !variable.reassigned)
      this.values.set(variable, this.evaluate(variable, declaration));
    return this.values.get(variable);
  }

  /** The value of a name or a member, at the place where it is read. */
  ofRead(read: Read): Value | undefined {
    const outside = this.options.outside?.(read);
    if (outside) return outside;
    if (read.type === 'Identifier') {
      const variable = variableRead(read);
      return variable && hasFlag(read, Flag.Initialised) ? this.ofVariable(variable) : undefined;
    }
    const object = unwrap(read.object);
    const table = isRead(object) ? this.ofRead(object) : undefined;
    if (!(table instanceof Map) || (!table.isFrozen && this.isWritten(rootOf(read)))) return undefined;
    const key = this.keyOf(read);
    return key === undefined ? undefined : table.get(key);
  }

  keyOf(node: Parameters<typeof constantKey>[0]): string | undefined {
    return constantKey(node, (key) => this.of(key));
  }

  /** `trustsAsConst`: treat `as const` literals as unchanging. `isInAsConst`: the expression is nested in one. */
  of(expression: t.Node, trustsAsConst = false, isInAsConst = false): Value | undefined {
    const node = unwrap(expression);
    const frozen = frozenLiteral(node);
    const literal = asLiteral(frozen ?? node);
    if (literal) {
      const readOnly = trustsAsConst && (isInAsConst || isAsConst(frozen ?? expression));
      if (!frozen && !readOnly) return undefined;
      const table = literalTable(literal, (member) => this.of(member, trustsAsConst, readOnly));
      return Object.assign(table, { isFrozen: frozen !== undefined });
    }
    const lookUp = (read: t.Node): Value | undefined =>
      isRead(read) ? (builtInNumber(read) ?? this.ofRead(read)) : undefined;
    if (isRead(node)) return constantOf(node) ?? lookUp(node);
    const constant = constantOf(node, (read) => asConstant(lookUp(read)));
    return constant && (isLiteral(node) || String(constant.value).length <= MAX_COMPUTED_LENGTH) ? constant : undefined;
  }

  /** Whether this file assigns or deletes a member of `variable`, whatever its type says. */
  isWritten(variable: Variable | undefined): boolean {
    return this.memberUses().written.has(variable);
  }

  private evaluate(variable: Variable, { init }: ConstantDeclaration): Value | undefined {
    if (init.type === 'TSEnumDeclaration') {
      return this.isWritten(variable) ? undefined : enumTable(init, (node) => this.of(node));
    }
    const value = this.of(init, true);
    if (!(value instanceof Map)) return value;
    const isTrusted = this.options.trustAsConst && !this.isWritten(variable);
    return isTrusted || this.onlyPrimitivesAreRead(variable, value) ? value : this.of(init);
  }

  /** If every use reads a primitive member, the object does not escape, so nothing can write it. */
  private onlyPrimitivesAreRead(variable: Variable, table: Value): boolean {
    if (variable.exported || variable.pinned) return false;
    const follow = (expression: t.Node): Value | undefined => {
      const node = unwrap(expression);
      if (!isMember(node)) return table;
      const object = follow(node.object);
      const key = staticKey(node);
      return object instanceof Map && key !== undefined ? object.get(key) : undefined;
    };
    const reads = this.memberUses().reads.get(variable) ?? [];
    return reads.filter((read) => asConstant(follow(read))).length === variable.references;
  }

  private memberUses(): NonNullable<ConstantValues['members']> {
    if (this.members) return this.members;
    const { reads, written } = (this.members = { reads: new Map(), written: new Set<Variable | undefined>() });
    const note = (read: Read): undefined => {
      if (isMember(read) && !reads.get(rootOf(read))?.push(read)) reads.set(rootOf(read), [read]);
    };
    replaceReads(this.program, note, (member) => written.add(rootOf(member)));
    return this.members;
  }
}

const NUMBER_NAMESPACES = new Map<string | undefined, object>(Object.entries({ Math, Number }));

/** `Math.PI`, `Number.EPSILON`: the language specifies their exact values. */
function builtInNumber(read: Read): Constant | undefined {
  if (!isMember(read)) return undefined;
  const key = staticKey(read) ?? '';
  const namespace = NUMBER_NAMESPACES.get(builtInRead(read.object));
  const value: unknown = namespace && /^[A-Z]/.test(key) ? Reflect.get(namespace, key) : undefined;
  return typeof value === 'number' ? { value } : undefined;
}
