interface Port {
  onmessage: () => void;
  postMessage(message: 0): void;
  close(): void;
}

// Declared here because no one set of ambient types has them all.
declare const MessageChannel: new () => { port1: Port; port2: Port };
declare function setImmediate(callback: () => void): void;
declare function setTimeout(callback: () => void, delay: number): void;

/**
 * Waits for a later turn of the event loop. Only Node's and Bun's `setImmediate` gives one, not React Native's.
 * Browsers throttle timers, which leaves those as the last resort.
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if ((globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node) {
      setImmediate(resolve);
    } else if (typeof MessageChannel === 'function') {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(0);
    } else {
      setTimeout(resolve, 0);
    }
  });
}
