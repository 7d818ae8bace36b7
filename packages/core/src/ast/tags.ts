// The tags in comments that ask for something, and how to tell one that is meant from one that prose mentions.
import type * as t from '@babel/types';

export type Tag = 'inline' | 'flatten' | 'assume';

const PATTERNS: Record<Tag, RegExp> = {
  inline: /(?<![\w@])@(?:inline|__INLINE__)(?![\w-])/,
  flatten: /(?<![\w@])@flatten(?![\w-])/,
  assume: /(?<![\w@])@assume(?![\w-])/,
};

export const TAGS = Object.keys(PATTERNS) as Tag[];

/** The start of a line, or the end of a sentence or of another tag with at most two words: `@assume plainData `. */
const BEFORE_TAG = /^[\s*/]*$|(?:[.!?]|(?:^|[\s*])[@#][\w-]+(?:[\s,]+[\w$]+){0,2},?)\s+$/;
/** The end of the line, another tag, a dash or a new sentence. */
const AFTER_TAG = /^(?:[\s*]*$|,?\s+[@#]|\s+[A-Z(–—-]|:\s)/;
const ASSUMED_NAMES = /^\s+[a-z]+[A-Z]\w*|^\s+\w+[\s*]*$/;

export function hasTag({ value }: t.Comment, tag: Tag): boolean {
  return PATTERNS[tag].test(value);
}

/**
 * Whether the tag stands by itself, and is not a word in a sentence.
 *
 *     Adds two vectors. @inline     is meant
 *     Too large for @inline here    is prose
 */
export function meansTag(comment: t.Comment, tag: Tag): boolean {
  if (!hasTag(comment, tag)) return false;
  return comment.value.split(/[\r\n]/).some((line) => {
    const match = PATTERNS[tag].exec(line);
    if (!match) return false;
    const [before, after] = [line.slice(0, match.index), line.slice(match.index + match[0].length)];
    // `// /** @inline */` is a mark that was commented out.
    if (before.includes('/*') || !BEFORE_TAG.test(before)) return false;
    return AFTER_TAG.test(after) || (tag === 'assume' && ASSUMED_NAMES.test(after));
  });
}
