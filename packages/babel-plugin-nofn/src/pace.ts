// When and how an async loop yields to the event loop. The runtime and compiled loops share this.

/** How long a loop runs before it yields to the event loop. */
export const SLICE_MS = 5;

/** The most elements between two reads of the clock. This limits the delay when a cheap callback becomes slow. */
export const MAX_STRIDE = 512;

/** `clock` and `mock` identify a fake timer, which is not used: nothing would advance it while the loop waits. */
type Timer = ((callback: () => void) => void) & { clock?: unknown; mock?: unknown };

interface Port {
  onmessage: () => void;
  postMessage(message: 0): void;
  close(): void;
}

// Declared here because no one set of ambient types has them all.
interface Host {
  process?: { versions?: { node?: string } };
  setImmediate?: Timer;
  setTimeout?: Timer;
  MessageChannel?: new () => { port1: Port; port2: Port };
}

/**
 * Resumes in a later turn of the event loop. `setImmediate` does that in Node and Bun, but not in React Native.
 * `setTimeout` is the last resort, because browsers throttle it.
 *
 * Compiled loops contain this function's source text, so it may refer to nothing but `globalThis`.
 */
export const pause = (resume: (nothing?: void) => void): void => {
  const host = globalThis as unknown as Host;
  const [immediate, timeout] = [host.process?.versions?.node ? host.setImmediate : undefined, host.setTimeout].map(
    (timer) => (timer?.clock || timer?.mock ? undefined : timer),
  );
  if (immediate) {
    immediate(resume);
  } else if (host.MessageChannel) {
    const { port1, port2 } = new host.MessageChannel();
    port1.onmessage = () => resume(port1.close());
    port2.postMessage(0);
  } else if (timeout) {
    timeout(resume);
  } else {
    resume();
  }
};
