import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import { meansTag, TAGS, walk, withoutExport, type Tag } from '@inline/core/ast';
import { PLUGIN } from './options';

const MISPLACED = { inline: 'MISPLACED_INLINE', flatten: 'MISPLACED_FLATTEN', assume: 'MISPLACED_ASSUME' } as const;

/** Has each mark in the file warn at the end, unless something has claimed it by then. */
export function watchMarks({ program, comments, report }: Engine): void {
  const marks = comments.flatMap((comment) =>
    TAGS.filter((tag) => meansTag(comment, tag)).map((tag): [t.Comment, Tag] => [comment, tag]),
  );
  const names = marks.some(([{ type }]) => type === 'CommentLine') ? namesAfterComments(program) : undefined;
  for (const [comment, tag] of marks) {
    const id = comment.type === 'CommentLine' ? names!.get(comment) : undefined;
    const subject = { plugin: PLUGIN, name: id?.name ?? `@${tag}`, node: id ?? comment };
    const code = comment.type === 'CommentLine' ? 'LINE_COMMENT' : MISPLACED[tag];
    report.claims.expect(comment, tag, () => report.warn(code, subject, `@${tag}`));
  }
}

/** For each comment before a declaration or a member, the name that is declared. */
function namesAfterComments(program: t.Program): Map<t.Comment, t.Identifier> {
  const names = new Map<t.Comment, t.Identifier>();
  walk(program, (node) => {
    if (!node.leadingComments) return;
    const inner = withoutExport(node);
    const declared = inner.type === 'VariableDeclaration' ? inner.declarations[0] : inner;
    const name = 'key' in declared ? declared.key : 'id' in declared ? declared.id : undefined;
    if (name?.type === 'Identifier') for (const comment of node.leadingComments) names.set(comment, name);
  });
  return names;
}
