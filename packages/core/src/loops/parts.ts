// What a loop is made of: a source, stages and a sink. Every string here is JavaScript source.
import type { Template } from './template';

/** The label of the outermost loop, for a `break` from an inner loop. */
export const LOOP_LABEL = 'loop';

/** The current element, at one point of the loop. */
export interface Element {
  /** A variable that holds it. */
  value: string;
  /** Its index among the elements that get this far, or its key. */
  index: string;
  /** The callback's arguments after the value. By default, only the index. */
  moreArguments?: string[];
  /** A test that the element is no hole, if the source has left that to a search. */
  isPresent?: string;
  /** A statement that leaves the whole loop. */
  stop: string;
}

/** Writes the statements that deal with one element. */
export type Body = (element: Element) => string;

export interface Source {
  /** Declares a variable for the number of elements, before the loop, and returns its name. Not all sources know it. */
  declareLength?: () => string;
  /** Statements that come directly before the loop, and are skipped whenever the loop is. */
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

/** One operation in a table. */
export interface Entry<Part> {
  /** The fewest and the most arguments that it takes. */
  min: number;
  max: number;
  /** Adds the operation's parameters and variables to the template, and returns the writer of its code. */
  build(template: Template, argumentCount: number, declareLength?: () => string): Part;
}

export interface StageEntry extends Entry<Stage> {
  /** The stage outputs one element for each input, so a sink can allocate its result up front. */
  keepsLength?: boolean;
}

export function entry<Part>(arity: number | [min: number, max: number], build: Entry<Part>['build']): Entry<Part> {
  const [min, max] = typeof arity === 'number' ? [arity, arity] : arity;
  return { min, max, build };
}

/** Adds a callback parameter, and returns a writer of its call. A callback is only inlined if it has one call site. */
export function callbackParameter(
  template: Template,
  name: string,
): (element: Element, ...leading: string[]) => string {
  const callback = template.parameter(name);
  return ({ value, index, moreArguments = [index] }, ...leading) =>
    `${callback}(${[...leading, value, ...moreArguments].join(', ')})`;
}

export function mentions(code: string, name: string): boolean {
  return new RegExp(`\\b${name}\\b`).test(code);
}

/** Gives `write` the name of a counter of how often its statements have run. It is only declared if they use it. */
export function withCounter(template: Template, name: string, write: (index: string) => string): string {
  const index = template.name(name);
  const statements = write(index);
  if (!mentions(statements, index)) return statements;
  template.prepare(`let ${index} = 0;`);
  return `${statements}\n${index}++;`;
}
