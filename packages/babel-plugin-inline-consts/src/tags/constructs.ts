// Checks that a span takes whole constructs. Without its last line, `a +⏎ b;` would add whatever comes next.
import type * as t from '@babel/types';
import type { Fail, Range, Span } from './spans';

type Child = Range & { node: t.Node; isListed: boolean };
type VisitorKeys = Record<string, string[]>;

/** The text of a file, and its tree with parentheses as nodes. */
export class Constructs {
  /** The text with its comments blanked. */
  private readonly code: string;

  constructor(
    text: string,
    private readonly ast: t.File,
    private readonly visitorKeys: VisitorKeys,
  ) {
    this.code = blanked(text, { start: 0, end: text.length }, (ast.comments ?? []) as Range[]);
  }

  /** Gives the span, which may have grown by the comma after its last item. */
  check(span: Span, fail: Fail): Span {
    const taken = this.code.slice(span.start, span.end);
    if (taken.trim() === '') return span;
    const range = { start: span.end - taken.trimStart().length, end: span.start + taken.trimEnd().length };
    const { parent, children, range: whole } = this.locate(this.ast.program, range);
    const cuts = (node: t.Node): never => fail('TAG_CUTS', span.tag, `cuts through ${describe(node)}`);

    const touched = children.filter(({ start, end }) => start < whole.end && end > whole.start);
    const items = touched.filter(({ node }) => node.type !== 'JSXText');
    for (const { start, end, node } of items) if (start < whole.start || end > whole.end) cuts(node);
    const between = blanked(this.code, whole, touched).replace(/\s/g, '');
    const isOneValue = span.code !== '' && items.length === 1 && between === '';
    const separators = 'body' in parent || 'members' in parent ? /^[,;]*$/ : /^,*$/;
    if (!isOneValue && (items.some(({ isListed }) => !isListed) || !separators.test(between))) cuts(parent);

    // In `f(a, /* [DEBUG] */ b /* [/DEBUG] */, c)` a comma would be left over. In an array it leaves a hole.
    const comma = /\s*,/y;
    comma.lastIndex = span.end;
    const leavesComma = span.code === '' && between.length < items.length && !parent.type.startsWith('Array');
    return leavesComma && comma.test(this.code) ? { ...span, end: comma.lastIndex } : span;
  }

  /** The innermost node that holds more than the range. */
  private locate(parent: t.Node, given: Range): { parent: t.Node; children: Child[]; range: Range } {
    const children = this.childrenOf(parent);
    // In JSX a comment comes in braces, so the range starts and ends inside two empty ones.
    const emptyAt = (at: number): Child | undefined =>
      children.find(({ start, end, node }) => start <= at && at < end && isEmptyContainer(node));
    const range = { start: emptyAt(given.start)?.start ?? given.start, end: emptyAt(given.end - 1)?.end ?? given.end };
    const holder = children.find(
      ({ start, end, node }) =>
        node.type !== 'JSXText' && start <= range.start && end >= range.end && end - start > range.end - range.start,
    );
    return holder ? this.locate(holder.node, range) : { parent, children, range };
  }

  private childrenOf(parent: t.Node): Child[] {
    const fields = parent as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
    return (this.visitorKeys[parent.type] ?? []).flatMap((key) =>
      [fields[key]]
        .flat()
        .flatMap((node) =>
          node ? { node, start: node.start!, end: node.end!, isListed: Array.isArray(fields[key]) } : [],
        ),
    );
  }
}

function isEmptyContainer(node: t.Node): boolean {
  return node.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression';
}

/** The text in `range`, with spaces for what the `parts` hold. */
function blanked(text: string, range: Range, parts: Range[]): string {
  let [result, at] = ['', range.start];
  for (const { start, end } of parts.toSorted((a, b) => a.start - b.start)) {
    const [from, to] = [Math.max(at, start), Math.min(end, range.end)];
    if (from >= to) continue;
    result += text.slice(at, from) + ' '.repeat(to - from);
    at = to;
  }
  return result + text.slice(at, range.end);
}

/** `IfStatement` → "an if statement" */
function describe({ type }: t.Node): string {
  const words = type
    .replace(/^TS/, '')
    .replace(/(?<=[a-zX])(?=[A-Z])/g, ' ')
    .replace(/[A-Z](?=[a-z])/g, (letter) => letter.toLowerCase());
  return `${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`;
}
