// Like `await`, but synchronous unless there is something to wait for: Bun's `require` cannot wait for a plugin.

export type MaybePromise<T> = T | Promise<T>;

export function isPromise<T>(value: MaybePromise<T>): value is Promise<T> {
  return typeof (value as Promise<T> | undefined)?.then === 'function';
}

export function andThen<T, Next>(value: MaybePromise<T>, next: (value: T) => MaybePromise<Next>): MaybePromise<Next> {
  return isPromise(value) ? value.then(next) : next(value);
}

export function all(values: MaybePromise<unknown>[]): MaybePromise<unknown> {
  return values.some(isPromise) ? Promise.all(values) : values;
}

export function tryCatch<T>(
  action: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const value = action();
    return isPromise(value) ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}
