// The counterparts of ../runtime/results.ts.

export const NOTHING_TO_REDUCE = `throw new TypeError('nofn: nothing to reduce, and no initial value');`;

export function allocate(length: string): string {
  return `new Array(${length} > 0 ? ${length} : 0)`;
}

/** Runs `assignment`, except for the one key for which that would swap the prototype. */
export function setOwn(target: string, key: string, value: string, assignment = `${target}[${key}] = ${value};`) {
  const descriptor = `{ value: ${value}, writable: true, enumerable: true, configurable: true }`;
  return `if (${key} === '__proto__') Object.defineProperty(${target}, ${key}, ${descriptor}); else ${assignment}`;
}
