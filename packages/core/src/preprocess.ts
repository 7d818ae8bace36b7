// What a plugin may do to a file, or to a source, before the engine sees it.
import type { ParserOptions } from '@babel/core';
import type * as t from '@babel/types';
import { annotation } from './ast/annotations';

export type Parse = (text: string, options?: ParserOptions) => t.File;

export interface Written {
  filename: string | undefined;
  /** Undefined if Babel was given a tree without its text. */
  text: string | undefined;
  /** The names that compiled JSX will refer to, such as `React`. */
  jsxFactories: string[];
}

/** Edits the text and parses it, keeping the original's positions. Returns undefined if there is nothing to edit. */
export type Edit = (text: string, filename: string | undefined, parse: Parse) => t.File | undefined;

export interface Preprocessor {
  /** A cache key: two preprocessors with the same key do the same. */
  readonly key: string;
  /** All the code that `parse` may insert. A check of a file's text for marks has to search this too. */
  readonly addedText: string;
  /** The free names that `amend` declares. */
  readonly names: readonly string[];
  /** The files that those names are imported from, as far as they are known. */
  files(): string[];
  readonly parse?: Edit;
  /** Adds declarations to the tree. Returns whether it did. */
  amend(ast: t.File, written: Written): boolean;
}

/**
 * On the identifier of a declaration that `amend` added: the free name that it provides. The declaration is removed
 * again if only dead code reads it.
 */
export const STANDS_FOR = annotation<string>('standsFor');

/** Chains edits: each gets the text that the previous one produced. */
export function inTurn([first, ...rest]: (Edit | undefined)[]): Edit {
  return (text, filename, parse) => {
    const later = rest.length > 0 ? inTurn(rest) : undefined;
    const parseRest: Parse = (edited, options) =>
      (options ? undefined : later?.(edited, filename, parse)) ?? parse(edited, options);
    return first?.(text, filename, parseRest) ?? later?.(text, filename, parse);
  };
}
