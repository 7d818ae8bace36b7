import type * as t from '@babel/types';
import { contains, walk } from '../ast/walk';

/** hermes-parser, which React Native uses, lists comments without attaching them. Marks need the block comments attached. */
export function attachLooseComments({ program, comments }: t.File, code: string): void {
  const isAttached = (node: t.Node): boolean => !!(node.leadingComments ?? node.trailingComments ?? node.innerComments);
  if (!comments?.length || !code || contains(program, isAttached)) return;
  const before = new Map<number | null | undefined, t.Comment[]>();
  const space = /\s*/y;
  const tokenAfter = new Map<number | undefined, number>();
  for (const comment of comments.toReversed()) {
    space.lastIndex = comment.end ?? 0;
    space.test(code);
    const token = tokenAfter.get(space.lastIndex) ?? space.lastIndex;
    tokenAfter.set(comment.start, token);
    if (comment.type === 'CommentBlock') before.set(token, [comment, ...(before.get(token) ?? [])]);
  }
  walk(program, (node) => {
    if (node === program || !before.has(node.start)) return;
    node.leadingComments = before.get(node.start);
    before.delete(node.start);
  });
}
