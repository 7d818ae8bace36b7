import type { BabelFile, PluginObj } from '@babel/core';
import type * as t from '@babel/types';
import { isMember, staticKey, unwrap } from '@inline/core/ast';
import { wordPattern } from '@inline/core/sources';
import type { Babel } from '../../load-babel';
import type { Mask } from './mask';

/**
 * A bundler's `define` replaces `process.env.MODE` only where it is spelled exactly like that. Inlining must neither
 * create nor destroy such a match.
 */
export class Defines {
  private readonly names: string[];

  constructor(names: string[]) {
    // Only dotted names matter. A plain name such as `DEBUG` matches the same wherever it is pasted.
    this.names = names.filter((name) => name.includes('.'));
  }

  /** Whether one of the texts has the first word of a defined name, such as `process`. */
  mayApply(texts: string[]): boolean {
    return this.names.some((name) => texts.some((text) => text.includes(name.replace(/^import\./, '').split('.')[0])));
  }

  /** Masks a defined name that is called, since the engine may split `a.b(x)` into `_a = a` and `_a.b.call(…)`. */
  readonly mask: Mask = ({ node, key }) => key === 'callee' && this.names.includes(dottedName(node));

  /** Whether the text calls a defined name. Such a source is excluded, since masks only cover the compiled file. */
  areCalledIn(text: string): boolean {
    return this.names.some((name) => text.includes(`${name}(`));
  }

  /** A plugin that breaks up a match made by inlining: `modeOf(process.env)` → `(0, process.env).MODE`. */
  guard(sources: string[], { types }: Babel): PluginObj {
    const each = (ast: t.Node, visit: (node: t.MemberExpression, name: string) => void): void =>
      void types.traverseFast(ast, (node) => {
        const name = isMember(node) ? dottedName(node) : '';
        if (this.names.includes(name)) visit(node as t.MemberExpression, name);
      });
    return {
      name: 'inline-defines',
      visitor: {},
      pre: ({ ast }: BabelFile) => each(ast, (node) => void (node.extra = { ...node.extra, isWritten: true })),
      post: ({ ast }: BabelFile) =>
        each(ast, (node, name) => {
          const written = new RegExp(
            name
              .split('.')
              .map(wordPattern)
              .join(String.raw`(?:\s+as\b[^;)]*)?[\s)!?.['"\]]+`),
          );
          if (node.extra?.isWritten || sources.some((text) => written.test(text))) return;
          node.object = types.sequenceExpression([types.numericLiteral(0), node.object as t.Expression]);
        }),
    };
  }
}

function dottedName(expression: t.Node): string {
  const node = unwrap(expression);
  if (isMember(node)) return `${dottedName(node.object)}.${staticKey(node)}`;
  if (node.type === 'MetaProperty') return `${node.meta.name}.${node.property.name}`;
  return node.type === 'Identifier' ? node.name : '';
}
