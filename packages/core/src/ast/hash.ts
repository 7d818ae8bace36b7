import type * as t from '@babel/types';
import { walk } from './walk';

const SEED = 0x811c9dc5;

/** A short hash of a tree's names and values. Layout, comments and line ends do not change it. */
export function hashOfNode(root: t.Node): string {
  let hash = SEED;
  walk(root, (node) => {
    const part = 'name' in node ? node.name : 'value' in node ? node.value : node.type;
    hash = mix(hash, typeof part === 'object' ? JSON.stringify(node.type === 'TemplateElement' && part) : String(part));
  });
  return (hash >>> 0).toString(36);
}

export function hashOfText(text: string): string {
  return (mix(SEED, text) >>> 0).toString(36);
}

function mix(hash: number, text: string): number {
  for (const character of text) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return hash;
}
