/** Applies `extend` to a config in any of its forms: an object, a promise, or a function that gives either. */
export function wrapConfig<Plain>(config: object, extend: (config: Plain) => object): object {
  if (typeof config === 'function') return async (...args: unknown[]) => extend(await config(...args));
  return config instanceof Promise ? config.then((given) => wrapConfig(given, extend)) : extend(config as Plain);
}
