import { LOOP_LABEL, mentions, type Body, type Entry, type Sink, type Source, type StageEntry } from './parts';
import type { Template } from './template';

export type Pipeline = [Entry<Source>, ...StageEntry[], Entry<Sink>];

/** Writes a source, stages and a sink as one loop. `argumentCounts` has a number for each of them. */
export function fuse(template: Template, pipeline: Pipeline, argumentCounts: number[]): string {
  const stageEntries = pipeline.slice(1, -1) as StageEntry[];
  const sinkEntry = pipeline.at(-1) as Entry<Sink>;

  const source = pipeline[0].build(template, argumentCounts[0]);
  const stages = stageEntries.map((stage, position) => stage.build(template, argumentCounts[position + 1]));
  const declareLength = stageEntries.every((stage) => stage.keepsLength) ? source.declareLength : undefined;
  const sink = sinkEntry.build(template, argumentCounts.at(-1)!, declareLength);

  const body = stages.reduceRight<Body>((next, stage) => (element) => stage(element, next), sink.each);
  const loop = source.loop((element) => body({ ...element, stop: 'break;' }));
  const labelled = mentions(loop, `break ${LOOP_LABEL}`) ? `${LOOP_LABEL}: ${loop}` : loop;
  return `${template.statements(`${source.before ?? ''}\n${labelled}`)}\n${sink.finish ?? ''}`;
}
