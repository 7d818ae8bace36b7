import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import type { Ending, Job, Line, Program, Report } from './protocol';
// oxlint-disable-next-line import/default -- `?bundle` gives the text of the bundle, and not its exports.
import workerCode from './worker?bundle';

export const RUN_LIMIT_SECONDS = 5;

// A worker made from a blob keeps the page's Content Security Policy, which shuts the network. One from a file would not.
const WORKER_URL = URL.createObjectURL(new Blob([workerCode], { type: 'text/javascript' }));

export interface Outcome {
  lines: Line[];
  /** Absent if the program was stopped, by the user or at the time limit. */
  ending?: Ending;
}

/** Each run has a new worker, so it finds no globals and no warm code from another. */
export async function execute({ map, ...program }: Program, stop: AbortSignal, lingerMs = 0): Promise<Outcome> {
  const outcome = stop.aborted ? { lines: [] } : await runInWorker({ ...program, lingerMs }, stop);
  const thrown = outcome.ending?.thrown;
  if (thrown?.position && thrown.position.line > 0) {
    thrown.line = originalPositionFor(new TraceMap(map), thrown.position).line ?? thrown.line;
  }
  return outcome;
}

function runInWorker(job: Job, stop: AbortSignal): Promise<Outcome> {
  const worker = new Worker(WORKER_URL);
  const { port1, port2 } = new MessageChannel();
  const lines: Line[] = [];
  return new Promise((resolve) => {
    const finish = (ending?: Ending): void => {
      clearTimeout(limit);
      stop.removeEventListener('abort', cutShort);
      worker.terminate();
      port1.close();
      resolve({ lines, ending });
    };
    const cutShort = (): void => finish();
    const limit = setTimeout(cutShort, RUN_LIMIT_SECONDS * 1000);
    stop.addEventListener('abort', cutShort);
    port1.onmessage = ({ data }: MessageEvent<Report>) => {
      if ('line' in data) lines.push(data.line);
      else finish(data.ending);
    };
    worker.postMessage(job, [port2]);
  });
}
