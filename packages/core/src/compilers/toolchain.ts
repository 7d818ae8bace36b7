/** The class features that Babel lowers to older syntax. */
export interface Lowered {
  classes: boolean;
  fields: boolean;
  privateMethods: boolean;
}

/** The other tools that work on one file. "It" is that file in the comments below. */
export interface Toolchain {
  /** React Compiler has already compiled it. */
  reactCompiler: boolean;
  /** React Compiler will compile it in a later pass, and has to find its components as they were written. */
  reactCompilerFollows?: boolean;
  fastRefresh: boolean;
  worklets: boolean;
  /** The compiler that evaluates its JSX expressions later, or again. */
  lazyJsx: 'solid' | 'vue' | undefined;
  /** Svelte compiles it. */
  runes: boolean;
  /** It may call functions that Nuxt compiles. */
  nuxt: boolean;
  /** It may call `jest.mock` or `vi.mock`. */
  mocks: boolean;
  /** Metro bundles it without scope hoisting. Each read of an import costs calls, and may be what loads that module. */
  metro?: boolean;
  /** Metro's own import support may copy an export once, so that importers do not see it change. */
  copiesExports?: boolean;
  /** In loose mode Babel copies each re-export once, so importers do not see it change. */
  copiesReexports?: boolean;
  /** Babel turns all its imports of one module into one `require`, and reads them from that. */
  mergesImports?: boolean;
  /** esbuild orders the modules of a shared chunk by who imports them, so a new import can change that order. */
  ordersByImporters?: boolean;
  /** Set if Babel turns modules into CommonJS without adding 'use strict', as React Native's preset does. */
  sloppyModules: Lowered | undefined;
  /** Jest runs it, and a test may have mocked any of its imports. */
  jest?: boolean;
  /** The host hides some sources that a release build has, so a marked call of an import may not get inlined. */
  withholdsSources?: boolean;
  /** A later tool reads its types. */
  keepsTypes: boolean;
  /** A later tool, or Node, tells by its syntax whether it is a module. */
  keepsModules: boolean;
  /** It was parsed as TypeScript, whatever its file name. */
  isTypeScript: boolean;
}
