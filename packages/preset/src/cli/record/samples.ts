// Reads the files of the engines' sampling profilers into one form: the frames of a call tree.
import { UsageError } from '../exit';

export interface Frame {
  /** Undefined for a native function. An empty `script` is bytecode, whose columns are addresses. */
  place?: { script: string; line: number; column: number };
  isTopLevel: boolean;
  /** `place` is where the function had got to, and not its start. */
  isAtCall: boolean;
  /** `Function.prototype.call`, which stands between a site and the function that it is credited with. */
  isCallMethod: boolean;
  parent?: Frame;
  /** The time in the function itself. */
  microseconds: number;
}

interface CpuProfile {
  nodes: {
    id: number;
    callFrame: { functionName: string; url: string; lineNumber: number; columnNumber: number };
    children?: number[];
  }[];
  samples: number[];
  startTime: number;
  endTime: number;
}

interface HermesTrace {
  stackFrames: Record<
    string,
    Partial<Record<'line' | 'column' | 'funcVirtAddr' | 'offset' | 'parent', string>> & { name: string }
  >;
  samples: { sf: number; ts: string }[];
}

const HERMES_CALL = '[Native] functionPrototypeCall';

/** Undefined if the text is of neither profiler. */
export function framesIn(text: string, file: string): Frame[] | undefined {
  let json: Partial<CpuProfile> & Partial<HermesTrace>;
  try {
    json = JSON.parse(text) ?? {};
  } catch {
    return undefined;
  }
  try {
    if (json.nodes) return framesOfCpuProfile(json as CpuProfile);
    if (json.stackFrames) return framesOfHermesTrace(json as HermesTrace);
  } catch (error) {
    throw new UsageError(`${file} is damaged: ${(error as Error).message}.`);
  }
  if ('traceEvents' in Object(json))
    throw new UsageError(`${file} is a trace of a whole page. Save a .cpuprofile, as with \`console.profile()\`.`);
  return undefined;
}

function framesOfCpuProfile({ nodes, samples, startTime, endTime }: CpuProfile): Frame[] {
  const frames = new Map<unknown, Frame>();
  // Hermes writes this form too, but counts from 1, and gives the place that a function had got to.
  const isHermes = nodes[0]?.callFrame.functionName === '[root]';
  for (const { id, callFrame } of nodes) {
    const { functionName, url, lineNumber, columnNumber } = callFrame;
    const [line, column] = isHermes ? [lineNumber, columnNumber - 1] : [lineNumber + 1, columnNumber];
    frames.set(id, {
      place: url ? placeOf(url, line, column) : undefined,
      isTopLevel: isHermes ? functionName === 'global' : !functionName && line === 1 && column === 0,
      isAtCall: isHermes,
      isCallMethod: functionName === HERMES_CALL,
      microseconds: 0,
    });
  }
  for (const { id, children = [] } of nodes)
    for (const child of children) frameOf(frames, child).parent = frames.get(id);
  return withTimes(frames, samples, endTime - startTime);
}

function framesOfHermesTrace({ stackFrames, samples }: HermesTrace): Frame[] {
  const frames = new Map<unknown, Frame>();
  for (const [id, { name, line, column, funcVirtAddr, offset }] of Object.entries(stackFrames)) {
    const script = /\((.*):\d+:\d+\)$/.exec(name)?.[1] ?? '';
    const inBytecode = funcVirtAddr && placeOf('', 1, Number(funcVirtAddr) + Number(offset));
    frames.set(Number(id), {
      place: line ? placeOf(script, Number(line), Number(column) - 1) : inBytecode || undefined,
      isTopLevel: /^global(\(|$)/.test(name),
      isAtCall: true,
      isCallMethod: name === HERMES_CALL,
      microseconds: 0,
    });
  }
  for (const [id, { parent }] of Object.entries(stackFrames))
    frameOf(frames, Number(id)).parent = frames.get(Number(parent));
  const duration = Number(samples.at(-1)?.ts) - Number(samples[0]?.ts);
  return withTimes(
    frames,
    samples.map(({ sf }) => sf),
    duration,
  );
}

function placeOf(script: string, line: number, column: number): Frame['place'] {
  const isPlace = typeof script === 'string' && Number.isInteger(line) && Number.isInteger(column);
  return isPlace && line > 0 ? { script, line, column: Math.max(0, column) } : undefined;
}

function withTimes(frames: Map<unknown, Frame>, samples: number[], duration: number): Frame[] {
  const interval = duration > samples.length ? duration / samples.length : 1;
  for (const id of samples) frameOf(frames, id).microseconds += interval;
  return [...frames.values()];
}

function frameOf(frames: Map<unknown, Frame>, id: number): Frame {
  const frame = frames.get(id);
  if (!frame) throw new Error(`it has no frame ${id}`);
  return frame;
}
