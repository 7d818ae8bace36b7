// The pace of a non-blocking loop, compiled or not.

/** How long a loop runs before it hands the event loop back. */
export const SLICE_MS = 5;

/** The most elements between two looks at the clock: it bounds the wait when cheap callbacks turn slow. */
export const MAX_STRIDE = 512;
