import { compile } from './compile';
import { prepare } from './prepare';
import { problemOf } from './problem';
import type { Request } from './protocol';

const TASKS = { compile, prepare };

addEventListener('message', ({ data: { task, input } }: MessageEvent<Request>) => {
  try {
    postMessage({ value: TASKS[task](input) });
  } catch (error) {
    postMessage({ problem: problemOf(error, input) });
  }
});

postMessage('ready');
