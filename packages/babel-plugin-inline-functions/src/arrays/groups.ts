// Decides which steps of a chain share a loop.
import type * as t from '@babel/types';
import { conflict, noEffects, type Effects } from '@inline/core/analyse';
import { Flag, type Variable } from '@inline/core/ast';
import { effectsOfCall, type Callback } from './callbacks';
import type { ObjectList, Step } from './chain';
import { METHODS, type Method } from './methods';

/** A step that is ready for its loop. */
export interface Link {
  step?: Step;
  method: Method;
  callback: Callback;
  /** The first value of a fold. */
  initial?: t.Expression;
}

/** What the first loop walks. */
export interface Input {
  kind: 'unknown' | 'fresh' | 'count' | ObjectList;
  isHoley: boolean;
}

export interface Group {
  links: Link[];
  input: Input;
  /** Of the callbacks and of reading the elements. */
  effects: Effects;
  /** Why it is not part of the group before. */
  apart?: string;
}

export function seesList({ method, callback }: Link): boolean {
  return callback.sees > (method.folds ? 3 : 2);
}

export function unpacksElement({ method, callback }: Link): boolean {
  return callback.fn?.params[method.folds ? 1 : 0]?.type === 'ArrayPattern';
}

function both(a: Effects, b: Effects): Effects {
  const union = (one?: Set<Variable>, other?: Set<Variable>): Set<Variable> | undefined =>
    one && other ? new Set([...one, ...other]) : (one ?? other);
  return {
    opaque: a.opaque || b.opaque,
    throws: a.throws || b.throws,
    readsData: a.readsData || b.readsData,
    readsShared: a.readsShared || b.readsShared,
    reads: union(a.reads, b.reads),
    writes: union(a.writes, b.writes),
  };
}

/** `diesWithThrow` tells the variables that nobody can look at once the chain has thrown. */
export function groupsOf(
  links: Link[],
  first: Input,
  assumed: number,
  diesWithThrow: (variable: Variable) => boolean,
): Group[] {
  const reading: Effects = { ...noEffects(), [assumed & Flag.PlainReads ? 'readsData' : 'opaque']: true };
  const groups: Group[] = [];
  for (const link of links) {
    const group = groups.at(-1);
    const givesPair =
      (group ?? { links: [], input: first }).input.kind === 'entries' && (group?.links ?? []).every(isFilter);
    let effects = effectsOfCall(link.callback, assumed, givesPair);
    if (link.method === METHODS.get('flatMap')) effects = both(effects, reading);
    const apart = group && obstacle(group, link, effects, diesWithThrow);
    if (group && !apart) {
      group.links.push(link);
      group.effects = both(group.effects, effects);
      continue;
    }
    const given: Input = group ? { kind: 'fresh', isHoley: mayGiveHoles(group) } : first;
    // A callback that has the array can do anything to it.
    const input: Input = seesList(link) && link.step ? { kind: 'unknown', isHoley: true } : given;
    if (input.kind === 'unknown') effects = both(effects, reading);
    groups.push({ links: [link], input, apart, effects });
  }
  return groups;
}

function isFilter({ method }: Link): boolean {
  return method === METHODS.get('filter');
}

function mayGiveHoles({ input, links }: Group): boolean {
  return input.isHoley && links.every(({ method }) => method.stage?.keepsLength);
}

function obstacle(
  group: Group,
  link: Link,
  effects: Effects,
  diesWithThrow: (variable: Variable) => boolean,
): string | undefined {
  const { method, callback } = link;
  const earlier = group.effects;
  if (!callback.fn || callback.isUnchecked) return 'its callback is not known';
  if (seesList(link)) return 'its callback gets the array';
  if (method.isBackwards) return 'it walks backwards';
  if (method.visitsHoles && mayGiveHoles(group)) return 'it visits the holes that `map` leaves';
  if (method.stopsEarly && (earlier.opaque || earlier.throws || earlier.writes))
    return 'it stops early, and the steps before have to see every element';
  const variablesOnly = ({ reads, writes }: Effects): Effects => ({ ...noEffects(), reads, writes });
  const lasting = (each: Effects): Effects =>
    [...(each.writes ?? [])].every(diesWithThrow) ? { ...each, writes: undefined } : each;
  const tells =
    conflict(variablesOnly(earlier), variablesOnly(effects)) || conflict(lasting(earlier), lasting(effects));
  return tells ? 'a call, a write, a getter or a conversion could tell their order' : undefined;
}
