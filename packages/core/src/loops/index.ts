// Writes loops as templates: a source, stages and a sink. nofn and the Array methods both build on these tables.
export { fuse, type Pipeline } from './fuse';
export { type Entry, entry } from './parts';
export { search, SINKS, toFlatArray, toObject } from './sinks';
export { allocate, append, nothingToReduce, setOwn } from './snippets';
export { indexes, list, ownProperties, properties, reversedList, SOURCES } from './sources';
export { STAGES } from './stages';
export { Template } from './template';
