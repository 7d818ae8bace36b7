// What a loop is made of: a source, stages and a sink. Every string here is JavaScript source.
import type { Template } from './template';

/** Names the outermost loop, for a stage that leaves it from an inner one. */
export const LOOP_LABEL = 'loop';

export interface Arity {
  min: number;
  max: number;
}

/** The element in hand at one point of the loop. */
export interface Element {
  /** A variable that holds it. */
  value: string;
  /** Its index among the elements that get this far, or its key. */
  index: string;
  /** What a callback gets after the value, where that is not just the index. */
  context?: string[];
  /** A statement that leaves the whole loop. */
  stop: string;
}

/** Writes the statements that deal with one element. */
export type Body = (element: Element) => string;

export interface Source {
  /** Declares the number of elements before the loop and returns its name, where the source can know it. */
  measure?: () => string;
  /** Statements that come directly before the loop, and are left out with it. */
  before?: string;
  loop(body: (element: Omit<Element, 'stop'>) => string): string;
}

/** Writes its own statements around those of the `next` stage, which must appear once. */
export type Stage = (element: Element, next: Body) => string;

export interface Sink {
  each: Body;
  /** Statements after the loop. */
  finish?: string;
}

/** A table entry. `open` takes the step's arguments from the template, in order, and declares its state. */
export interface Entry<Part> extends Arity {
  open(template: Template, argumentCount: number, measure?: () => string): Part;
}

export interface StageEntry extends Entry<Stage> {
  /** Gives one element for each that it takes, so that a sink can allocate its result up front. */
  keepsLength?: boolean;
}

export function entry<Part>(arity: number | [min: number, max: number], open: Entry<Part>['open']): Entry<Part> {
  const [min, max] = typeof arity === 'number' ? [arity, arity] : arity;
  return { min, max, open };
}

/** Takes a callback as the next argument. The engine pastes it only if the template calls it in one place. */
export function takeCallback(template: Template, name: string): (element: Element, ...leading: string[]) => string {
  const callback = template.parameter(name);
  return ({ value, index, context = [index] }, ...leading) =>
    `${callback}(${[...leading, value, ...context].join(', ')})`;
}

export function mentions(code: string, name: string): boolean {
  return new RegExp(`\\b${name}\\b`).test(code);
}

/** Gives `write` an index that counts the times its statements run, declared only if they use it. */
export function withCounter(template: Template, name: string, write: (index: string) => string): string {
  const index = template.name(name);
  const statements = write(index);
  if (!mentions(statements, index)) return statements;
  template.prepare(`let ${index} = 0;`);
  return `${statements}\n${index}++;`;
}
