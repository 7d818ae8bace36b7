import type * as t from '@babel/types';
import { headOf } from './nodes';

const FORCE = /(?<![\w@])@(?:inline|__INLINE__)(?![\w-])/;
const KEEP = /(?<![\w@])@(?:noinline|__NOINLINE__)(?![\w-])/;
const ANNOTATION = /^\s*[#@]__PURE__\s*$/;

export function isInlineMark(comment: t.Comment): boolean {
  return comment.type === 'CommentBlock' && FORCE.test(comment.value);
}

export function isNoinlineMark(comment: t.Comment): boolean {
  return comment.type === 'CommentBlock' && KEEP.test(comment.value);
}

export function isPureAnnotation(comment: t.Comment): boolean {
  return ANNOTATION.test(comment.value);
}

export function isNoSideEffectsAnnotation(comment: t.Comment): boolean {
  return /[#@]__NO_SIDE_EFFECTS__/.test(comment.value);
}

/** The parser gives the annotation in `/* @__PURE__ *\/ make() || other;` to the statement, and it means the call. */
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

/** Moves the comments of a node that is going away in front of the node that does its job. */
export function inheritComments<N extends t.Node>(heir: N, gone: t.Node): N {
  if (heir === gone || (!gone.leadingComments && !gone.trailingComments)) return heir;
  // An annotation would describe whatever call comes next.
  const comments = [...(gone.leadingComments ?? []), ...(gone.trailingComments ?? [])].filter(
    (comment) => !isPureAnnotation(comment),
  );
  heir.leadingComments = [...comments, ...(heir.leadingComments ?? [])];
  gone.leadingComments = gone.trailingComments = null;
  return heir;
}

/** Gives the statements that replace `gone` its comments and, where they have none, its place in the source. */
export function replacing(gone: t.Statement, heirs: t.Statement[]): t.Statement[] {
  if (heirs.length === 0) return heirs;
  for (const heir of heirs) heir.loc ??= gone.loc;
  if (!heirs.includes(gone)) {
    const last = heirs.at(-1)!;
    if (gone.trailingComments) last.trailingComments = [...(last.trailingComments ?? []), ...gone.trailingComments];
    gone.trailingComments = null;
    inheritComments(heirs[0], gone);
  } else if (heirs[0] !== gone && gone.leadingComments) {
    heirs[0].leadingComments = [
      ...gone.leadingComments.filter((comment) => !isPureAnnotation(comment)),
      ...(heirs[0].leadingComments ?? []),
    ];
    gone.leadingComments = gone.leadingComments.filter(isPureAnnotation);
  }
  return heirs;
}
