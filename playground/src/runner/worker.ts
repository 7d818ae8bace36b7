// Runs one program, once.
import { installGlobals } from './globals';
import { captureLog, describeThrown } from './log';
import type { Program, Report, Thrown } from './protocol';
import { trackTimers } from './timers';

const AsyncFunction = (async () => {}).constructor as new (body: string) => () => Promise<void>;
const now = performance.now.bind(performance);

async function run({ body, defines }: Program, report: (report: Report) => void): Promise<void> {
  const summarise = captureLog((line) => report({ line }));
  const untilIdle = trackTimers();
  let start = now();
  const end = (at: number, thrown?: Thrown): void =>
    report({ ending: { ...summarise(), milliseconds: at - start, thrown } });
  const fail = (error: unknown, event?: Event): void => {
    event?.preventDefault();
    end(now(), describeThrown(error));
  };
  addEventListener('error', (event) => fail(event.error, event));
  addEventListener('unhandledrejection', (event) => fail(event.reason, event));
  try {
    installGlobals(defines);
    const main = new AsyncFunction(body);
    start = now();
    await main();
    end(await untilIdle());
  } catch (error) {
    fail(error);
  }
}

// Reports go through a port of their own, so that the program's `postMessage` is not taken for one.
addEventListener(
  'message',
  ({ data, ports: [port] }: MessageEvent<Program>) => void run(data, (report) => port.postMessage(report)),
  { once: true },
);
