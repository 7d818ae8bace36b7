// The compiled form of ../runtime/async.ts and paced.ts, whose comments explain the algorithm.
import { allocate, append, entry, nothingToReduce, type Entry } from '@inline/core/loops';
import { MAX_STRIDE, pause, SLICE_MS } from '../pace';

const PACE = `const now = Date.now();
  stride = now - checkedAt > 1 ? 1 : Math.min(stride * 2, ${MAX_STRIDE});
  stop = Math.min(i + stride, length);
  checkedAt = now;
  if (Math.abs(now - resumedAt) >= ${SLICE_MS}) {
    await new Promise(${String(pause)});
    resumedAt = checkedAt = Date.now();
  }`;

function isThenable(value: string): string {
  return `(typeof ${value} === 'object' || typeof ${value} === 'function') && typeof ${value}?.then === 'function'`;
}

interface Job {
  /** The parameters after `list`. */
  parameters: string[];
  /** The variable that holds the result. */
  result?: string;
  /** Statements that set the result before any element. */
  start?: string;
  firstIndex?: number;
  /** The call of the user's callback. */
  call: string;
  /** Writes a statement that adds the callback's awaited value to the result. */
  store: (answer: string) => string;
}

/**
 * Writes the body of an async loop. The inner loop has no `await`: even one that never runs makes a loop several times
 * slower on V8. The last two awaits take the one microtask that awaiting the runtime's promise would, whether the loop
 * returns or throws.
 */
function write({ result, start = '', firstIndex = 0, call, store }: Job): string {
  return `${result ? `let ${result};` : ''}
    try {
      const length = list.length;
      ${start}
      let checkedAt = Date.now(), resumedAt = checkedAt;
      for (let i = ${firstIndex}, stride = 1, stop = ${firstIndex + 1}; i < length; ) {
        if (i >= stop) { ${PACE} }
        let pending;
        for (; i < stop; i++) {
          const answer = ${call};
          if (${isThenable('answer')}) { pending = answer; break; }
          ${store('answer')}
        }
        if (pending) { ${store('await pending') || 'await pending;'} i++; }
      }
    } catch (error) {
      await undefined;
      throw error;
    }
    ${result ? `return await ${result};` : 'await undefined;'}`;
}

function asyncEntry(arity: number | [number, number], plan: (argumentCount: number) => Job): Entry<string> {
  return entry(arity, (template, argumentCount) => {
    const job = plan(argumentCount);
    for (const name of ['list', ...job.parameters]) template.parameter(name);
    return write(job);
  });
}

export const ASYNC: Record<string, Entry<string>> = {
  forEach: asyncEntry(2, () => ({ parameters: ['callback'], call: 'callback(list[i], i, list)', store: () => '' })),

  map: asyncEntry(2, () => ({
    parameters: ['callback'],
    result: 'result',
    start: `result = ${allocate('length')};`,
    call: 'callback(list[i], i, list)',
    store: (answer) => `result[i] = ${answer};`,
  })),

  filter: asyncEntry(2, () => ({
    parameters: ['predicate'],
    result: 'result',
    start: 'result = []; let value;',
    call: 'predicate(value = list[i], i, list)',
    store: (answer) => `if (${answer}) ${append('result', 'value')}`,
  })),

  reduce: asyncEntry([2, 3], (argumentCount) => {
    const hasInitial = argumentCount === 3;
    const seed = hasInitial
      ? 'accumulator = initial;'
      : `if (!(length > 0)) ${nothingToReduce('nofn')} accumulator = list[0];`;
    return {
      parameters: hasInitial ? ['reducer', 'initial'] : ['reducer'],
      result: 'accumulator',
      start: `${seed}\nif (${isThenable('accumulator')}) accumulator = await accumulator;`,
      firstIndex: hasInitial ? 0 : 1,
      call: 'reducer(accumulator, list[i], i, list)',
      store: (answer) => `accumulator = ${answer};`,
    };
  }),
};
