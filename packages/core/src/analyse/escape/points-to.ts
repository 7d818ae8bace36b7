// The state of the escape analysis: what each variable may point to at one place in the code.
import type * as t from '@babel/types';
import type { Variable } from '../../ast/variable';

/** A literal or a `new`. It stands for the object that it creates, until that escapes. */
export type Allocation = t.Expression;

/**
 * `other` is an unknown value, or an object that has escaped. `stale` means that this variable's copy of an object's
 * fields is out of date: the object was written, or has escaped, through another variable.
 */
export type Value = Allocation | 'other' | 'null' | 'undefined' | 'stale';

export interface PointsTo {
  values: ReadonlySet<Value>;
  /** The other variables that may hold the same allocation. */
  aliases: ReadonlySet<Variable>;
}

/** What each variable points to. A state is never mutated. In unreachable code it is `undefined`. */
export type State = ReadonlyMap<Variable, PointsTo>;

export function isAllocation(value: Value): value is Allocation {
  return typeof value !== 'string';
}

export function valuesOf(state: State, variable: Variable): Value[] {
  return [...(state.get(variable)?.values ?? [])];
}

export function pointsTo(...values: Value[]): PointsTo {
  return { values: new Set(values), aliases: new Set() };
}

function includes<T>(whole: ReadonlySet<T>, part: ReadonlySet<T>): boolean {
  return whole === part || [...part].every((each) => whole.has(each));
}

/** Joins the states of two paths. Returns `one` itself if `other` adds nothing, to signal a fixed point. */
export function join(one: State | undefined, other: State | undefined): State | undefined {
  if (!one || !other || one === other) return one ?? other;
  let joined: Map<Variable, PointsTo> | undefined;
  for (const [variable, theirs] of other) {
    const ours = one.get(variable);
    if (ours && includes(ours.values, theirs.values) && includes(ours.aliases, theirs.aliases)) continue;
    (joined ??= new Map(one)).set(variable, {
      values: new Set([...(ours?.values ?? []), ...theirs.values]),
      aliases: new Set([...(ours?.aliases ?? []), ...theirs.aliases]),
    });
  }
  return joined ?? one;
}

/** The state after `variable` is assigned one of `values`. In `a = test ? b : c`, `copied` is `b` and `c`. */
export function assigned(state: State, variable: Variable, values: Value[], copied: Variable[]): State {
  const sharing = copied.filter((each) => valuesOf(state, each).some(isAllocation));
  const aliases = new Set(sharing.flatMap((each) => [each, ...state.get(each)!.aliases]));
  aliases.delete(variable);
  const next = new Map(state).set(variable, { values: new Set(values), aliases });
  for (const [other, theirs] of state) {
    if (other === variable || theirs.aliases.has(variable) === aliases.has(other)) continue;
    const updated = new Set(theirs.aliases);
    if (aliases.has(other)) updated.add(variable);
    else updated.delete(variable);
    next.set(other, { values: theirs.values, aliases: updated });
  }
  return next;
}

/** The state in which the aliases of `variable` hold `value` in place of their allocations. */
export function withAliasesSetTo(state: State, variable: Variable, value: Value): State {
  const next = new Map(state);
  for (const alias of state.get(variable)?.aliases ?? [])
    if (valuesOf(state, alias).some(isAllocation)) next.set(alias, pointsTo(value));
  return next;
}

/** Keeps only the values of `variable` that pass the test. Returns undefined, for unreachable code, if none does. */
export function narrowed(
  state: State | undefined,
  variable: Variable | undefined,
  passes: (value: Value) => boolean,
): State | undefined {
  const known = state?.get(variable!);
  if (!known) return state;
  const values = [...known.values].filter(passes);
  return values.length > 0 ? new Map(state).set(variable!, { ...known, values: new Set(values) }) : undefined;
}
