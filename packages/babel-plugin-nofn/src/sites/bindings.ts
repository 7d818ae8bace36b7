import type * as t from '@babel/types';
import type { Engine } from '@inline/core';
import { staticKey, unwrap, variableOf, walk, type Variable } from '@inline/core/ast';

export const RUNTIMES = ['babel-plugin-nofn/runtime', 'babel-preset-inline/runtime', 'nofn-lib'];

/** The part of nofn that each variable holds, as a path: `[]` for the library, `['map']` for `import { map }`. */
export type Bindings = Map<Variable, string[]>;

export function findBindings({ program, resolution }: Engine): Bindings {
  const bindings: Bindings = new Map();
  const global = resolution.globals.get('nofn');
  if (global && !global.reassigned) bindings.set(global, []);

  const add = (id: t.Node, path: string[], removable = true): void => {
    const variable = variableOf(id);
    if (id.type === 'ObjectPattern') {
      for (const property of id.properties) {
        const key = property.type === 'ObjectProperty' ? staticKey(property) : undefined;
        if (key !== undefined) add((property as t.ObjectProperty).value, [...path, key], removable);
      }
    } else if (variable && (variable.kind === 'import' || variable.kind === 'const' || !variable.reassigned)) {
      bindings.set(variable, path);
      variable.removable = removable;
    }
  };

  walk(program, (node) => {
    if (node.type === 'ImportDeclaration' && RUNTIMES.includes(node.source.value)) {
      for (const specifier of node.specifiers)
        add(specifier.local, specifier.type === 'ImportSpecifier' ? [importedName(specifier)] : []);
    } else if (node.type === 'VariableDeclarator' && node.init) {
      // Coverage tools put a counter first: `(count(), require(…))`.
      const value = node.init.type === 'SequenceExpression' ? node.init.expressions.at(-1)! : node.init;
      const path = requiredPath(value);
      if (path) add(node.id, path, value === node.init);
    }
    // Imports are at the top level, so only go deeper if the file mentions `require`.
    return node === program || resolution.mentionsRequire;
  });
  return bindings;
}

function importedName({ imported }: t.ImportSpecifier): string {
  return imported.type === 'Identifier' ? imported.name : imported.value;
}

/** `require('nofn-lib').map` → `['map']` */
function requiredPath(expression: t.Node): string[] | undefined {
  const node = unwrap(expression);
  if (node.type === 'MemberExpression') {
    const key = staticKey(node);
    const path = key === undefined ? undefined : requiredPath(node.object);
    return path && [...path, key!];
  }
  if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require')
    return undefined;
  const [source] = node.arguments;
  return source?.type === 'StringLiteral' && RUNTIMES.includes(source.value) ? [] : undefined;
}
