import type { Input } from '../input';
import type { Request, Result, Tasks } from './protocol';

const COMPILE_LIMIT_SECONDS = 10;
const TOO_SLOW = `Compiling took more than ${COMPILE_LIMIT_SECONDS} seconds, and was stopped. Edit the code to try again.`;
const BROKEN = 'The compiler could not start. This page has to come from a web server, with compiler.js beside it.';

/** The page's end of the compiler's worker. A worker that hangs or breaks is replaced at the next request. */
export class Compiler {
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  request<Task extends keyof Tasks>(task: Task, input: Input): Promise<Result<Tasks[Task]>> {
    const result = this.queue.then(() => this.ask<Tasks[Task]>({ task, input }));
    this.queue = result;
    return result;
  }

  private async ask<Value>(request: Request): Promise<Result<Value>> {
    try {
      if (!this.worker) {
        this.worker = new Worker('compiler.js');
        // The download is not held against the time limit.
        await nextMessage(this.worker);
      }
      this.worker.postMessage(request);
      return await nextMessage<Result<Value>>(this.worker, COMPILE_LIMIT_SECONDS);
    } catch (error) {
      this.worker?.terminate();
      this.worker = undefined;
      return { problem: { message: error === TOO_SLOW ? TOO_SLOW : BROKEN } };
    }
  }
}

function nextMessage<Message>(worker: Worker, seconds?: number): Promise<Message> {
  let limit: number | undefined;
  return new Promise<Message>((resolve, reject) => {
    if (seconds) limit = setTimeout(() => reject(TOO_SLOW), seconds * 1000);
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = reject;
  }).finally(() => clearTimeout(limit));
}
