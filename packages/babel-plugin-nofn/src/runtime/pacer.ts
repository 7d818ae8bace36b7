import { MAX_STRIDE, SLICE_MS } from '../pace';

/** Tells a loop when to pause. The cheaper the elements, the more of them go by between looks at the clock. */
export class Pacer {
  /** The index at which to ask `isDue`. */
  nextCheck: number;
  private stride = 1;
  private checkedAt = Date.now();
  private resumedAt = this.checkedAt;

  constructor(firstIndex: number) {
    this.nextCheck = firstIndex + 1;
  }

  isDue(): boolean {
    const now = Date.now();
    this.stride = now - this.checkedAt > 1 ? 1 : Math.min(this.stride * 2, MAX_STRIDE);
    this.nextCheck += this.stride;
    this.checkedAt = now;
    // The clock can be set back.
    return Math.abs(now - this.resumedAt) >= SLICE_MS;
  }

  resumeAt(time: number): void {
    this.resumedAt = this.checkedAt = time;
  }
}

/** The web's MessageChannel, which Node has too and React Native has not. */
declare const MessageChannel: new () => Record<
  'port1' | 'port2',
  { onmessage: () => void; postMessage(message: 0): void; close(): void }
>;

/** Gives the time in a later task. Browsers throttle timers, and React Native's `setImmediate` lets nothing else run. */
export function nextTask(): Promise<number> {
  return new Promise((resolve) => {
    if (typeof MessageChannel === 'function') {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve(Date.now());
      };
      port2.postMessage(0);
    } else {
      setTimeout(() => resolve(Date.now()), 0);
    }
  });
}
