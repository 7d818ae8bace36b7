// Writes each nofn call as a template: a function, as source text, that takes the call's arguments and that the
// engine inlines. What the loops must do is defined by ../runtime.
import { fuse, SINKS, STAGES, Template, type Entry, type Pipeline } from '@inline/core/loops';
import { assignSpread } from './assign';
import { ASYNC } from './async';
import { DIRECT, REPEAT } from './direct';
import { SOURCES } from './sources';

export type StepKind = 'direct' | 'async' | 'source' | 'stage' | 'end';

export interface Step {
  name: string;
  argumentCount: number;
  /** Only for `assign`: the template takes `(target, ...sources)`. */
  spread?: boolean;
  /** The call is a statement, so its result is not needed. */
  discarded?: boolean;
}

const TABLES: Record<StepKind, Record<string, Entry<unknown>>> = {
  direct: DIRECT,
  async: ASYNC,
  source: SOURCES,
  stage: STAGES,
  end: SINKS,
};

export function namesOf(kind: StepKind): string[] {
  return Object.keys(TABLES[kind]);
}

export function arityOf(kind: StepKind, name: string): { min: number; max: number } | undefined {
  return Object.hasOwn(TABLES[kind], name) ? TABLES[kind][name] : undefined;
}

/** A chain's `steps` are a source, any stages and an end. Any other call is one step. */
export function writeTemplate(kind: 'direct' | 'chain' | 'async', steps: Step[], strict: boolean): string {
  const template = new Template('nofn', strict);
  if (kind === 'chain') return template.function(chainLoop(template, steps));
  const [{ name, argumentCount, spread, discarded }] = steps;
  // The body of this function takes the place of `await nofn.async.…(…)`.
  if (kind === 'async') return `async ${template.function(ASYNC[name].build(template, argumentCount))}`;
  const operation = name === 'times' && discarded ? REPEAT : DIRECT[name];
  return template.function(spread ? assignSpread(template) : operation.build(template, argumentCount));
}

function chainLoop(template: Template, steps: Step[]): string {
  const kindAt = (position: number) => (position === 0 ? 'source' : position < steps.length - 1 ? 'stage' : 'end');
  const pipeline = steps.map((step, position) => TABLES[kindAt(position)][step.name]) as Pipeline;
  const argumentCounts = steps.map((step) => step.argumentCount);
  return fuse(template, pipeline, argumentCounts);
}
