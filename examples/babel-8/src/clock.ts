export const SECONDS_PER_MINUTE = 60;

/* @inline */
export function divmod(dividend: number, divisor: number): [number, number] {
  return [Math.floor(dividend / divisor), dividend % divisor];
}
