// What a plugin may do to a file, or to a source, before the engine sees it.
import type { ParserOptions } from '@babel/core';
import type * as t from '@babel/types';
import { annotation } from './ast/annotations';

export type Parse = (text: string, options?: ParserOptions) => t.File;

export interface Written {
  filename: string | undefined;
  /** A tree can come without its text. */
  text: string | undefined;
  /** The names that its JSX will use without spelling them. */
  jsxFactories: string[];
}

/** Gives a tree for an edited text, with the positions of the written one. Undefined if there is nothing to edit. */
export type Edit = (text: string, filename: string | undefined, parse: Parse) => t.File | undefined;

export interface Preprocessor {
  /** Differs between two whenever what they do could. */
  readonly key: string;
  /** All the code that `parse` may put in, for those who glance at a file's text. */
  readonly addedText: string;
  /** The free names that `amend` declares. */
  readonly names: readonly string[];
  /** The files that it takes them from, where those are known. */
  files(): string[];
  readonly parse?: Edit;
  /** Adds declarations to the tree. Returns whether it did. */
  amend(ast: t.File, written: Written): boolean;
}

/** On the name in a declaration that `amend` has added, which goes again if only dead code reads it: the free name that it is for. */
export const STANDS_FOR = annotation<string>('standsFor');

/** Each edits what those before it have made of the text. */
export function inTurn([first, ...rest]: (Edit | undefined)[]): Edit {
  return (text, filename, parse) => {
    const later = rest.length > 0 ? inTurn(rest) : undefined;
    const parseRest: Parse = (edited, options) =>
      (options ? undefined : later?.(edited, filename, parse)) ?? parse(edited, options);
    return first?.(text, filename, parseRest) ?? later?.(text, filename, parse);
  };
}
