// Hides from constant folding each expression that a later plugin will replace. The expression is wrapped in a call
// before the engine runs, and unwrapped afterwards.
//
//     const CHANNEL = '__CHANNEL__';    →    const CHANNEL = __masked__('__CHANNEL__');
import type { BabelFile, NodePath, PluginObj } from '@babel/core';
import type * as t from '@babel/types';
import type { Babel } from '../../load-babel';

/** Selects the expressions that have to reach a later plugin as they are written. */
export type Mask = (path: NodePath) => boolean;

const WRAPPER = '__masked__';

/** The keys under which a node may have any expression, and so also a call. */
const EXPRESSION_KEY =
  /^(init|initializer|left|right|test|consequent|alternate|arguments?|callee|value|elements|expressions?|body|object|property|discriminant|declaration)$/;

export function maskingPlugin(isMasked: Mask, { types }: Babel): PluginObj {
  return {
    name: 'inline-mask',
    visitor: {},
    pre({ path: program }: BabelFile) {
      const found: NodePath[] = [];
      program.traverse({
        TSType: (path) => path.skip(),
        Expression(path) {
          if (canBeWrapped(path) && isMasked(path)) found.push(path);
        },
      });
      for (const { container, key, node } of found)
        Reflect.set(container!, key!, types.callExpression(types.identifier(WRAPPER), [node as t.Expression]));
    },
    post({ ast }: BabelFile) {
      types.traverse(ast, {
        exit(node, ancestors) {
          if (!types.isCallExpression(node) || !types.isIdentifier(node.callee, { name: WRAPPER })) return;
          const { node: parent, key, index } = ancestors.at(-1)!;
          const value = types.inheritsComments(node.arguments[0], node);
          Reflect.set(index === undefined ? parent : Reflect.get(parent, key), index ?? key, value);
        },
      });
    },
  };
}

function canBeWrapped({ parent, listKey, key }: NodePath): boolean {
  const callee = parent.type === 'CallExpression' ? parent.callee : undefined;
  const isSpecifier = callee?.type === 'Import' || (callee?.type === 'Identifier' && callee.name === 'require');
  const isSyntax = /^(JSXAttribute|ImportAttribute|TSExternalModuleReference)$/.test(parent.type);
  return EXPRESSION_KEY.test(listKey ?? String(key)) && !isSpecifier && !isSyntax;
}
