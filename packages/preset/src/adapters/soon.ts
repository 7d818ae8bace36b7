// Like `await`, but synchronous unless there is something to wait for: Bun's `require` cannot wait for a plugin.

export type Soon<T> = T | Promise<T>;

export function isPromise<T>(value: Soon<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === 'function';
}

export function after<T, Next>(value: Soon<T>, next: (value: T) => Soon<Next>): Soon<Next> {
  return isPromise(value) ? value.then(next) : next(value);
}

export function all(values: Soon<unknown>[]): Soon<unknown> {
  return values.some(isPromise) ? Promise.all(values) : values;
}

export function attempt<T>(action: () => Soon<T>, recover: (error: unknown) => Soon<T>): Soon<T> {
  try {
    const value = action();
    return isPromise(value) ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
