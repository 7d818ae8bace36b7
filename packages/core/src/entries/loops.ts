// Writes loops as templates: a source, stages and a sink. nofn and the Array methods both build on these tables.
export { fuse, type Pipeline } from '../loops/fuse';
export { ownProperties } from '../loops/own-properties';
export {
  entry,
  takeCallback,
  withCounter,
  type Element,
  type Entry,
  type Sink,
  type Source,
  type Stage,
  type StageEntry,
} from '../loops/parts';
export { search, SINKS } from '../loops/sinks';
export { allocate, append, nothingToReduce, setOwn } from '../loops/snippets';
export { recount, STAGES } from '../loops/stages';
export { Template } from '../loops/template';
