// A page whose components hold copies of a helper, and the check that an edit reaches them all and keeps their state.
const { launchChromium } = require('../../../playground/test/chromium');
const { settled } = require('../apps');

const component = (name, imports, value) => `'use client';
  import { useState } from 'react';
  ${imports}
  export default function ${name}() {
    const [clicks, setClicks] = useState(1);
    const probe = (n) => ${value};
    return <button onClick={() => setClicks(clicks + 1)} title={String(probe)}>{probe(clicks)};</button>;
  }`;

/** `Direct` holds a copy, `Nested` a copy of a copy, and `Outer` imports a module that holds one. */
const HOT_FILES = {
  'src/hot/helper.js': '/** @inline */ export const grow = (n) => n * 111;',
  'src/hot/more.js': "import { grow } from './helper.js';\n/** @inline */ export const growMore = (n) => grow(n) + 1;",
  'src/hot/holder.js': "import { grow } from './helper.js';\nexport function held(n) { return grow(n) + 2; }",
  'src/hot/Direct.jsx': component('Direct', "import { grow } from './helper.js';", 'grow(n)'),
  'src/hot/Nested.jsx': component('Nested', "import { growMore } from './more.js';", 'growMore(n)'),
  'src/hot/Outer.jsx': component('Outer', "import { held } from './holder.js';", 'held(n)'),
  // Its mark makes it a source of the entry, which must not be reloaded for that.
  'src/hot/App.jsx': `'use client';
    import Direct from './Direct.jsx';
    import Nested from './Nested.jsx';
    import Outer from './Outer.jsx';
    import { grow } from './helper.js';
    /** @inline */ const zero = () => grow(0);
    export default function App() { return <main><Direct /><Nested /><Outer />{zero()}</main>; }`,
};

async function expectHotReload(app, url) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const shows = async (text, nudge) =>
      expect(await settled(() => page.textContent('main'), new RegExp(`^${text}$`), nudge)).toBe(text);
    await settled(async () => String((await page.goto(url, { timeout: 90_000 })).status()), /200/);
    await shows('111;112;113;0');
    // A click is lost until the page is hydrated.
    const click = async () => (await page.click('main button'), page.textContent('main button'));
    expect(await settled(click, /^222;/)).toBe('222;');
    const probes = await page.$$eval('main button', (buttons) => buttons.map(({ title }) => title.includes('* 111')));
    expect(probes).toEqual([true, true, false]);

    // The first number stays doubled unless the page is loaded again.
    const edit = (text) => () => app.write({ 'src/hot/helper.js': text });
    await shows('10;6;7;0', edit('/** @inline */ export const grow = (n) => n * 5;'));
    await shows('14;8;9;0', edit('export function grow(n) { return n * 7; }'));
    await shows('18;10;11;0', edit('/** @inline */ export const grow = (n) => n * 9;'));
    await shows('6;4;5;0', edit('/** @inline */ export const grow = (n) => n * 3;'));
  } finally {
    await browser.close();
  }
}

module.exports = { expectHotReload, HOT_FILES };
