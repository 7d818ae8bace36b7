import type { BabelFile, PluginItem } from '@babel/core';
import { aliasPositions, type Aliases } from '@inline/core/maps';

/** A Babel plugin for a host whose finished map we correct. It calls `found` if the file has code from another. */
export function aliasing(found: (aliases: Aliases) => void): PluginItem {
  const post = ({ ast }: BabelFile): void => {
    const aliased = aliasPositions(ast.program);
    if (aliased) found(aliased.aliases);
  };
  return { name: 'inline-aliases', post, visitor: {} };
}
