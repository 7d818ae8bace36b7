const CLEAR_LINE = '\r\x1b[K';

/** The time before the first update, and between updates. A log keeps every line, so it gets fewer. */
const INTERVAL_MS = { terminal: 250, log: 2000 };

export interface Progress {
  update(text: string): void;
  /** Erases the progress line before other output is written. */
  clear(): void;
}

export function startProgress(stream: NodeJS.WriteStream): Progress {
  const terminal = stream.isTTY && process.env.TERM !== 'dumb';
  let shownAt = performance.now();
  let onScreen = false;

  return {
    update(text) {
      if (performance.now() - shownAt < (terminal ? INTERVAL_MS.terminal : INTERVAL_MS.log)) return;
      stream.write(terminal ? CLEAR_LINE + text : `${text}\n`);
      shownAt = performance.now();
      onScreen = terminal;
    },
    clear() {
      if (onScreen) stream.write(CLEAR_LINE);
      onScreen = false;
    },
  };
}
