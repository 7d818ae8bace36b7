type Callback = (...values: unknown[]) => void;

const { setTimeout, setInterval, clearTimeout, MessageChannel } = globalThis;
const now = performance.now.bind(performance);

/** A program is over when its last timer is, as in Node. The function returned waits for that, and says when it was. */
export function trackTimers(): () => Promise<number> {
  const pending = new Set<unknown>();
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
    MessageChannel: TrackedChannel,
  });

  return async () => {
    await nextTask();
    while (pending.size > 0) await sleep();
    const idleAt = now();
    // The browser reports an unhandled rejection in a task of its own.
    await sleep();
    return idleAt;
  };
}

function sleep(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 1));
}

/** Unlike a timer, this has no least delay. */
function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise((resolve) => (port1.onmessage = resolve));
}
