import type * as Babel from '@babel/core';
import type * as t from '@babel/types';
import { walk } from '../ast/walk';
import { isOurs, passesOf, visitedTypes, type LoadedPlugin } from './other-plugins';

/** Updates Babel's bindings for the changed program, or ends the traversal if only code generation follows. */
export function refreshScopes(api: typeof Babel, path: Babel.NodePath<t.Program>, file: Babel.BabelFile): void {
  if (!isSeenByOthers(file)) return path.stop();
  if (keepsInnerScopes(api.version)) {
    const scopes = (api.traverse as unknown as { cache: { scope: WeakMap<t.Node, unknown> } }).cache.scope;
    walk(path.node, (node) => {
      if (node !== path.node) scopes.delete(node);
    });
  }
  path.scope.crawl();
}

/** Before Babel 7.29, a crawl of the program adds to the scopes inside it instead of starting them afresh. */
function keepsInnerScopes(version: string): boolean {
  const [major, minor] = version.split('.').map(Number);
  return major === 7 && minor < 29;
}

/** Whether another plugin, or the caller, looks at the tree after us. */
function isSeenByOthers({ opts }: Babel.BabelFile): boolean {
  const looks = (plugin: LoadedPlugin): boolean =>
    !isOurs(plugin) && (!!plugin.post || visitedTypes(plugin).length > 0);
  return !!opts.ast || !!opts.presets?.length || passesOf(opts)[0].some(looks);
}
