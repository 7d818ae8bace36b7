// Writes loops as templates: a source, stages and a sink. The plugins build their own operations on these tables.
export { fuse, type Pipeline } from '../loops/fuse';
export {
  entry,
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
export { indexes, ownProperties } from '../loops/sources';
export { flatMap, STAGES } from '../loops/stages';
export { Template } from '../loops/template';
