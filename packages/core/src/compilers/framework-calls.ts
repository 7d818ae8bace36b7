// Some frameworks compile the calls of their own functions, which they recognise by syntax and by position.
//
//     createServerOnlyFn(load)    →    () => { throw … }            in TanStack Start's client
//     useState(() => 0)           →    useState(() => 0, '$k3jF')    in Nuxt, with a key for each place
import type * as t from '@babel/types';
import { FRAMEWORK_CALL, variableOf } from '../ast/annotations';
import { isCall, isMember, unwrap } from '../ast/nodes';
import { walk } from '../ast/walk';

export const FRAMEWORK_PACKAGES = /^(@tanstack\/\w+-(start|router)|@builder\.io\/qwik|@qwik\.dev\/|next\/dynamic$)/;
/** The calls that Nuxt may compile. A project can have it add keys to any function, so every composable counts. */
export const NUXT_CALL = /\b((use|on)[A-Z]\w*|callOnce|define(PageMeta|NuxtComponent))\b/;

export function flagFrameworkCalls(program: t.Program, isNuxt: boolean): void {
  const imported = new Set(
    program.body.flatMap((node) =>
      node.type === 'ImportDeclaration' && FRAMEWORK_PACKAGES.test(node.source.value)
        ? node.specifiers.flatMap(({ local }) => variableOf(local) ?? [])
        : [],
    ),
  );
  if (imported.size === 0 && !isNuxt) return;
  walk(program, (node) => {
    const head = isCall(node) ? headOf(node) : node.type === 'JSXElement' ? node.openingElement.name : undefined;
    const variable = head && variableOf(head);
    if (!variable) return;
    const isNuxts = isNuxt && /^(global|import)$/.test(variable.kind) && NUXT_CALL.test(variable.name);
    if (imported.has(variable) || isNuxts) FRAMEWORK_CALL.set(node, true);
  });
}

/** `createServerFn` in `createServerFn().handler(load)` */
export function headOf(expression: t.Node): t.Node {
  const node = unwrap(expression);
  return isCall(node) ? headOf(node.callee) : isMember(node) ? headOf(node.object) : node;
}
