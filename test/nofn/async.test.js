// The pace of non-blocking loops, on a clock that the callback moves by hand.
const { readFileSync } = require('node:fs');
const vm = require('node:vm');
const { compile } = require('./support/compile');

const OPERATIONS = ['forEach', 'map', 'filter', 'reduce'];
const NODE = { process, setImmediate, setTimeout, MessageChannel };

/** Scripts whose value is one operation. */
const SCRIPTS = {
  runtime(name) {
    const bundle = readFileSync(require.resolve('babel-plugin-nofn/runtime'), 'utf8');
    return `${bundle}\nmodule.exports.async.${name};`;
  },
  compiled(name) {
    const call = `nofn.async.${name}(list, callback${name === 'reduce' ? ', initial' : ''})`;
    return compile(`(async function (list, callback, initial) { return await ${call}; });`);
  },
};

/** Runs `loop` over elements that take `costs` milliseconds each. A stretch is the time between two pauses. */
async function pace(loop, costs) {
  let time = 0;
  let stretch = 0;
  const stretches = [];
  const clock = jest.spyOn(Date, 'now').mockImplementation(() => Math.floor(time));
  let next = 0;
  let watching = false;
  await loop(
    costs,
    () => {
      // With no promise to await, only a pause lets a microtask run.
      if (!watching) {
        watching = true;
        queueMicrotask(() => {
          stretches.push(stretch);
          stretch = 0;
          watching = false;
        });
      }
      stretch += Math.abs(costs[next]);
      time += costs[next++];
    },
    0,
  );
  expect(next).toBe(costs.length);
  return { stretches, clockReads: clock.mock.calls.length };
}

const repeat = (count, cost) => Array.from({ length: count }, () => cost);

afterEach(() => jest.restoreAllMocks());

describe.each(Object.keys(SCRIPTS))('%s', (form) => {
  const loopOf = (name, host = NODE) => vm.runInNewContext(SCRIPTS[form](name), { ...host, Date, module: {} });

  test('awaits each callback before it starts the next', async () => {
    const events = [];
    const slowly = async (value) => {
      events.push(`start ${value}`);
      await new Promise((resolve) => setTimeout(resolve, 3 - value));
      events.push(`end ${value}`);
      return value - 1;
    };
    expect(await loopOf('forEach')([1, 2], slowly)).toBeUndefined();
    expect(events).toEqual(['start 1', 'end 1', 'start 2', 'end 2']);
    expect(await loopOf('map')([1, 2], slowly)).toEqual([0, 1]);
    expect(await loopOf('filter')([1, 2], slowly)).toEqual([2]);
    expect(await loopOf('reduce')([1, 2], async (sum, value) => sum + value, Promise.resolve(10))).toBe(13);
  });

  test('stops at a rejection', async () => {
    const callback = jest.fn().mockRejectedValue(new Error('refused'));
    await expect(loopOf('map')([1, 2], callback)).rejects.toThrow('refused');
    expect(callback).toHaveBeenCalledTimes(1);
  });

  test.each(OPERATIONS)('%s seldom reads the clock for cheap callbacks', async (name) => {
    const { stretches, clockReads } = await pace(loopOf(name), repeat(50_000, 0.001));
    expect(clockReads).toBeLessThan(500);
    expect(stretches.length).toBeLessThan(15);
    expect(Math.max(...stretches)).toBeLessThan(7);
  });

  test.each([0.1, 0.4, 1, 3, 30])('pauses in time when each element takes %p ms', async (cost) => {
    const { stretches } = await pace(loopOf('forEach'), repeat(200, cost));
    expect(Math.max(...stretches)).toBeLessThanOrEqual(Math.max(cost, 10));
  });

  test('finds its pace again when cheap callbacks turn slow', async () => {
    const { stretches } = await pace(loopOf('forEach'), [...repeat(5000, 0), ...repeat(800, 1)]);
    expect(stretches[0]).toBeLessThanOrEqual(512);
    expect(Math.max(...stretches.slice(1))).toBeLessThanOrEqual(10);
  });

  test('still pauses after the clock is set back', async () => {
    const { stretches } = await pace(loopOf('forEach'), [-60_000, ...repeat(100, 1)]);
    expect(stretches.length).toBeGreaterThan(10);
  });

  const refuse = () => {
    throw new Error('This setImmediate does not let the event loop turn');
  };

  test.each([
    ['Node', {}],
    ['a browser', { process: undefined, setImmediate: undefined }],
    ['React Native', { process: { env: {} }, setImmediate: refuse, MessageChannel: undefined }],
  ])('lets a timer fire with the globals of %s', async (_, differences) => {
    const loop = loopOf('filter', { ...NODE, ...differences });
    let fired = false;
    setTimeout(() => (fired = true), 1);
    // Each element takes more than a whole slice.
    const sleep = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 8);
    const afterTimer = await loop([1, 2, 3, 4], () => sleep() && fired);
    expect(afterTimer).toContain(4);
    expect(afterTimer).not.toContain(1);
  });
});
