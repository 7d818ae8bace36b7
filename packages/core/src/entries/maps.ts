// For an adapter that corrects its host's source maps.
export { aliasPositions, aliasSources, resolveAliases, type Aliases } from '../maps/aliases';
export { nameBeside, traceThrough } from '../maps/compose';
export { editedMappings, type EncodedMap } from '../maps/encoded-map';
