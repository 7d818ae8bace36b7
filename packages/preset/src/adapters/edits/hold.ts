// Hides from the engine what a later step of the build will replace, and puts it back afterwards.
//
//     const CHANNEL = '__CHANNEL__';    →    const CHANNEL = __held__('__CHANNEL__');
import type { BabelFile, NodePath, PluginObj } from '@babel/core';
import type * as t from '@babel/types';
import type { Babel } from '../../load-babel';

/** Picks the expressions that have to reach a later step as they are written. */
export type Held = (path: NodePath) => boolean;

const HOLDER = '__held__';

/** The places in which any expression may stand. */
const VALUE =
  /^(init|initializer|left|right|test|consequent|alternate|arguments?|callee|value|elements|expressions?|body|object|property|discriminant|declaration)$/;

export function holding(isHeld: Held, { types }: Babel): PluginObj {
  return {
    name: 'inline-hold',
    visitor: {},
    pre({ path: program }: BabelFile) {
      const found: NodePath[] = [];
      program.traverse({
        TSType: (path) => path.skip(),
        Expression(path) {
          if (takesAnyValue(path) && isHeld(path)) found.push(path);
        },
      });
      for (const { container, key, node } of found)
        Reflect.set(container!, key!, types.callExpression(types.identifier(HOLDER), [node as t.Expression]));
    },
    post({ ast }: BabelFile) {
      types.traverse(ast, {
        exit(node, ancestors) {
          if (!types.isCallExpression(node) || !types.isIdentifier(node.callee, { name: HOLDER })) return;
          const { node: parent, key, index } = ancestors.at(-1)!;
          const value = types.inheritsComments(node.arguments[0], node);
          Reflect.set(index === undefined ? parent : Reflect.get(parent, key), index ?? key, value);
        },
      });
    },
  };
}

function takesAnyValue({ parent, listKey, key }: NodePath): boolean {
  const callee = parent.type === 'CallExpression' ? parent.callee : undefined;
  const isSpecifier = callee?.type === 'Import' || (callee?.type === 'Identifier' && callee.name === 'require');
  const isSyntax = /^(JSXAttribute|ImportAttribute|TSExternalModuleReference)$/.test(parent.type);
  return VALUE.test(listKey ?? String(key)) && !isSpecifier && !isSyntax;
}
