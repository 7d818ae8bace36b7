type Holder = Record<string, unknown>;
type Callback = (...values: unknown[]) => void;

const { setTimeout, setInterval, clearTimeout, MessageChannel } = globalThis;
const now = performance.now.bind(performance);

/** The browser's APIs whose methods give a promise for work which it does by itself. */
const ASYNC_APIS =
  `Blob CacheStorage LockManager OffscreenCanvas ReadableStream ReadableStreamDefaultReader Request Response
  Scheduler StorageManager SubtleCrypto WebAssembly WritableStreamDefaultWriter`.split(/\s+/);
const FRAME_MS = 16;

/**
 * A program is over when the last work that it has started is, as in Node. The function returned waits for that, and
 * says when it was. Work that we cannot see, such as a `FileReader`'s, has `lingerMs` to log something.
 */
export function trackPendingWork(lingerMs: number, countLines: () => number): () => Promise<number> {
  const pending = new Set<unknown>();
  trackTimers(pending);
  trackPromises(pending);
  return async () => {
    for (;;) {
      await nextTask();
      while (pending.size > 0) await sleep(1);
      const [idleAt, lines] = [now(), countLines()];
      // This is also when the browser reports an unhandled rejection.
      await sleep(lingerMs);
      if (pending.size === 0 && countLines() === lines) return idleAt;
    }
  };
}

function trackTimers(pending: Set<unknown>): void {
  const schedule =
    (start: typeof setTimeout, repeats: boolean) =>
    (callback: Callback, delay?: number, ...values: unknown[]): number => {
      const id = start(() => {
        if (!repeats) pending.delete(id);
        callback(...values);
      }, delay);
      pending.add(id);
      return id;
    };
  const clear = (id: number): void => {
    pending.delete(id);
    clearTimeout(id);
  };
  // The loops of `nofn.async` pause by a message to themselves.
  class TrackedChannel extends MessageChannel {
    constructor() {
      super();
      const post = this.port2.postMessage.bind(this.port2);
      this.port1.addEventListener('message', () => pending.delete(this));
      this.port2.postMessage = (message: unknown): void => {
        post(message);
        pending.add(this);
      };
    }
  }
  Object.assign(globalThis, {
    setTimeout: schedule(setTimeout, false),
    setInterval: schedule(setInterval, true),
    clearTimeout: clear,
    clearInterval: clear,
    requestAnimationFrame: (callback: Callback) => schedule(setTimeout, false)(() => callback(now()), FRAME_MS),
    cancelAnimationFrame: clear,
    MessageChannel: TrackedChannel,
  });
}

function trackPromises(pending: Set<unknown>): void {
  for (const name of ASYNC_APIS) {
    const api = (globalThis as Holder)[name] as Holder | undefined;
    const holder = (api?.prototype ?? api ?? {}) as Holder;
    for (const [key, { value: method }] of Object.entries(Object.getOwnPropertyDescriptors(holder))) {
      if (typeof method !== 'function' || method.prototype) continue;
      holder[key] = function (this: unknown, ...values: unknown[]): unknown {
        const result: unknown = Reflect.apply(method, this, values);
        if (!(result instanceof Promise)) return result;
        pending.add(result);
        return result.finally(() => pending.delete(result));
      };
    }
  }
}

function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Unlike a timer, this has no least delay. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => (port1.onmessage = resolve));
}
