// The globals that a generated program runs among. `installWorld` is evaluated from its text in a fresh realm.

/** Everything a program does to the outside lands in the trace; values depend on how much has happened before. */
function installWorld() {
  const trace = [];
  const hooks = [];
  const closures = [];
  const spies = new WeakMap();
  const identities = new Map();
  let clock = 0;
  let fuel = 60;

  // The promise leaves out source text and the wording of messages.
  Function.prototype.toString = () => 'function';
  Error.prototype.toString = function () {
    return this.name;
  };

  /** Never runs the program's code. Objects are numbered, so a copy differs from the original. */
  function describe(value, depth = 3) {
    if (typeof value === 'string') return JSON.stringify(value.slice(0, 200));
    if (Object(value) !== value)
      return Object.is(value, -0) ? '-0' : `${typeof value === 'bigint' ? 'n' : ''}${String(value)}`;
    if (spies.has(value)) return spies.get(value);
    if (value === globalThis) return 'global';
    if (!identities.has(value)) {
      identities.set(value, identities.size);
      if (typeof value === 'function') closures.push(value);
    }
    const identity = `#${identities.get(value)}`;
    if (typeof value === 'function') return `${identity} function ${describe(value.name, 0)}/${value.length}`;
    if (Object.hasOwn(value, 'stack')) return value.name;
    if (depth === 0) return identity;
    const entries = Object.entries(Object.getOwnPropertyDescriptors(value)).map(
      ([key, property]) => `${key}: ${'value' in property ? describe(property.value, depth - 1) : 'accessor'}`,
    );
    const prototype = Object.getPrototypeOf(value);
    const maker =
      prototype && !spies.has(prototype) && Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined;
    return `${identity} ${/^C\d/.test(maker?.name) ? maker.name : ''}{${entries.join(', ')}}`;
  }

  /** Each effect also writes the variables that the program has hooked, so a read moved across it shows. */
  function effect(what, ...values) {
    trace.push([what, ...values.map((value) => describe(value))].join(' '));
    clock++;
    for (const hook of hooks.slice(-4)) hook(clock);
    return clock % 5;
  }

  function method(id) {
    return function (...values) {
      return effect(`method ${id}`, this, ...values);
    };
  }

  /** Like the method of an RPC client, it notices when it is called through a property of its own. */
  function remoteMethod(id) {
    return new Proxy(method(id), {
      get: (target, key) => (['call', 'apply', 'bind'].includes(key) && effect(`method ${id} get`, key), target[key]),
    });
  }

  function iterate(name) {
    let left = 3;
    return {
      next: () => ({ value: effect(`${name} next`), done: left-- <= 0 }),
      return: () => ({ value: effect(`${name} return`) }),
    };
  }

  function spy(id) {
    const name = `spy${id}`;
    const members = {
      __proto__: null,
      [Symbol.toPrimitive]: () => (hint) => effect(`${name} to ${hint}`),
      [Symbol.iterator]: () => () => iterate(name),
      m: () => remoteMethod(clock),
      o: () => spy(clock),
      maybe: () => (clock % 2 ? spy(clock) : null),
      length: () => 2,
      then: () => undefined,
    };
    const traps = {
      get(target, key) {
        const number = effect(`${name} get`, key);
        if (key in members) return members[key]();
        return typeof key === 'symbol' || number === 4 ? undefined : number;
      },
      set: (target, key, value) => effect(`${name} set`, key, value) >= 0,
    };
    for (const trap of ['has', 'deleteProperty', 'ownKeys']) {
      traps[trap] = (target, key) => (effect(`${name} ${trap}`, key), Reflect[trap](target, key));
    }
    const proxy = new Proxy({ p: 0, a: 0 }, traps);
    spies.set(proxy, name);
    return proxy;
  }

  function plain(id) {
    const object = { p: 1, q: 2, m: method(id), maybe: null };
    return Object.assign(object, { o: object });
  }

  function attempt(action) {
    try {
      action();
    } catch (error) {
      trace.push(
        error instanceof RangeError && error.message.includes('call stack')
          ? 'stack overflow'
          : `threw ${describe(error)}`,
      );
    }
  }

  const settled = (what) => (value) => trace.push(`${what} ${describe(value)}`);

  async function drainAsync(iterator) {
    for (let step = 0; step < 6; step++) settled('yielded')(await iterator.next(step));
    settled('closed')(await iterator.return(0));
  }

  function drain(iterator) {
    for (let step = 0; step < 6; step++) effect('yielded', iterator.next(step));
    effect('closed', iterator.return(0));
  }

  /** Calls a function of any kind and sees it through to its end. */
  function run(callee, ...values) {
    attempt(() => {
      const result = callee.apply(plain(0), values);
      // By shape, since preset-env makes generators of its own.
      const has = (key) => !spies.has(result) && typeof result?.[key] === 'function';
      if (has(Symbol.asyncIterator)) drainAsync(result).catch(settled('rejected'));
      else if (has('next')) drain(result);
      else if (has('then')) result.then(settled('resolved'), settled('rejected'));
      else effect('returned', result);
    });
  }

  Object.defineProperty(globalThis, 'ambient', {
    get: () => effect('get ambient'),
    set(value) {
      effect('set ambient', value);
    },
  });

  Object.assign(globalThis, {
    log: (...values) => (effect('log', ...values), values[0]),
    next: (id) => effect(`next ${id}`),
    risk(id) {
      if (effect(`risk ${id}`) < 2) throw new RangeError('risk');
      return id;
    },
    more: () => (trace.push('more'), --fuel > 0 && fuel % 3 !== 0),
    onEffect: (hook) => void hooks.push(hook),
    // So that describing a proxy springs none of its traps.
    disguise: (proxy, name) => (spies.set(proxy, name), proxy),
    frozen: Object.freeze({ p: 1 }),
    exports: {},
    __DEV__: false,
    method,
    plain,
    run,
    spy,
  });

  return {
    trace,
    attempt,
    /** Calls the functions that got out, to see which bindings they kept and which they share. */
    callClosures() {
      fuel = 20;
      const escaped = closures.slice(0, 8);
      for (const closure of [...escaped, ...escaped]) attempt(() => effect('closure gave', closure(1)));
    },
  };
}

module.exports = { installWorld };
