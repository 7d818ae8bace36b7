// What a plugin tells the engine about classes. Core does not analyse them itself.
import type * as t from '@babel/types';
import type { Surroundings } from '../../ast/surroundings';

/** What is known of an instance of a class, until the instance escapes. */
export interface Blueprint {
  /** The method that `key` surely names. */
  methodAt(key: string): object | undefined;
  /** Whether `key` can be read or written without the instance escaping. `key` is undefined if it is computed. */
  allowsAccess(key: string | undefined, isWrite: boolean): boolean;
  hasMarkedAccessor(key: string | undefined): boolean;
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

export interface Classes {
  blueprintOf(node: t.NewExpression, around: Surroundings): Blueprint | undefined;
  /** The layout of an instance. Its class must be in scope throughout `extent`, where the allocation may be moved. */
  layoutOf(node: t.NewExpression, around: Surroundings, extent: Surroundings): Layout | undefined;
  /** Inlines the getters and setters behind these member expressions. Returns nothing if it inlined none. */
  inlineAccessors(
    members: Map<t.Node, Blueprint>,
    list: t.Statement[],
    around: Surroundings,
  ): t.Statement[] | undefined;
  /** Called after refinement. Finalises the declarations that save methods for guards, and drops the unread ones. */
  finishSavedMethods(): void;
}
