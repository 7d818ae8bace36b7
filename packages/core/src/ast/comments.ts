import type * as t from '@babel/types';
import { headOf } from './nodes';
import { hasTag } from './tags';

const NOINLINE = /(?<![\w@])@(?:noinline|__NOINLINE__)(?![\w-])/;
const PURE = /^\s*[#@]__PURE__\s*$/;

export function isInlineMark(comment: t.Comment): boolean {
  return comment.type === 'CommentBlock' && hasTag(comment, 'inline');
}

export function isNoinlineMark(comment: t.Comment): boolean {
  return comment.type === 'CommentBlock' && NOINLINE.test(comment.value);
}

export function isPureAnnotation(comment: t.Comment): boolean {
  return PURE.test(comment.value);
}

export function pureAnnotation(): t.Comment {
  return { type: 'CommentBlock', value: ' @__PURE__ ' };
}

export function isNoSideEffectsAnnotation(comment: t.Comment): boolean {
  return /[#@]__NO_SIDE_EFFECTS__/.test(comment.value);
}

/** Moves the annotation in `/* @__PURE__ *\/ make() || other;` from the statement, where it is parsed, to the call. */
export function passAnnotationDown(node: t.Node): void {
  const annotation = node.leadingComments?.find(isPureAnnotation);
  const head =
    annotation &&
    /^(ExpressionStatement|(Logical|Conditional|Sequence|TSAs|TSSatisfies|TSNonNull)Expression)$/.test(node.type) &&
    headOf(node);
  if (!head) return;
  node.leadingComments = node.leadingComments!.filter((comment) => comment !== annotation);
  head.leadingComments = [annotation, ...(head.leadingComments ?? [])];
}

/** A shallow copy, which leaves the comments around it with the original. */
export function withoutComments<N extends t.Node>(node: N): N {
  return { ...node, leadingComments: null, trailingComments: null };
}

/** Keeps a comment out of the output, whichever nodes it is attached to. */
export function dropComment(comment: t.Comment): void {
  comment.ignore = true;
}

/**
 * The parser attaches a comment between two statements to both. Before either moves, give it to one:
 * to the first when it is on that statement's line, else to the second.
 */
export function separateComments(previous: t.Node | undefined, next: t.Node | undefined): void {
  if (!previous?.trailingComments || !next?.leadingComments) return;
  const shared = previous.trailingComments.filter((comment) => next.leadingComments!.includes(comment));
  const trails = (comment: t.Comment): boolean =>
    comment.loc?.start.line === previous.loc?.end.line && comment.loc?.end.line !== next.loc?.start.line;
  previous.trailingComments = previous.trailingComments.filter(
    (comment) => !shared.includes(comment) || trails(comment),
  );
  next.leadingComments = next.leadingComments.filter((comment) => !shared.includes(comment) || !trails(comment));
}

/** Moves the comments of a removed node in front of the node that replaces it. */
export function inheritComments<N extends t.Node>(replacement: N, removed: t.Node): N {
  if (replacement === removed || (!removed.leadingComments && !removed.trailingComments)) return replacement;
  // Drop `@__PURE__`, which would wrongly apply to whatever call comes next.
  const comments = [...(removed.leadingComments ?? []), ...(removed.trailingComments ?? [])].filter(
    (comment) => !isPureAnnotation(comment),
  );
  replacement.leadingComments = [...comments, ...(replacement.leadingComments ?? [])];
  removed.leadingComments = removed.trailingComments = null;
  return replacement;
}

/** Copies the comments of `removed` to its replacements, and its source location to those that have none. */
export function replacing(removed: t.Statement, replacements: t.Statement[]): t.Statement[] {
  if (replacements.length === 0) return replacements;
  for (const replacement of replacements) replacement.loc ??= removed.loc;
  if (!replacements.includes(removed)) {
    const last = replacements.at(-1)!;
    if (removed.trailingComments)
      last.trailingComments = [...(last.trailingComments ?? []), ...removed.trailingComments];
    removed.trailingComments = null;
    inheritComments(replacements[0], removed);
  } else if (replacements[0] !== removed && removed.leadingComments) {
    replacements[0].leadingComments = [
      ...removed.leadingComments.filter((comment) => !isPureAnnotation(comment)),
      ...(replacements[0].leadingComments ?? []),
    ];
    removed.leadingComments = removed.leadingComments.filter(isPureAnnotation);
  }
  return replacements;
}
