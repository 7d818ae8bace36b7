// The pace of a non-blocking loop, compiled or not.

/** How long a loop runs before it hands the event loop back. */
export const SLICE_MS = 5;

/** The most elements between two looks at the clock: it bounds the wait when cheap callbacks turn slow. */
export const MAX_STRIDE = 512;

/** Fake timers carry their `clock`, or are Jest's mock functions. Nothing would advance them while the loop waits. */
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
 * Resumes in a later turn of the event loop. Only Node's and Bun's `setImmediate` gives one, not React Native's.
 * Browsers throttle timers, which leaves those as the last resort.
 *
 * Compiled loops hold this function's text, so it may use nothing but `globalThis`.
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
