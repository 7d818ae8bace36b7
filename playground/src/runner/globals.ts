import * as runtime from 'babel-preset-inline/runtime';
import { HOST, RUNTIME_NAMES, refusalOf } from './protocol';
import { throwing } from './thrown';

type Holder = Record<string, unknown>;

/** Gives a program what its build and its host would. */
export function installGlobals(defines: Holder): void {
  const host = {
    runtime,
    meta: {},
    load: async (specifier: string): Promise<object> => load(specifier),
    Fragment: 'Fragment',
    createElement,
    throwing,
  };
  const exports = {};
  Object.assign(globalThis, { [HOST]: host, nofn: runtime.nofn, require: load, module: { exports }, exports });
  for (const [name, value] of Object.entries(defines)) define(name.replace(/^import\.meta\b/, `${HOST}.meta`), value);
  Math.random = repeatableRandom();
}

function load(specifier: string): object {
  if (!RUNTIME_NAMES.includes(specifier)) throw new Error(refusalOf(specifier));
  return runtime;
}

/** A component is called on the spot, or its code would never run. */
function createElement(type: unknown, props: Holder | null, ...children: unknown[]): unknown {
  const all = children.length > 0 ? { ...props, children: children.length > 1 ? children : children[0] } : { ...props };
  return typeof type === 'function' && !type.prototype?.render ? type(all) : { type, props: all };
}

function define(name: string, value: unknown): void {
  const keys = name.split('.');
  const last = keys.pop()!;
  const holder = keys.reduce((outer, key) => (outer[key] ??= {}) as Holder, globalThis as Holder);
  holder[last] = value;
}

/** Both versions have to draw the same numbers. This is a linear congruential generator. */
function repeatableRandom(): () => number {
  let state = 0x9e3779b9;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
