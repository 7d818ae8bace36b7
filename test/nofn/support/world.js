// The values that generated programs work on. Everything done to them is written to a trace.

/** A description that tells -0, holes, prototypes and own `__proto__` keys apart, and runs no trap. */
function describe(value, names) {
  if (names.has(value)) return names.get(value);
  if (typeof value === 'function') return 'function';
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Error || value instanceof Promise) return value.constructor.name;
  const kinds = new Map([
    [null, 'bare'],
    [Object.prototype, 'object'],
    [Array.prototype, 'array'],
  ]);
  const properties = Reflect.ownKeys(value).map((key) => `${String(key)}: ${describe(value[key], names)}`);
  return `${kinds.get(Object.getPrototypeOf(value)) ?? 'other'} { ${properties.join(', ')} }`;
}

const TRAPS = [
  'get',
  'set',
  'has',
  'ownKeys',
  'getOwnPropertyDescriptor',
  'defineProperty',
  'deleteProperty',
  'getPrototypeOf',
];

function createWorld() {
  const trace = [];
  const names = new Map();
  const log = (...values) => void trace.push(values.map((value) => describe(value, names)).join(' '));
  const named = (kind, value) => {
    names.set(value, `${kind}#${names.size}`);
    return value;
  };

  const tools = {
    log,

    /** Shows when an argument is evaluated. */
    note(value) {
      log('argument', value);
      return value;
    },

    /** Shows every access to `target`. */
    watch(target) {
      const trap =
        (name) =>
        (object, key, ...rest) => {
          log(name, proxy, key, name === 'set' ? rest[0] : '');
          return Reflect[name](object, key, ...rest);
        };
      const proxy = new Proxy(target, Object.fromEntries(TRAPS.map((name) => [name, trap(name)])));
      return named('proxy', proxy);
    },

    /** Shows every conversion to `primitive`. */
    boxed(primitive) {
      const box = named('box', {
        [Symbol.toPrimitive](hint) {
          log('convert', box, hint);
          return primitive;
        },
      });
      return box;
    },

    /** Shows every pull, and the closing. */
    stream(values) {
      let position = 0;
      const step = (name, result) => (log(name), result);
      const iterator = {
        next: () => step('next', { done: position >= values.length, value: values[position++] }),
        return: () => step('return', {}),
      };
      return named('stream', { [Symbol.iterator]: () => step('open', iterator) });
    },

    thenable(value) {
      return named('thenable', {
        // oxlint-disable-next-line unicorn/no-thenable
        get then() {
          log('get then');
          return (resolve) => resolve(value);
        },
      });
    },

    fail() {
      throw new SyntaxError('from a callback');
    },
  };
  return { tools, trace };
}

/** Runs `code`, which declares `main`, and returns its trace. Counts microtasks, to show where each `await` ends. */
async function traceOf(code, globals = {}) {
  const { tools, trace } = createWorld();
  const scope = { ...tools, ...globals };
  // oxlint-disable-next-line typescript/no-implied-eval
  const main = new Function(...Object.keys(scope), `${code}\nreturn main;`)(...Object.values(scope));
  let running = true;
  const countTicks = (tick) => {
    if (!running || tick > 200) return;
    tools.log('tick', tick);
    void Promise.resolve(tick + 1).then(countTicks);
  };
  void Promise.resolve(0).then(countTicks);
  try {
    await main();
  } finally {
    running = false;
  }
  return trace;
}

module.exports = { traceOf };
