// Ranges of a text. A list of them is always sorted and free of overlaps, so a binary search finds any offset in it.

export interface Range {
  start: number;
  end: number;
}

export function includes({ start, end }: Range, offset: number): boolean {
  return start <= offset && offset < end;
}

/** The index of the last range that starts at or before `offset`, or -1. */
export function lastIndexFrom(ranges: readonly Pick<Range, 'start'>[], offset: number): number {
  let [low, high] = [-1, ranges.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ranges[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function rangeAt<R extends Range>(ranges: readonly R[], offset: number): R | undefined {
  const range = ranges[lastIndexFrom(ranges, offset)] as R | undefined;
  return range && includes(range, offset) ? range : undefined;
}

export function overlapping<R extends Range>(ranges: readonly R[], { start, end }: Range): R[] {
  const first = Math.max(lastIndexFrom(ranges, start), 0);
  return ranges.slice(first, lastIndexFrom(ranges, end - 1) + 1).filter((range) => range.end > start);
}

export function includesOneEnd(span: Range, comment: Range): boolean {
  return includes(span, comment.start) !== includes(span, comment.end - 1);
}

/** Whether `span` covers only the start or only the end of a comment. That is how a tag uncomments code. */
export function cutsComment(span: Range, comments: readonly Range[]): boolean {
  return [span.start, span.end - 1].some((offset) => {
    const comment = rangeAt(comments, offset);
    return !!comment && includesOneEnd(span, comment);
  });
}
