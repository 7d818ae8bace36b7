import type * as t from '@babel/types';
import { Flag, hasFlag, variableOf } from '../../ast/annotations';
import { walk } from '../../ast/walk';
import type { Skip } from '../../report/catalogue';
import { cached } from '../cached';
import type { CompiledSource } from '../compiled-source';
import { isTypeScript } from '../modules/configs';

/** CommonJS, and the bundlers that imitate it, give each file its own of these. */
const PER_FILE_NAMES = new Set(['require', 'module', 'exports', '__dirname', '__filename', 'arguments']);

const ties = {
  withTypeScript: new WeakMap<t.Node, Skip | undefined>(),
  without: new WeakMap<t.Node, Skip | undefined>(),
};

/** Gives a skip if something in `fn` works only in the file where it is written. */
export function tieToFile(fn: t.Node, module: CompiledSource, importer: string): Skip | undefined {
  const involvesTypeScript = isTypeScript(module.source.file) || isTypeScript(importer);
  const known = involvesTypeScript ? ties.withTypeScript : ties.without;
  return cached(known, fn, () => findTie(fn, module, involvesTypeScript));
}

function findTie(fn: t.Node, { source, engine }: CompiledSource, involvesTypeScript: boolean): Skip | undefined {
  let tie: Skip | undefined;
  walk(fn, (node) => {
    const variable = variableOf(node);
    if (variable && hasFlag(node, Flag.Write) && engine.resolution.topLevel.get(variable.name) === variable) {
      tie ??= { code: 'PRIVATE_STATE', detail: `assigns \`${variable.name}\`, which only ${source.file} can do` };
    }
    const part = describeFileSpecific(node, involvesTypeScript);
    if (part) tie ??= { code: 'TIED_TO_FILE', detail: `in ${source.file} it uses ${part}` };
    return !tie;
  });
  return tie;
}

function describeFileSpecific(node: t.Node, involvesTypeScript: boolean): string | undefined {
  switch (node.type) {
    case 'Identifier':
      return variableOf(node)?.kind === 'global' && PER_FILE_NAMES.has(node.name) ? `\`${node.name}\`` : undefined;
    case 'MetaProperty':
      return node.meta.name === 'import' ? '`import.meta`' : undefined;
    case 'Import':
    case 'ImportExpression':
      return '`import()`';
    case 'Directive':
      return ['use strict', 'worklet', 'use no memo'].includes(node.value.value)
        ? undefined
        : `the directive '${node.value.value}'`;
    case 'Decorator':
      return 'a decorator';
    case 'ClassProperty':
      return involvesTypeScript && !node.value ? 'a class field without a value, which TypeScript may drop' : undefined;
    default:
      return node.type.startsWith('TS') ? 'TypeScript that is more than types, such as an enum' : undefined;
  }
}
