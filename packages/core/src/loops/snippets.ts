// The counterparts of results.ts in nofn's runtime.

export function nothingToReduce(owner: string): string {
  return `throw new TypeError('${owner}: nothing to reduce, and no initial value');`;
}

export function allocate(length: string): string {
  return `new Array(${length} > 0 ? ${length} : 0)`;
}

export function append(array: string, value: string): string {
  return `${array}.push(${value});`;
}

/** Runs `assignment`, except for the one key for which that would swap the prototype. */
export function setOwn(target: string, key: string, value: string, assignment = `${target}[${key}] = ${value};`) {
  const descriptor = `{ value: ${value}, writable: true, enumerable: true, configurable: true }`;
  return `if (${key} !== '__proto__') { ${assignment} } else { Object.defineProperty(${target}, ${key}, ${descriptor}); }`;
}
