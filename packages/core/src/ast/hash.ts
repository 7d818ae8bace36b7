import type * as t from '@babel/types';
import { walk } from './walk';

/** A short hash of a tree's names and values. Layout, comments and line ends do not change it. */
export function hashOfNode(root: t.Node): string {
  let hash = 0x811c9dc5;
  walk(root, (node) => {
    const part = 'name' in node ? node.name : 'value' in node ? node.value : node.type;
    for (const character of typeof part === 'object'
      ? JSON.stringify(node.type === 'TemplateElement' && part)
      : String(part)) {
      hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
    }
  });
  return (hash >>> 0).toString(36);
}
