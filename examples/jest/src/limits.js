export const TOP_SCORE = 100;

/* @inline */
export function clampTo(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
