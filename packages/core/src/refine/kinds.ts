// What this folder is told about classes. It knows nothing of them itself.
import type * as t from '@babel/types';
import type { Surroundings } from '../ast/surroundings';
import type { Shape } from '../tidy/shapes';

/** What is known of a class's instances, for as long as nothing else has hold of them. */
export interface Blueprint {
  /** The method that `key` surely names. */
  methodAt(key: string): object | undefined;
  /** Whether reading or writing `key` leaves the instance as fresh as it was. Undefined is a computed key. */
  keepsFresh(key: string | undefined, isWrite: boolean): boolean;
  hasMarkedAccessor(key: string | undefined): boolean;
}

export type ValueAt = (key: string) => t.Expression;

/** How an instance is taken apart. */
export interface Layout {
  keys: string[];
  /** The constructor's statements, which end by returning a literal with the fields. */
  construct(node: t.NewExpression): t.Statement[];
  /** Gives a way to make the real instance from its fields, if there is one once these have been written. */
  remaker(written: ReadonlySet<string>): ((valueAt: ValueAt) => t.Expression) | undefined;
}

export interface Classes {
  blueprintOf(node: t.NewExpression, around: Surroundings): Blueprint | undefined;
  /** `extent` is where the instance may have to be made after all. */
  layoutOf(node: t.NewExpression, around: Surroundings, extent: Surroundings): Layout | undefined;
  /** Inlines the accessors at these members. Returns nothing if it inlined none. */
  inlineAccessors(
    members: Map<t.Node, Blueprint>,
    list: t.Statement[],
    around: Surroundings,
  ): t.Statement[] | undefined;
  /** Runs once all functions are refined. */
  conclude(): void;
}

/** What one literal or `new` makes. */
export interface Kind extends Shape {
  blueprint?: Blueprint;
  layout?: Layout;
}
