// Applies comment tags to the text, as pre-proc does, and not to the tree: until its tags are applied, a file may
// declare a name twice, or have code in a comment.
import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { Messages, userError, type Parse } from '@inline/core';
import { Draft } from './draft';
import { checkNeighbours } from './neighbours';
import { findOrphans } from './orphans';
import { checkPunctuation } from './punctuation';
import { cutsComment, includes, type Range } from './ranges';
import { findSpans, type Fail, type Span, type TagOptions } from './spans';

type ParseError = SyntaxError & { pos?: number; loc?: object };

/** Code that a tag has uncommented may have tags of its own, which the next round applies. */
const MAX_ROUNDS = 3;

interface Written {
  text: string;
  filename: string | undefined;
}

interface Tools extends TagOptions {
  parse: Parse;
  types: typeof Babel.types;
}

interface Edited {
  draft: Draft;
  /** The spans of the first round, which have the offsets of the written file. */
  spans: Span[];
  /** The tree of the written file, if it parses before its tags are applied. */
  tree: t.File | undefined;
}

export function editText(written: Written, tools: Tools): Edited {
  return tolerantOfDocComments(written, tools, edit);
}

/** The tree of the edited text, with the positions of the written file. Undefined if the file has no tag. */
export function applyTags(written: Written, tools: Tools): t.File | undefined {
  return tolerantOfDocComments(written, tools, parseEdited);
}

/** `[DEBUG]` in a documentation comment may be prose. After a failure, this ignores such tags and only warns. */
function tolerantOfDocComments<Result>(
  written: Written,
  tools: Tools,
  apply: (written: Written, tools: Tools) => Result,
): Result {
  try {
    return apply(written, tools);
  } catch (error) {
    const result = apply(written, { ...tools, ignoresDocComments: true });
    const cause = (error as Error).message
      .split('\n')
      .slice(0, -1)
      .join('\n')
      .replace(/^\[\w+\] /, '');
    console.warn(`${new Messages().write('DOC_TAGS_IGNORED', written.filename ?? 'this file', cause)}\n`);
    return result;
  }
}

function edit(written: Written, tools: Tools): Edited {
  const { parse, types } = tools;
  let draft = new Draft(written.text);
  let first: Omit<Edited, 'draft'> | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const ast = tryToParse(draft.text, parse, { errorRecovery: true });
    const comments = (ast?.comments as Range[] | undefined) ?? scanComments(draft.text, written.filename);
    const fail = failIn(written, draft);
    const found = findSpans(draft.text, comments, tools, fail);
    const spans = ast ? checkPunctuation(draft.text, ast, found, types, fail) : found;
    first ??= { spans, tree: ast };
    const orphans = spans.length > 0 ? findOrphans({ text: draft.text, comments, tree: ast }, spans, types) : [];
    draft = draft.with([...spans, ...orphans].sort((a, b) => a.start - b.start));
    if (!spans.some((span) => cutsComment(span, comments))) break;
  }
  return { draft, ...first! };
}

function parseEdited(written: Written, tools: Tools): t.File | undefined {
  const { draft, spans, tree } = edit(written, tools);
  if (spans.length === 0) return undefined;
  let ast: t.File;
  try {
    ast = tools.parse(draft.text);
  } catch (error) {
    const { pos, message } = error as ParseError;
    if (pos === undefined) throw error;
    const { start } = draft.origin({ start: pos, end: pos });
    const cause = /^.*/.exec(message.replace(`${written.filename}: `, ''))![0].replace(/\.? \(\d+:\d+\):?$/, '');
    const suspect = spans.findLast((span) => span.start <= start.index) ?? spans[0];
    // The tags are to blame if the error is in replacement code, or if the file parses without them.
    if (includes(suspect, start.index) || tryToParse(written.text, tools.parse))
      failIn(written, new Draft(written.text))('TAG_CUTS', suspect.tag, `leaves code that does not parse: ${cause}`);
    throw Object.assign(error as ParseError, {
      message: `${cause} (${start.line}:${start.column})`,
      loc: start,
      pos: start.index,
    });
  }
  // A node can occur twice in a tree, and must be mapped only once.
  const nodes = new Set<t.Node | t.Comment>(ast.comments);
  tools.types.traverseFast(ast, (node) => void nodes.add(node));
  for (const node of nodes) {
    if (typeof node.start !== 'number') continue;
    const loc = { ...node.loc, ...draft.origin(node as Range) };
    Object.assign(node, { loc, start: loc.start.index, end: loc.end.index });
  }
  if (tree) checkNeighbours(tree, ast, spans, tools.types, failIn(written, new Draft(written.text)));
  return ast;
}

function failIn({ text, filename }: Written, draft: Draft): Fail {
  return (code, tag, detail) => {
    throw userError(new Messages(filename, text).write(code, tag.text, detail, draft.origin(tag)));
  };
}

function tryToParse(text: string, parse: Parse, options?: Babel.ParserOptions): t.File | undefined {
  try {
    return parse(text, options);
  } catch {
    return undefined;
  }
}

/**
 * Finds the comments with a lexer, for a text that only parses once its tags are applied. An example is an empty pair
 * of tags that is replaced by a value.
 */
function scanComments(text: string, filename = ''): Range[] {
  const tokensOf = require('js-tokens') as typeof import('js-tokens');
  const comments: Range[] = [];
  let start = 0;
  for (const { type, value } of tokensOf(text, { jsx: !/\.[cm]?ts$/.test(filename) })) {
    if (type === 'SingleLineComment' || type === 'MultiLineComment')
      comments.push({ start, end: start + value.length });
    start += value.length;
  }
  return comments;
}
