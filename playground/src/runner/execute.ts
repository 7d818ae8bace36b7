import type { Ending, Program, Report } from './protocol';
// oxlint-disable-next-line import/default -- `?bundle` gives the text of the bundle, and not its exports.
import workerCode from './worker?bundle';

export const RUN_LIMIT_SECONDS = 5;

// A worker made from a blob keeps the page's Content Security Policy, which shuts the network. One from a file would not.
const WORKER_URL = URL.createObjectURL(new Blob([workerCode], { type: 'text/javascript' }));

export interface Outcome {
  lines: string[];
  /** Absent if the program was stopped at the time limit. */
  ending?: Ending;
}

/** Each run has a new worker, so it finds no globals and no warm code from another. */
export function execute(program: Program): Promise<Outcome> {
  const worker = new Worker(WORKER_URL);
  const { port1, port2 } = new MessageChannel();
  const lines: string[] = [];
  return new Promise((resolve) => {
    const finish = (ending?: Ending): void => {
      clearTimeout(limit);
      worker.terminate();
      port1.close();
      resolve({ lines, ending });
    };
    const limit = setTimeout(() => finish(), RUN_LIMIT_SECONDS * 1000);
    port1.onmessage = ({ data }: MessageEvent<Report>) => {
      if ('line' in data) lines.push(data.line);
      else finish(data.ending);
    };
    worker.postMessage(program, [port2]);
  });
}
