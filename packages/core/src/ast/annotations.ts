import type * as t from '@babel/types';
import type { Variable } from './variable';

// Each plugin bundles its own core, so the keys are registered symbols that all copies share.
const VARIABLE = Symbol.for('babel-preset-inline.variable');
const FLAGS = Symbol.for('babel-preset-inline.flags');
const OWN_NAME = Symbol.for('babel-preset-inline.ownName');
const PINNED = Symbol.for('babel-preset-inline.pinned');

/** Whether the language lets the name be seen, or only a later tool does. */
export type PinnedBy = 'language' | 'tool';

type Annotated = t.Node & {
  [VARIABLE]?: Variable;
  [FLAGS]?: number;
  [OWN_NAME]?: string;
  [PINNED]?: Map<string, PinnedBy>;
};

export const Flag = {
  /** Inserted by the engine, and so open to tidying. */
  Pasted: 1,
  /** An identifier that declares its variable. */
  Binding: 2,
  /** An identifier that is assigned, updated or deleted. */
  Write: 4,
  /** A reference, or a `this`, that surely runs after initialisation. */
  Initialised: 8,
  /** A reference from another function than the one that declares the variable. */
  FromClosure: 16,
  /** A reference that a `with` object may answer. */
  Dynamic: 32,
  /** A site that was left as it is. Its copies are not tried again. */
  Decided: 64,
  /** A read that is known to run no code and not to throw. */
  Inert: 128,
  /** A JSX element whose `key` is evaluated after its children, as the automatic runtime does. */
  KeyLast: 256,
  /** A `do` expression that stands for an inlined body. */
  InlinedBody: 512,
  /** Code of ours that does the same in strict and in sloppy mode. */
  ModeFree: 1024,
  /** A site that had no room. A copy of it may have, as when a parameter default is pasted. */
  Postponed: 2048,
  /** Another compiler evaluates what is inside it later, or again, so it counts as a closure. */
  Deferred: 1 << 12,
  /** A call such as `jest.mock(…)`, or an `if` around one, which the test runner moves to the top of its block. */
  Hoisted: 1 << 13,
  /** A function that takes the values of its free variables when it is made. */
  Worklet: 1 << 14,
  /** A string that was written as the value of a variable, where no bundler takes it for a specifier. */
  Named: 1 << 15,
  /** A function whose calls a bundler may drop. */
  NoSideEffects: 1 << 16,
  /** A call whose result Fast Refresh registers as a component. */
  Registered: 1 << 17,
  /** An expression in lazy JSX that is still the one that was written there. */
  AsWritten: 1 << 18,
  /** The declared name of a variable that another compiler made up. A mark on its function is not about it. */
  MadeUp: 1 << 19,
  /** A Vue element whose tag, even in lower case, is a variable if one is in scope, and else a registered name. */
  TagIsVariable: 1 << 20,
  /** By the user's word, reading a property here runs no code that matters. */
  PlainReads: 1 << 21,
  /** Nor does converting a value. */
  PlainConversions: 1 << 22,
  /** By the user's word, no marked method is overridden or hidden here, and annotations are true. */
  FinalMethods: 1 << 23,
  /** A member or a link of a chain that means more than its value: it is written, deleted, called or continued. */
  Reference: 1 << 24,
  /** A `new` of a class whose constructor is marked. */
  Instance: 1 << 25,
  /** A read that runs no code and does not throw, but whose value other code can change. */
  OwnData: 1 << 26,
  /** A private member of an object that is known to have it. */
  Branded: 1 << 27,
  /** Whatever can be inlined here is, marked or not. */
  Flatten: 1 << 28,
  /** A function whose `prototype` the file gets at. A generator takes its `next` from there. */
  PrototypeUsed: 1 << 29,
  /** A read of an import that, under Metro, may be what loads the module. */
  Loads: 1 << 30,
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
export function ownNameOf(node: t.Node): string | undefined {
  return (node as Annotated)[OWN_NAME];
}

export function setOwnName(node: t.Node, name: string | undefined): void {
  (node as Annotated)[OWN_NAME] = name;
}

/** A fact that some nodes have, and that their copies keep. */
export function annotation<Fact>(name: string): {
  of(this: void, node: t.Node): Fact | undefined;
  set<N extends t.Node>(node: N, fact: Fact | undefined): N;
} {
  const key = Symbol.for(`babel-preset-inline.${name}`);
  return {
    of: (node) => (node as unknown as Record<symbol, Fact | undefined>)[key],
    set: (node, fact) => Object.assign(node, { [key]: fact }),
  };
}

/** On a call or a JSX element that a framework compiles where it is written, and whose arguments it may strip. */
export const FRAMEWORK_CALL = annotation<true>('frameworkCall');

/** The names that a scope declares and that cannot be changed. */
export function pinnedNamesOf(scope: t.Node): ReadonlyMap<string, PinnedBy> | undefined {
  return (scope as Annotated)[PINNED];
}

export function pinName(scope: t.Node, name: string, by: PinnedBy = 'language'): void {
  ((scope as Annotated)[PINNED] ??= new Map()).set(name, by);
}
