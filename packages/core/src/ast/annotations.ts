import type * as t from '@babel/types';
import type { Variable } from './variable';

// Each plugin bundles its own core, so the keys are registered symbols that all copies share.
const VARIABLE = Symbol.for('babel-preset-inline.variable');
const FLAGS = Symbol.for('babel-preset-inline.flags/2');

/** Why a name cannot be changed: the program can observe it, or a later tool looks for it. */
export type PinnedBy = 'language' | 'tool';

type Annotated = t.Node & {
  [VARIABLE]?: Variable;
  [FLAGS]?: number;
};

/** Bit flags, for facts that are tested on most nodes or several at once. Bits are few, so others use `annotation`. */
export const Flag = {
  /** Inserted by the engine, so the tidy passes may change it. */
  Pasted: 1 << 0,
  /** An identifier that declares its variable. */
  Binding: 1 << 1,
  /** An identifier that is assigned, updated or deleted. */
  Write: 1 << 2,
  /** A reference, or a `this`, that surely runs after initialisation. */
  Initialised: 1 << 3,
  /** A reference from another function than the one that declares the variable. */
  FromClosure: 1 << 4,
  /** A reference that may mean a property of a `with` object. */
  Dynamic: 1 << 5,
  /** A site that was left as it is. Its copies are not tried again. */
  Decided: 1 << 6,
  /** A read that is known to run no code and not to throw. */
  Inert: 1 << 7,
  /** A `do` expression that stands for an inlined body. */
  InlinedBody: 1 << 8,
  /** Generated code that behaves the same in strict and in sloppy mode. */
  ModeFree: 1 << 9,
  /**
   * A call that cannot be inlined yet, and is retried wherever it is copied: a generator call that no `for…of` or
   * `yield*` iterates yet, or a call in a position that allows no statements, such as a default parameter.
   */
  Postponed: 1 << 10,
  /** An expression that another compiler evaluates later or repeatedly, such as Solid's JSX. It counts as a closure. */
  Deferred: 1 << 11,
  /** A call such as `jest.mock(…)`, or an `if` around one, which the test runner moves to the top of its block. */
  Hoisted: 1 << 12,
  /** A worklet: a function that copies the values of its free variables when it is created. */
  Worklet: 1 << 13,
  /** An assumption by the user: reading a property here runs no code that matters. */
  PlainReads: 1 << 14,
  /** An assumption by the user: converting a value here runs no code that matters. */
  PlainConversions: 1 << 15,
  /** An assumption by the user: no marked method is overridden or shadowed here, and type annotations are true. */
  FinalMethods: 1 << 16,
  /** A member expression that is not just read: it is written, deleted or called, or its `?.` chain continues. */
  Reference: 1 << 17,
  /** A `new` that scalar replacement may remove: its constructor is marked, or it is under `@flatten`. */
  Instance: 1 << 18,
  /** A read that runs no code and does not throw, but whose value other code can change. */
  OwnData: 1 << 19,
  /** Under `@flatten`: every call here is inlined if it can be, marked or not. */
  Flatten: 1 << 20,
  /** A read of an import that, under Metro, may be what loads the module. */
  Loads: 1 << 21,
} as const;

export const ASSUMED = Flag.PlainReads | Flag.PlainConversions | Flag.FinalMethods;

export function flagsOf(node: t.Node): number {
  return (node as Annotated)[FLAGS] ?? 0;
}

export function hasFlag(node: t.Node, flag: number): boolean {
  return (((node as Annotated)[FLAGS] ?? 0) & flag) !== 0;
}

export function setFlags<N extends t.Node>(node: N, add: number, remove = 0): N {
  (node as Annotated)[FLAGS] = (((node as Annotated)[FLAGS] ?? 0) & ~remove) | add;
  return node;
}

export function isPasted(node: t.Node): boolean {
  return hasFlag(node, Flag.Pasted);
}

export function pasted<N extends t.Node>(node: N): N {
  return setFlags(node, Flag.Pasted);
}

/** The variable that an identifier or a label names. On a class declaration: the binding inside its body. */
export function variableOf(node: t.Node): Variable | undefined {
  return (node as Annotated)[VARIABLE];
}

export function setVariable<N extends t.Node>(node: N, variable: Variable | undefined): N {
  (node as Annotated)[VARIABLE] = variable;
  return node;
}

/** The `.name` that an anonymous function or class got from the place where it was written. */
export const { of: ownNameOf, set: setOwnName } = annotation<string>('ownName');

/** Defines a fact that can be stored on nodes. A copy of a node keeps the fact. */
export function annotation<Fact>(name: string): {
  of(this: void, node: t.Node): Fact | undefined;
  set<N extends t.Node>(this: void, node: N, fact: Fact | undefined): N;
} {
  const key = Symbol.for(`babel-preset-inline.${name}`);
  return {
    of: (node) => (node as unknown as Record<symbol, Fact | undefined>)[key],
    set: (node, fact) => Object.assign(node, { [key]: fact }),
  };
}

/** On a call or a JSX element that a framework compiles where it is written, and whose arguments it may strip. */
export const FRAMEWORK_CALL = annotation<true>('frameworkCall');

/** On a function with `@__NO_SIDE_EFFECTS__`, whose calls a bundler may drop. */
export const NO_SIDE_EFFECTS = annotation<true>('noSideEffects');

/** On a function or a program that has a loop under `@flatten`, but is not flattened as a whole. */
export const HAS_FLATTENED_LOOP = annotation<true>('hasFlattenedLoop');

/** On a function that is written inside such a loop. */
export const IN_FLATTENED_LOOP = annotation<true>('inFlattenedLoop');

/** On a call whose result Fast Refresh registers as a component. */
export const REFRESH_REGISTERED = annotation<true>('refreshRegistered');

/** On the declared name of another compiler's temporary. A mark on the function it holds does not mark the variable. */
export const COMPILER_TEMPORARY = annotation<true>('compilerTemporary');

/** On a Vue element. Its tag, even in lower case, names a variable if one is in scope, and else a registered name. */
export const TAG_IS_VARIABLE = annotation<true>('tagIsVariable');

/** On `object.#name`, where the object is known to have that member. */
export const HAS_PRIVATE_MEMBER = annotation<true>('hasPrivateMember');

/** On a function whose `prototype` the file uses. A generator takes its `next` from there. */
export const PROTOTYPE_USED = annotation<'by name' | 'perhaps'>('prototypeUsed');

/** On a block to which a plugin will add declarations later. A copy would miss them. */
export const GETS_DECLARATIONS = annotation<true>('getsDeclarations');

/** On a JSX element whose `key` is evaluated after its children, as the automatic runtime does. */
export const KEY_LAST = annotation<true>('keyLast');

const PINNED = annotation<Map<string, PinnedBy>>('pinned');

/** The names that a scope declares and that cannot be changed. */
export const pinnedNamesOf: (scope: t.Node) => ReadonlyMap<string, PinnedBy> | undefined = PINNED.of;

export function pinName(scope: t.Node, name: string, by: PinnedBy = 'language'): void {
  PINNED.set(scope, (PINNED.of(scope) ?? new Map<string, PinnedBy>()).set(name, by));
}
