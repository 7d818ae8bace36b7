interface Entry {
  /** `{name}` and `{detail}` are filled in. */
  cause: string;
  advice: string;
  /** The advice where the usual one does not fit. */
  when?: Partial<Record<Circumstance, string>>;
}

/**
 * An assumption that is in force at the site; `optional`: `@flatten` asked for it, so there may be no mark; `profiled`:
 * a profile did; `overBudget`: the profile's allowance is used up; or `async` or `builtIn`, which the callee is.
 */
export type Circumstance = 'finalMethods' | 'plainData' | 'optional' | 'profiled' | 'overBudget' | 'async';

/** The reasons why a call or a constant is not inlined. docs/skip-codes.md lists them all. */
export const SKIPS = {
  RECURSIVE: {
    cause: '`{name}` calls itself, directly or through other inlined functions.',
    advice: 'Write it as a loop, or remove the mark.',
    when: { optional: 'Write it as a loop.' },
  },
  REASSIGNED: {
    cause: '`{name}` is assigned again, so a call may reach another function.',
    advice: 'Give the other function a name of its own.',
  },
  NOT_INITIALISED: {
    cause: '`{name}` may not hold its function yet when this call runs.',
    advice: 'Move the definition above the call, or make it a `function` declaration.',
  },
  ASYNC: {
    cause: '`{name}` is async: its promise and its timing need a real call.',
    advice: 'Move the synchronous part into a function of its own, and mark that.',
    when: { optional: 'Move the synchronous part into a function of its own, and call that.' },
  },
  GENERATOR: {
    cause:
      '`{name}` is a generator that is async, or that nothing consumes on the spot, so it needs a frame of its own.',
    advice:
      'In a function, consume it with `for…of`, a spread, `yield*` or `nofn.from`, and not by destructuring. To pass it to another generator, give it plain parameters. Or put `/* @noinline */` before this call.',
    when: {
      async:
        'An async generator is never inlined. If it awaits nothing, drop `async` and loop with `for…of`. Or put `/* @noinline */` before this call.',
      optional: 'Consume it with `for…of`, a spread or `yield*` where it is called.',
    },
  },
  DIRECTIVE: {
    cause: "`{name}` starts with the directive '{detail}', which another tool may act on and a copy would lose.",
    advice: 'Remove the mark, or the directive.',
    when: { optional: 'Move the work into a function without the directive.' },
  },
  DIRECT_EVAL: {
    cause: 'A direct `eval` can see `{name}` or its variables, and may change them.',
    advice: 'Use an indirect eval, `(0, eval)(code)`, or `new Function`.',
  },
  WITH: {
    cause: 'A `with` statement around this call, or around or inside `{name}`, decides at run time what names mean.',
    advice: 'Replace the `with` statement by destructuring.',
  },
  STRICTNESS: {
    cause: '`{name}` {detail}, which depends on strict mode. The function and this call may differ in that.',
    advice:
      "Put 'use strict' at the top of the file, and of the function's own. An import or export does as well, except under React Native's and Expo's presets.",
  },
  ARGUMENTS: {
    cause: '`{name}` uses the `arguments` object in a way that an array cannot stand in for.',
    advice: 'Use a rest parameter, `...args`.',
  },
  CONTEXT: {
    cause: '`{name}` uses {detail} of the place where it is written, which this call cannot reach.',
    advice: 'Pass the value as a parameter.',
    when: {
      optional: 'Pass the value as a parameter. In place of `super` call a function, and of a `#name` use a property.',
    },
  },
  NAME_HIDDEN: {
    cause: '`{name}` uses `{detail}`, which at this call is hidden by a declaration that cannot be renamed.',
    advice: 'Rename one of the two.',
  },
  TEMPLATE_IDENTITY: {
    cause: '`{name}` has a tagged template, and each copy of it would hand the tag another strings array.',
    advice: 'Move the tagged template into a function that is not marked.',
    when: { optional: 'Move the tagged template into a function with `@noinline`.' },
  },
  UNSUPPORTED_BODY: {
    cause: '`{name}` has {detail}.',
    advice: 'Move that part out of the function or write it another way, or remove the mark.',
    when: { optional: 'Move that part out of the function, or write it another way.' },
  },
  UNSUPPORTED_CALL: {
    cause: '`{name}` is {detail}, not plainly called.',
    advice: 'Call it plainly, as in `f(…)` or `object.f(…)`, or put `/* @noinline */` before this use.',
    when: {
      optional: 'Call it plainly, as in `f(…)` or `object.f(…)`.',
      profiled: 'A profile inlines plain calls, as in `f(…)` or `object.f(…)`.',
    },
  },
  UNKNOWN_FUNCTION: {
    cause:
      '`{name}` is a value whose function is not known at build time, or a method without a fixed name and a variable for its class.',
    advice:
      'Move the code into a `function`, a `const` arrow, or a method of a class or of a `const` object, and mark that. If it is imported and you use no adapter, list its file in `sources`.',
    when: { optional: 'Declare it as a `function`, or as a method of a class declaration.' },
  },
  UNKNOWN_TARGET: {
    cause: '`{name}` is {detail}, so what it calls is not known at build time.',
    advice: 'Call a function or a method by its own name, if need be from a `switch`.',
  },
  UNKNOWN_METHOD: {
    cause: 'The class of the object in `{name}` is not known. It may be a built-in one, such as `Array`.',
    advice: 'If it is a class of yours, import it here, and in TypeScript annotate the object with it.',
  },
  UNKNOWN_OVERRIDE: {
    cause: '`{name}` is not defined by `{detail}`, nor by a subclass that this file imports.',
    advice: 'Import and use the class that defines it in this file.',
  },
  UNKNOWN_CLASS: {
    cause: '`{name}` makes an object of a class that is not known at build time.',
    advice: 'Name a class declaration here.',
  },
  OUTSIDE_SOURCES: {
    cause: '`{name}` comes from "{detail}", and the file that defines it is not in `sources`.',
    advice: 'Add that file to `sources`, if it is an ES module.',
  },
  EXTERNAL: {
    cause:
      '`{name}` comes from "{detail}", which leads to a package, a CommonJS file or another file that is not read.',
    advice: 'Move the code into an ES module of your project.',
  },
  NEEDS_MARK: {
    cause: '`{name}` has no mark, and is {detail}.',
    advice: 'Put `@inline` on it.',
  },
  NEEDS_FLATTEN: {
    cause:
      '`{name}` is in a nested object, or in a namespace that merges with a class. Its file only hands the original over to flattened code.',
    advice: 'Put `@flatten` on the function that calls it.',
  },
  TYPE_ONLY: {
    cause:
      'This file only knows the class in `{name}` as a type. To import it could run code: loading {detail}, or a module that it imports, may do more than define things.',
    advice: 'Move the code that runs at load time out of those modules, or use the class as a value in this file.',
  },
  NAMELESS_CLASS: {
    cause: 'The class in `{name}` has no name, so its file cannot save the method for a guard.',
    advice: 'Name it: `export default class Name { … }`.',
  },
  POSSIBLE_ACCESSOR: {
    cause: '`{name}` may run the accessor `{detail}`, which has no mark, and which no guard can check.',
    advice: 'If it does, make that a method.',
  },
  ACCESSOR_EXPOSED: {
    cause: '`{name}` is an accessor, and its class or object is changed, or gets to code that may change it.',
    advice: 'Make it a method, which a guard can check.',
  },
  BASE_CONSTRUCTOR: {
    cause: '`super(…)` makes the instance, so it is never inlined by itself.',
    advice: 'Flatten the code that has the `new`, where the whole instance may go.',
  },
  UNMARKED_ACCESSOR: {
    cause: '`{name}` is an accessor without a mark, which no guard can check.',
    advice: 'Make it a method, or put `@inline` on it and assume `finalMethods`.',
    when: { finalMethods: 'Make it a method, or put `@inline` on it.' },
  },
  NOT_CERTAIN: {
    cause:
      '`{name}` is reached through `{detail}`, which leaves no room for a guard, and other code may override or replace it.',
    advice: 'Move the shared code into a function, and call that.',
  },
  UNSUPPORTED_ACCESS: {
    cause: '`{name}` is an accessor, and is called, in an optional chain, or the target of a pattern.',
    advice: 'Read it into a variable, or assign it, in a statement of its own.',
  },
  LOOKED_UP_EARLY: {
    cause: '`{name}` has to be looked up before the statements that one of its arguments has become.',
    advice: 'Put that argument in a variable first.',
  },
  CALLED_IN_PLACE: {
    cause: 'This function is called where it is written.',
    advice: 'Give it a name with `const`, and call that.',
  },
  FOUND_LATE: {
    cause:
      '`{name}` is called from pasted code, and was not known, or had no room for statements, when that was pasted.',
    advice: 'Call it by its own name, in a statement of the function.',
  },
  FORWARDS: {
    cause:
      '`{name}` only calls the built-in `{detail}`. Behind a guard for that same name, a copy is slower on Hermes.',
    advice: 'Give the method another name, or put `@inline` on it.',
  },
  NO_GAIN: {
    cause: '`{name}` would be no faster as a loop: {detail}.',
    advice:
      'Write the callback in place or name a function, if you have not. `/* @inline */` before the call makes it a loop anyway.',
  },
  UNKNOWN_RECEIVER: {
    cause:
      '`{name}` is an accessor that a subclass or the object could replace, and no guard can tell without running it.',
    advice: 'Make it private, or assume `finalMethods`.',
    when: {
      finalMethods:
        'The build sees code that overrides it or may change its class. Make it a method, which a guard can check.',
    },
  },
  FUNCTION_FIELD: {
    cause: '`{name}` is a field, so each instance has a function of its own, which no guard can recognise.',
    advice: 'Make it a method, or a `#private` field that is never assigned.',
  },
  NAMESPACE_STATE: {
    cause: '`{name}` uses `{detail}`, which is out of reach outside its namespace.',
    advice:
      'Move it out of the namespace. A function can stay if it is only called, is not recursive, and is not an `export const`.',
  },
  REPLACED: {
    cause: '`{name}` may be replaced before a guard could take hold of it: {detail}.',
    advice: 'Remove the mark, or the code that replaces it.',
    when: { optional: 'Move that code out of the declaration.' },
  },
  CLOSURE: {
    cause: '`{name}` uses `{detail}`, a variable of the function or block that made it, which this call cannot reach.',
    advice: 'Pass the value as a parameter, or declare it at the top level.',
  },
  MANY_TARGETS: {
    cause: 'In the profile, this call of `{name}` reached {detail}.',
    advice: 'If one function of yours is the common case, call it by its name.',
  },
  NO_SOURCE: {
    cause: 'In the profile, this call of `{name}` reached a built-in, or a function that is not compiled.',
    advice: 'It has no source to inline.',
  },
  NOT_WORTH_A_COPY: {
    cause: 'A copy of `{name}` would not be faster: {detail}.',
    advice: 'Nothing needs to change.',
  },
  NO_ROOM: {
    cause: '`{name}` needs statements or a temporary, and this place takes only an expression.',
    advice: 'Move the call into a function body, or pass arguments that are variables or literals.',
  },
  GROWTH_LIMIT: {
    cause: 'Inlining `{name}` would pass the growth limit: {detail}.',
    advice: 'Remove the mark from one of the functions involved, or raise the option `maxSize`.',
    when: {
      optional: 'Raise the option `maxSize`, or put `@noinline` on what seldom runs.',
      profiled: 'Split the function that it is in.',
      overBudget: 'Allow more syntax nodes, as with the option `functions: { maxSize: 20000 }`.',
    },
  },
  OTHER_TOOL: {
    cause: 'Another tool in the build needs this call of `{name}`: {detail}.',
    advice: 'The call stays and the build goes on. Put `/* @noinline */` before it to say that this is meant.',
    when: { optional: 'The call has to stay.' },
  },
  NOINLINE: {
    cause: '`@noinline` keeps this call of `{name}`.',
    advice: 'Remove `@noinline` to inline it.',
  },
  NOFN_RUNTIME: {
    cause: '`{name}` {detail}, so it runs through the runtime.',
    advice: 'Call it with its arguments spelled out, and write a chain in one expression from its source to its end.',
  },
  NOT_CONSTANT: {
    cause: '`{name}` is marked, but its value is not a primitive that is known at build time.',
    advice: 'Build it from literals and other constants, or remove the mark.',
  },
  CONSTANT_NOT_READY: {
    cause: '`{name}` may be read here before its declaration has run, which has to throw.',
    advice: 'Move the declaration above this code, and above the first use of the function that it is in.',
  },
  PRIVATE_STATE: {
    cause: '`{name}` {detail}.',
    advice: 'Export it from that file. To assign it, export a function that does so and is not marked.',
    when: {
      optional: 'If it is only read, export it. If it is assigned, do so in an exported function with `@noinline`.',
    },
  },
  UNREACHABLE_IMPORT: {
    cause: '`{name}` uses {detail}, which this file has no way to import.',
    advice: 'Export it from the module that this file imports, too.',
  },
  TIED_TO_FILE: {
    cause: '`{name}` would not mean the same in this file: {detail}.',
    advice: 'Move that part into an exported function that is not marked, or remove the mark.',
    when: { optional: 'Move that part into an exported function with `@noinline`.' },
  },
  USE_NEEDED: {
    cause: 'A bundle could change without this use of `{name}`: {detail}.',
    advice: 'Move it to a module that only defines things, as do all that it imports, and import it from there.',
  },
  GUARDED_MODULE: {
    cause: '`{name}` is not copied, since a framework may keep {detail} out of this bundle.',
    advice: 'If both sides may have it, move it to a module that both may import.',
  },
  IMPORT_CYCLE: {
    cause: '`{name}` may be used before it is there: {detail} and this file import each other.',
    advice:
      'Move it to a file outside the cycle, and import that first. If only types are imported, write `import type`.',
  },
  AMBIGUOUS_IMPORT: {
    cause: 'It is not certain what `{name}` is: {detail}.',
    advice: 'Import or re-export it by name, from the one file that is meant.',
  },
  UNREADABLE_SOURCE: {
    cause: '`{name}` comes from a source that cannot be used: {detail}',
    advice: 'Mend that file or the import, or take the file out of `sources`.',
  },
  NOT_IN_SOURCES: {
    cause: '`{name}` is marked, but {detail} is not in `sources`.',
    advice: 'Add it to `sources`, or use an adapter, which needs no list.',
  },
  REQUIRED: {
    cause:
      '`{name}` is marked in {detail}, but comes from a `require` or a CommonJS file, whose exports can change at any time.',
    advice: 'Use `export` there and `import` here.',
  },
  UNRESOLVED_IMPORT: {
    cause: '`{name}` looks like a marked function, but its import cannot be resolved: {detail}.',
    advice:
      'Mend the import, or put its alias in `paths` in tsconfig.json or jsconfig.json. An adapter also follows the aliases of its bundler.',
  },
  NOT_THE_RUNTIME: {
    cause: '`{name}` is imported from "{detail}", which is the Babel side and has no loops.',
    advice: 'Add `/runtime` to the import.',
  },
  STALE_HOST: {
    cause: '`{name}` is not copied from its file, because the copy could go stale: {detail}',
    advice: 'Until then the import stays, and the program does the same.',
  },
} as const satisfies Record<string, Entry>;

/** Errors, which always stop the build. */
export const ERRORS = {
  BAD_OPTION: {
    cause: '{name}: {detail}',
    advice: 'Correct the option in your config.',
  },
  BAD_MODE: {
    cause: 'The environment variable {name} is {detail}.',
    advice: 'Set it to `on`, `off` or `record`, or leave it unset.',
  },
  NOFN_UNKNOWN_METHOD: {
    cause: '`{name}` does not exist.{detail}',
    advice: 'Use one of the operations in docs/nofn.md.',
  },
  NOFN_ARGUMENT_COUNT: {
    cause: '`{name}` {detail}.',
    advice: 'Check the call against docs/nofn.md.',
  },
  NOFN_NEEDS_RUNTIME: {
    cause: '`{name}` {detail}, and the global `nofn` does not exist at run time.',
    advice:
      "Import the runtime: `import nofn from 'babel-preset-inline/runtime'`, or from 'babel-plugin-nofn/runtime'.",
  },
  TAG_UNPAIRED: {
    cause: 'The tag `{name}` is never {detail}.',
    advice: 'Give each `[TAG]` its `[/TAG]`, in a comment of its own, or write `[TAG/]` to take one line.',
  },
  TAG_CUTS: {
    cause: 'The tag `{name}` {detail}.',
    advice: 'Put it around whole statements, class members, properties, elements, arguments, imports or JSX children.',
  },
  TAGS_TOO_LATE: {
    cause: 'The comment tags in {name} cannot be applied, since another tool has changed its tree.',
    advice: 'Put inline-consts in the first Babel pass that the file goes through.',
  },
  TOO_DEEP: {
    cause: 'The code in {name} is nested too deeply to transform.',
    advice: 'Split the deepest expression, or the longest chain of marked functions.',
  },
} as const satisfies Record<string, Entry>;

/** Warnings about code that is allowed, but is unlikely to be what was meant. */
export const WARNINGS = {
  LINE_COMMENT: {
    cause: 'A line comment is no mark, so `{detail}` has no effect here.',
    advice: 'Put it in a block comment, as in `/** @inline */`.',
  },
  MISPLACED_INLINE: {
    cause: '`@inline` has no effect here.',
    advice:
      'Put it directly before a function that has a name, a method, a class with methods, a call, or a `const` if inline-consts is on. A loop takes `@flatten`.',
  },
  MISPLACED_FLATTEN: {
    cause: '`@flatten` has no effect here.',
    advice: 'Put it directly before a function, a method, a class with methods, or a loop. One call takes `@inline`.',
  },
  MISPLACED_ASSUME: {
    cause: '`@assume` has no effect here.',
    advice:
      'Put `@assume plainData` or `@assume finalMethods` directly before a function, a method, a class with methods, or a loop. For whole files, use the option `assume`.',
  },
  MERGED_NAMESPACE: {
    cause: '`{name}` is only inlined inside its namespace, since that merges with a function, an enum or a namespace.',
    advice: 'Write the namespace as one block with a name of its own.',
  },
  CLASS_NOT_KNOWN: {
    cause: '`@inline` cannot take effect on the class `{name}`, since {detail}.',
    advice: 'Move the methods that are to be inlined to a plain class declaration, and mark that.',
  },
  NEVER_CALLED: {
    cause: '`{name}` is marked, but is only used as a value, so there is no call to inline.',
    advice: 'Call it by its name, or remove the mark. For other files to inline it, use `export`.',
  },
  ACCESSOR_UNUSED: {
    cause:
      '`{name}` is marked, but is inlined nowhere in this file, since that takes a plain read on an object of a certain class.',
    advice: 'Make it a method, or annotate the object with its class in TypeScript and assume `finalMethods`.',
    when: { finalMethods: 'Make it a method, or annotate the object with its class in TypeScript.' },
  },
  UNKNOWN_ASSUMPTION: {
    cause: 'There is no assumption `{name}`.',
    advice: 'Write `@assume plainData` or `@assume finalMethods`.',
  },
  NOT_PARSED: {
    cause: 'Nothing is inlined in {name}, since Babel cannot parse it: {detail}',
    advice: 'If the bundler can, move the code that is to be inlined into a file without that syntax.',
  },
  EDITED_SOURCE: {
    cause: 'Nothing is inlined from {name} into other files, since `{detail}` may change its text.',
    advice: 'Move the marked functions to a file that it leaves alone.',
  },
  EDITED_LATER: {
    cause: 'The marks in {name} are not followed, since a later loader changes its text: {detail}',
    advice: 'Have that loader run before the compiler, in a rule whose `test` names the extension.',
  },
  OLD_HOST: {
    cause: '{name} is older than {detail}, the oldest version that is tested, so nothing is inlined across files.',
    advice: 'Upgrade it. Until then, inlining within each file goes on.',
  },
  DOC_TAGS_IGNORED: {
    cause:
      'The tags in the `/** … */` and `///` comments of {name} are ignored, since they cannot be applied: {detail}',
    advice: 'Correct that tag. If it is not meant as one, add a word to its comment.',
  },
  OLD_TURBOPACK: {
    cause: 'The Turbopack of {name} is older than {detail}, the oldest version that is tested, so it runs no inlining.',
    advice:
      'Upgrade Next, or run it with webpack. Until then `define`, `provide`, tags and the global `nofn` do nothing.',
  },
  DEFINE_LOOKS_LIKE_CODE: {
    cause:
      'The value of `{name}` in `define` is the string {detail}. Unlike in webpack and esbuild, it is not read as code.',
    advice: 'Give the value itself, such as `false` or `"production"`, without `JSON.stringify`.',
  },
} as const satisfies Record<string, Entry>;

/** Notes on code that could be faster. Only `explain` shows them. */
export const NOTES = {
  COULD_BE_FINAL: {
    cause: '`{name}` is inlined behind a guard, in case it is overridden or hidden.',
    advice: 'If it never is, assume `finalMethods`, and the guard goes.',
  },
  COULD_BE_PLAIN: {
    cause: '`{name}` is read again here, in case it is a getter or a conversion changes it.',
    advice: 'If this is plain data, assume `plainData`, and it is read once.',
  },
  BUILT_INS_STAY: {
    cause: 'This code still calls built-ins or globals: {detail}.',
    advice: 'They have no source to inline.',
  },
  NOT_FUSED: {
    cause: '`{name}` has a loop of its own, after that of the step before: {detail}.',
    advice:
      'Steps share a loop when running their callbacks in turn cannot change the result: under `plainData`, if the callbacks only read and compute, and have no calls left.',
    when: { plainData: 'Steps share a loop if the callbacks only read and compute, and have no calls left.' },
  },
  INSTANCE_MADE: {
    cause: '`{name}` still makes its object, as {detail}.',
    advice: 'An object costs nothing while local variables hold it, and only its fields and inlined methods are used.',
  },
  MAY_BE_ACCESSOR: {
    cause: 'This may be the accessor `{name}`, which is only inlined where the object is known.',
    advice: 'Annotate the object with its class in TypeScript, and assume `finalMethods`.',
    when: { finalMethods: 'Annotate the object with its class in TypeScript.' },
  },
} as const satisfies Record<string, Entry>;

export type SkipCode = keyof typeof SKIPS;
export type ErrorCode = keyof typeof ERRORS;
export type WarningCode = keyof typeof WARNINGS;
export type NoteCode = keyof typeof NOTES;
export type Code = SkipCode | ErrorCode | WarningCode | NoteCode;

export interface Skip {
  code: SkipCode;
  detail?: string;
  /** Picks the advice, where only the code that refuses can know. */
  circumstance?: Circumstance;
  /** Caps the skip's severity, whatever the mark and `onSkip` say. */
  atMost?: 'warn' | 'ignore';
  /** The skip concerns one pasted copy of the call, not the call as written. It is listed, but never warns or fails. */
  ofCopy?: boolean;
}

/** A `USE_NEEDED` skip. It depends on the rest of the build and not on the mark, so it never fails a build. */
export function useNeeded(detail: string): Skip {
  return { code: 'USE_NEEDED', detail, atMost: 'warn' };
}

export function describe(code: Code, name: string, detail = '', circumstances: Circumstance[] = []): Entry {
  const { cause, advice: usual, when }: Entry = { ...SKIPS, ...ERRORS, ...WARNINGS, ...NOTES }[code];
  const advice = circumstances.map((each) => when?.[each]).find(Boolean) ?? usual;
  return { cause: cause.replace(/\{(name|detail)\}/g, (_, field) => (field === 'name' ? name : detail)), advice };
}
