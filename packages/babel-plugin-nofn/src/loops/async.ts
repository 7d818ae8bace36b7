// The counterparts of ../runtime/async.ts and ../runtime/pacer.ts.
import { MAX_STRIDE, SLICE_MS } from '../pace';
import { type Entry, entry } from './parts';
import { allocate, NOTHING_TO_REDUCE } from './snippets';

const NEXT_TASK = `new Promise((resolve) => {
  if (typeof MessageChannel === 'function') {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => { port1.close(); resolve(Date.now()); };
    port2.postMessage(0);
  } else {
    setTimeout(() => resolve(Date.now()), 0);
  }
})`;

function settle(variable: string): string {
  return `if (typeof ${variable}?.then === 'function') ${variable} = await ${variable};`;
}

interface AsyncLoop {
  /** The parameters after `list`. */
  parameters: string[];
  /** The variable that holds the result, which `start` sets first. */
  result?: string;
  start?: string;
  firstIndex?: number;
  each: string;
}

/** Awaiting the runtime's promise takes a microtask after the loop, however it ends. So do the last two awaits. */
function write({ result, start = '', firstIndex = 0, each }: AsyncLoop): string {
  return `${result ? `let ${result};` : ''}
    try {
      const length = list.length;
      ${start}
      let checkedAt = Date.now(), resumedAt = checkedAt, stride = 1, nextCheck = ${firstIndex + 1};
      for (let i = ${firstIndex}; i < length; i++) {
        if (i === nextCheck) {
          const now = Date.now();
          stride = now - checkedAt > 1 ? 1 : Math.min(stride * 2, ${MAX_STRIDE});
          nextCheck += stride;
          checkedAt = now;
          if (Math.abs(now - resumedAt) >= ${SLICE_MS}) resumedAt = checkedAt = await ${NEXT_TASK};
        }
        ${each}
      }
    } catch (error) {
      await undefined;
      throw error;
    }
    ${result ? `return await ${result};` : 'await undefined;'}`;
}

function asyncEntry(arity: number | [number, number], describe: (argumentCount: number) => AsyncLoop): Entry<string> {
  return entry(arity, (template, argumentCount) => {
    const loop = describe(argumentCount);
    for (const name of ['list', ...loop.parameters]) template.parameter(name);
    return write(loop);
  });
}

export const ASYNC: Record<string, Entry<string>> = {
  forEach: asyncEntry(2, () => ({
    parameters: ['callback'],
    each: `const answer = callback(list[i], i, list);
      if (typeof answer?.then === 'function') await answer;`,
  })),

  map: asyncEntry(2, () => ({
    parameters: ['callback'],
    result: 'result',
    start: `result = ${allocate('length')};`,
    each: `let mapped = callback(list[i], i, list);
      ${settle('mapped')}
      result[i] = mapped;`,
  })),

  filter: asyncEntry(2, () => ({
    parameters: ['predicate'],
    result: 'result',
    start: 'result = [];',
    each: `const value = list[i];
      let passes = predicate(value, i, list);
      ${settle('passes')}
      if (passes) result.push(value);`,
  })),

  reduce: asyncEntry([2, 3], (argumentCount) => {
    const hasInitial = argumentCount === 3;
    const seed = hasInitial
      ? 'accumulator = initial;'
      : `if (!(length > 0)) ${NOTHING_TO_REDUCE} accumulator = list[0];`;
    return {
      parameters: hasInitial ? ['reducer', 'initial'] : ['reducer'],
      result: 'accumulator',
      start: `${seed}\n${settle('accumulator')}`,
      firstIndex: hasInitial ? 0 : 1,
      each: `accumulator = reducer(accumulator, list[i], i, list);\n${settle('accumulator')}`,
    };
  }),
};
