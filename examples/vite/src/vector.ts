export interface Vector {
  x: number;
  y: number;
}

/* @inline */
export function dotProduct(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y;
}

/* @inline */
export function lengthOf(vector: Vector): number {
  return Math.sqrt(dotProduct(vector, vector));
}
