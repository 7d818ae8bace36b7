import type { BabelFile, PluginObj } from '@babel/core';
import type * as t from '@babel/types';
import { isMember, staticKey, unwrap } from '@inline/core/ast';
import type { Babel } from '../../load-babel';
import { wordPattern } from '../word-pattern';
import type { Held } from './hold';

/** A bundler's `define` matches a name like `process.env.MODE` only where it is spelled out. Inlining must not change where. */
export class Defines {
  private readonly names: string[];

  constructor(names: string[]) {
    // A plain name means the same wherever it is pasted.
    this.names = names.filter((name) => name.includes('.'));
  }

  /** Whether one of the texts has the word with which a name starts. */
  mayApply(texts: string[]): boolean {
    return this.names.some((name) => texts.some((text) => text.includes(name.replace(/^import\./, '').split('.')[0])));
  }

  /** To make room for an argument, the engine may read a method and its object apart. */
  readonly holds: Held = ({ node, key }) => key === 'callee' && this.names.includes(dottedName(node));

  /** A source's own calls cannot be held. */
  areCalledIn(text: string): boolean {
    return this.names.some((name) => text.includes(`${name}(`));
  }

  /** Keeps the bundler from matching a name that only pasting has spelled: `modeOf(process.env)` → `(0, process.env).MODE`. */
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
          const spelled = new RegExp(
            name
              .split('.')
              .map(wordPattern)
              .join(String.raw`(?:\s+as\b[^;)]*)?[\s)!?.['"\]]+`),
          );
          if (node.extra?.isWritten || sources.some((text) => spelled.test(text))) return;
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
