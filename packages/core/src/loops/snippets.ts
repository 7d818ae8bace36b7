// Pieces of source text that several loops share.

export function nothingToReduce(errorPrefix: string): string {
  return `throw new TypeError('${errorPrefix}: nothing to reduce, and no initial value');`;
}

/** Allocates an array. The test is there because `new Array(undefined)` has one element and `new Array(-1)` throws. */
export function allocate(length: string): string {
  return `new Array(${length} > 0 ? ${length} : 0)`;
}

export function append(array: string, value: string): string {
  return `${array}.push(${value});`;
}

/** Runs `assignment`, unless the key is `__proto__`: assigning that would replace the prototype. */
export function setOwn(target: string, key: string, value: string, assignment = `${target}[${key}] = ${value};`) {
  const descriptor = `{ value: ${value}, writable: true, enumerable: true, configurable: true }`;
  return `if (${key} !== '__proto__') { ${assignment} } else { Object.defineProperty(${target}, ${key}, ${descriptor}); }`;
}
