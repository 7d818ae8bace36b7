import type * as t from '@babel/types';
import { isInlineMark, isPureAnnotation } from '../ast/comments';
import { walk } from '../ast/walk';

const LICENCE_OR_PRAGMA =
  /^!|SPDX-|Copyright |istanbul ignore file|@(generated|license|preserve|copyright|(no)?flow|jsx\w*|ts-(no)?check|format|refresh|(jest|vitest)-environment[\w-]*)\b|^\/ <(reference|amd-)/i;

/** Whether a comment is a licence or a pragma. Those describe the whole file, wherever they are. */
export function isAboutTheFile({ value }: Pick<t.Comment, 'value'>): boolean {
  return LICENCE_OR_PRAGMA.test(value) || /eslint-(dis|en)able(?!-)/.test(value);
}

/** Notes the file's header and licence comments. The function that it returns puts back any that were removed with code. */
export function saveFileComments(program: t.Program, comments: t.Comment[]): () => void {
  const header = (program.body[0]?.leadingComments ?? []).filter(
    (comment) => !isInlineMark(comment) && !isPureAnnotation(comment),
  );
  const wanted = new Set([...header, ...comments.filter(({ value }) => LICENCE_OR_PRAGMA.test(value))]);
  if (wanted.size === 0) return () => {};
  const present = textsIn(program);
  const attached = [...wanted].filter(({ value }) => present.has(value));

  return () => {
    const remaining = textsIn(program);
    const lost = attached
      .filter((comment) => !remaining.has(comment.value) && (!comment.ignore || LICENCE_OR_PRAGMA.test(comment.value)))
      .sort((a, b) => (a.start ?? 0) - (b.start ?? 0))
      .map((comment) => ({ ...comment, ignore: false }));
    if (lost.length === 0) return;
    const [top] = [...program.directives, ...program.body];
    const before = (top ? top.leadingComments : program.innerComments) ?? [];
    const all = [...before, ...lost].sort((a, b) => (a.start ?? Infinity) - (b.start ?? Infinity));
    if (top) top.leadingComments = all;
    else program.innerComments = all;
  };
}

function textsIn(program: t.Program): Set<string> {
  const texts = new Set(program.interpreter?.trailingComments?.map(({ value }) => value));
  walk(program, ({ leadingComments, innerComments, trailingComments }) => {
    for (const comments of [leadingComments, innerComments, trailingComments])
      if (comments) for (const { value, ignore } of comments) if (!ignore) texts.add(value);
  });
  return texts;
}
