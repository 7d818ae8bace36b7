const FACTOR = 111;

/** @inline */
export const scale = (size: number): number => size * FACTOR;
