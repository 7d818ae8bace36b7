// What a plugin tells the engine about classes. Core does not analyse them itself.
import type * as t from '@babel/types';
import { annotation } from '../../ast/annotations';
import type { Surroundings } from '../../ast/surroundings';
import type { Variable } from '../../ast/variable';

/** On a `new` under `@flatten` that may need speculation to go: what lacks a mark in its class. */
export const UNMARKED = annotation<'constructor' | 'member'>('unmarked');

/** What is known of an instance of a class, until the instance escapes. */
export interface Blueprint {
  /** The method that `key` surely names. */
  methodAt(key: string): object | undefined;
  /** Whether `key` can be read or written without the instance escaping. `key` is undefined if it is computed. */
  allowsAccess(key: string | undefined, isWrite: boolean): boolean;
  hasInlinableAccessor(key: string | undefined): boolean;
}

export type ValueAt = (key: string) => t.Expression;

/** How to replace an instance by its fields, and how to allocate it later from those. */
export interface Layout {
  keys: string[];
  /** The inlined constructor. Its last statement returns an object literal with the fields. */
  construct(node: t.NewExpression): t.Statement[];
  /** Builds the real instance from its fields. Undefined if that is impossible after writes to these keys. */
  allocator(written: ReadonlySet<string>): ((valueAt: ValueAt) => t.Expression) | undefined;
}

export interface KnownClasses {
  blueprintOf(node: t.NewExpression, around: Surroundings): Blueprint | undefined;
  /** The layout of an instance. Its class must be in scope throughout `extent`, where the allocation may be moved. */
  layoutOf(node: t.NewExpression, around: Surroundings, extent: Surroundings): Layout | undefined;
  /** Inlines the getters and setters behind these member expressions. Returns nothing if it inlined none. */
  inlineAccessors(
    members: Map<t.Node, Blueprint>,
    list: t.Statement[],
    around: Surroundings,
  ): t.Statement[] | undefined;
}

/** The test that some classes are as they were defined. */
export interface IntactCheck {
  /** They run before the tests. */
  statements: t.Statement[];
  tests: t.Expression[];
  /** The time that it takes, in allocations. */
  cost: number;
  /** It only uses top-level variables, so it may move out of a loop. */
  isTopLevel: boolean;
}

/** One attempt to optimise a region as if its classes were intact. It records what the region comes to rely on. */
export interface Speculation {
  /** The classes as they were defined. `intact` has the nodes where they are, each with how often it runs. */
  classesAt(intact: ReadonlyMap<t.Node, number>): KnownClasses;
  /** `readsArePlain`: the test may read a method, although that may have become a getter. */
  check(allocations: Iterable<t.NewExpression>, readsArePlain: boolean): IntactCheck;
  /** Declares `hasMissed` at the top of the file, and reports what was inlined. False if `growth` is over the budget. */
  commit(hasMissed: Variable, growth: number): boolean;
}

export interface Classes extends KnownClasses {
  /** The fields that a `new` sets, if it does nothing else while its class is intact, which `around` can test. */
  fieldsSetBy(node: t.NewExpression, around: Surroundings): string[] | undefined;
  /** `runs`: how often the region is expected to run for each test. */
  speculate(around: Surroundings, runs: number): Speculation;
  /** Called after refinement. Finalises the declarations that save methods for guards, and drops the unread ones. */
  finishSavedMethods(): void;
}
