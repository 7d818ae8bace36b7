import { MAX_STRIDE, pause, SLICE_MS } from '../pace';
import type { List } from './types';

export interface Job<R> {
  /** Where to start, if not at 0. */
  firstIndex?: number;
  /** The result before any element. It is awaited, as the callback's return values are. */
  initial: unknown;
  /** Calls the user's callback. */
  call(index: number, result: R): unknown;
  /** Adds the callback's awaited value to the result, and returns the new result. */
  store(result: R, answer: unknown, index: number): R;
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return (
    (typeof value === 'object' || typeof value === 'function') &&
    typeof (value as PromiseLike<unknown> | null)?.then === 'function'
  );
}

/** Runs the elements from `index` to `stop`, or until the callback returns a promise. */
function runBatch<R>(job: Job<R>, result: R, index: number, stop: number) {
  for (; index < stop; index++) {
    const answer = job.call(index, result);
    if (isThenable(answer)) return { result, index, pending: answer };
    result = job.store(result, answer, index);
  }
  return { result, index };
}

/**
 * Runs a job in batches, and reads the clock between them. The cheaper the elements, the longer the batches.
 * Callers return this promise itself. An async function in between would add microtasks that compiled code lacks.
 */
export async function paced<R>(list: List, plan: (length: number) => Job<R>): Promise<R> {
  const length = list.length;
  const job = plan(length);
  let result = (isThenable(job.initial) ? await job.initial : job.initial) as R;
  let checkedAt = Date.now();
  let resumedAt = checkedAt;
  for (let i = job.firstIndex ?? 0, stride = 1, stop = i + 1; i < length;) {
    if (i >= stop) {
      const now = Date.now();
      stride = now - checkedAt > 1 ? 1 : Math.min(stride * 2, MAX_STRIDE);
      stop = Math.min(i + stride, length);
      checkedAt = now;
      // The clock can be set back.
      if (Math.abs(now - resumedAt) >= SLICE_MS) {
        await new Promise(pause);
        resumedAt = checkedAt = Date.now();
      }
    }
    const batch = runBatch(job, result, i, stop);
    ({ result, index: i } = batch);
    if (batch.pending) result = job.store(result, await batch.pending, i++);
  }
  return result;
}
