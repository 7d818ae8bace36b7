// What the variables of a web may hold at one point.
import type * as t from '@babel/types';
import type { Variable } from '../ast/variable';

/** The literal or `new` that made a fresh object, or another value. `stale` is a fresh object's outdated copy. */
export type Content = t.Expression | 'other' | 'null' | 'undefined' | 'stale';

export interface Holding {
  contents: ReadonlySet<Content>;
  /** The variables that may hold the same fresh object. */
  aliases: ReadonlySet<Variable>;
}

/** Never changed in place. Undefined where no path leads. */
export type State = ReadonlyMap<Variable, Holding>;

export function isFresh(content: Content): content is t.Expression {
  return typeof content !== 'string';
}

export function contentsOf(state: State, variable: Variable): Content[] {
  return [...(state.get(variable)?.contents ?? [])];
}

export function holding(...contents: Content[]): Holding {
  return { contents: new Set(contents), aliases: new Set() };
}

function includes<T>(whole: ReadonlySet<T>, part: ReadonlySet<T>): boolean {
  return whole === part || [...part].every((each) => whole.has(each));
}

/** Gives `one` itself if `other` adds nothing to it. */
export function join(one: State | undefined, other: State | undefined): State | undefined {
  if (!one || !other || one === other) return one ?? other;
  let joined: Map<Variable, Holding> | undefined;
  for (const [variable, theirs] of other) {
    const ours = one.get(variable);
    if (ours && includes(ours.contents, theirs.contents) && includes(ours.aliases, theirs.aliases)) continue;
    (joined ??= new Map(one)).set(variable, {
      contents: new Set([...(ours?.contents ?? []), ...theirs.contents]),
      aliases: new Set([...(ours?.aliases ?? []), ...theirs.aliases]),
    });
  }
  return joined ?? one;
}

/** `variable` now holds one of `contents`, perhaps the very object that one of `copied` does. */
export function assigned(state: State, variable: Variable, contents: Content[], copied: Variable[]): State {
  const sharing = copied.filter((each) => contentsOf(state, each).some(isFresh));
  const aliases = new Set(sharing.flatMap((each) => [each, ...state.get(each)!.aliases]));
  aliases.delete(variable);
  const next = new Map(state).set(variable, { contents: new Set(contents), aliases });
  for (const [other, { aliases: theirs, contents: held }] of state) {
    if (other === variable || theirs.has(variable) === aliases.has(other)) continue;
    const updated = aliases.has(other) ? [...theirs, variable] : [...theirs].filter((each) => each !== variable);
    next.set(other, { contents: held, aliases: new Set(updated) });
  }
  return next;
}

/** Something has happened to the object in `variable`, after which its aliases hold `left`. */
export function outdated(state: State, variable: Variable, left: Content): State {
  const next = new Map(state);
  for (const alias of state.get(variable)?.aliases ?? [])
    if (contentsOf(state, alias).some(isFresh)) next.set(alias, holding(left));
  return next;
}

/** Undefined if nothing passes. */
export function narrowed(
  state: State | undefined,
  variable: Variable | undefined,
  passes: (content: Content) => boolean,
): State | undefined {
  const held = state?.get(variable!);
  if (!held) return state;
  const contents = [...held.contents].filter(passes);
  return contents.length > 0 ? new Map(state).set(variable!, { ...held, contents: new Set(contents) }) : undefined;
}
