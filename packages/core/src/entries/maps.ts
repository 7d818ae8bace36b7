// For an adapter whose host cannot name a second file in a module's source map.
export { aliasPositions, aliasSources, resolveAliases, type Aliases } from '../maps/aliases';
export { editedMappings, type EncodedMap } from '../maps/encoded-map';
