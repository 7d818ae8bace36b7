import type * as Babel from '@babel/core';

/** What Babel hands to a plugin. */
export type BabelApi = typeof Babel &
  Babel.ConfigAPI & { assumption(name: string): boolean | undefined; addExternalDependency(file: string): void };
