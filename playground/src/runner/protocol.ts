import type { EncodedSourceMap } from '@jridgewell/trace-mapping';

/** The global through which a prepared program reaches the runtime and JSX. */
export const HOST = '__playground';

export const RUNTIME_NAMES = ['babel-preset-inline/runtime', 'babel-plugin-nofn/runtime', 'nofn-lib'];

export function refusalOf(specifier: string): string {
  return `Run cannot import '${specifier}'. The only module here is '${RUNTIME_NAMES[0]}', so paste in what you need.`;
}

export interface Program {
  /** That of an async function. */
  body: string;
  isStrict: boolean;
  /** The build flags, which the source reads as globals. */
  defines: Record<string, unknown>;
  /** From `body` to the code in the editor. */
  map: EncodedSourceMap;
}

export interface Job extends Omit<Program, 'map'> {
  /** How long to go on listening for logs once the program seems to be over. */
  lingerMs: number;
}

export interface Line {
  text: string;
  /** The text without what the console itself makes vary: the duration of a `console.time`. */
  compared: string;
}

export interface Thrown {
  /** What is compared, since the wording of an engine's errors may differ after inlining. */
  kind: string;
  text: string;
  /** In the program's `body`, from the error's stack. */
  position?: { line: number; column: number };
  /** In the editor. */
  line?: number;
}

export interface Ending {
  milliseconds: number;
  lineCount: number;
  /** A hash of every line, shown or not. */
  digest: number;
  thrown?: Thrown;
}

/** The first lines come as they are logged, so they are there even if the program never ends. */
export type Report = { line: Line } | { ending: Ending };
