import type * as t from '@babel/types';
import type { Tag } from '../ast/tags';

/**
 * Keeps a mark from being silent. Whatever gives a mark its effect, or reports why it has none, claims its comment.
 * A mark that nothing has claimed by the end gets a warning.
 */
export class MarkClaims {
  private readonly claimed = new Set<string>();
  private readonly warnings = new Map<string, () => void>();

  claim(comments: readonly t.Comment[], tag: Tag): void {
    for (const comment of comments) this.claimed.add(keyOf(comment, tag));
  }

  /** `warn` is called at the end, unless the mark is claimed before or after this call. */
  expect(comment: t.Comment, tag: Tag, warn: () => void): void {
    this.warnings.set(keyOf(comment, tag), warn);
  }

  warnOfUnclaimed(): void {
    for (const [key, warn] of this.warnings) if (!this.claimed.has(key)) warn();
  }
}

/** By position, since a comment is copied with its node. */
function keyOf({ loc }: t.Comment, tag: Tag): string {
  return `${loc?.start.line}:${loc?.start.column} ${tag}`;
}
