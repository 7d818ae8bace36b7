const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { act, mount, refresh } = require('../react');
const { ORDERS, asPreset, input, load, transform } = require('../support');

const plugin = asPreset(['react-refresh/babel', { skipEnvCheck: true, emitFullSignatures: true }]);

const COUNTER = `import { memo, useState } from 'react';
/** @inline */ function useCount() { const [n, setN] = useState(0); keep(setN); return n; }
/** @inline */ const label = (n) => 'old ' + n;
/** @inline */ function framed(inner) { const made = memo(inner); made.displayName = 'Framed'; return made; }
export const View = framed(() => <i><b>{label(useCount())}</b></i>);`;

let files = 0;

/** Sets the state to 5, applies an edit, and gives the HTML. */
function edit(presets, change) {
  const file = files++;
  let setState;
  const globals = {
    keep: (setter) => (setState = setter),
    $RefreshReg$: (type, id) => refresh.register(type, `${file} ${id}`),
    $RefreshSig$: refresh.createSignatureFunctionForTransform,
  };
  const run = (source) => load(transform(source, presets).code, { globals });
  const render = mount(run(COUNTER).View);
  render({});
  act(() => setState(5));
  run(change(COUNTER));
  act(() => void refresh.performReactRefresh());
  return render();
}

for (const [order, beside] of ORDERS) {
  describe(`Fast Refresh, ${order}`, () => {
    test('signs a component as it does alone, and the hook is inlined', () => {
      const source = input('fast-refresh-state-reset.jsx');
      const [alone, ours] = [[plugin], beside(plugin)].map((presets) => transform(source, presets).code);
      const signature = /_s2\(View, .*/;
      assert.match(ours.match(signature)[0], /false/);
      assert.equal(ours.match(signature)[0], alone.match(signature)[0]);
      assert.doesNotMatch(ours, /= useCount\(/);
    });

    test('keeps the state across an edit', () => {
      assert.equal(
        edit(beside(plugin), (source) => source.replace('old', 'new')),
        '<i><b>new 5</b></i>',
      );
    });

    test('resets the state when the inlined hook changes', () => {
      assert.equal(
        edit(beside(plugin), (source) => source.replace('useState(0)', 'useState(1)')),
        '<i><b>old 1</b></i>',
      );
    });
  });
}
