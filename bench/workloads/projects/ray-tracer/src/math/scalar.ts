export namespace Scalar {
  export const EPSILON = 1e-6;

  export function clamp(value: number, low: number, high: number): number {
    return value < low ? low : value > high ? high : value;
  }

  export function toByte(value: number): number {
    return Math.round(clamp(value, 0, 1) * 255);
  }
}
