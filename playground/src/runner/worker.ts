// Runs one program, once.
import { installGlobals } from './globals';
import { captureLog } from './log';
import { trackPendingWork } from './pending-work';
import type { Job, Report, Thrown } from './protocol';
import { describeThrown, toFunction } from './thrown';

const now = performance.now.bind(performance);

async function run({ body, isStrict, defines, lingerMs }: Job, report: (report: Report) => void): Promise<void> {
  const summarise = captureLog((line) => report({ line }));
  const untilIdle = trackPendingWork(lingerMs, () => summarise().lineCount);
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
    const main = toFunction(body, isStrict);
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
  ({ data, ports: [port] }: MessageEvent<Job>) => void run(data, (report) => port.postMessage(report)),
  { once: true },
);
