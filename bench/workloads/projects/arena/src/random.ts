const MODULUS = 2147483647;

let state = 1;

export function seed(value: number): void {
  state = value;
}

export function between(low: number, high: number): number {
  state = (state * 48271) % MODULUS;
  return low + (state / MODULUS) * (high - low);
}
