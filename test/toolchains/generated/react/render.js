// Renders with the real React. What is computed again, and which children render again, shows what was memoised.
const { traceModule } = require('../modules');
const { bundle, document } = require('../page');

// A copy for each run, since one that is stopped for taking too long leaves React in the middle of a render.
const loadReact = bundle(['react', 'react/compiler-runtime', 'react-dom', 'react-dom/client']);

// The compiler numbers the functions that it moves, and a pasted one takes no number.
const withoutNumbers = (event) => event.replaceAll(/function "(_temp|t)\d*"/g, 'function "$1"');

function globalsFor({ log }, { react: React, 'react-dom': ReactDOM, 'react-dom/client': client }) {
  let handlers = [];

  /** An element holds React's own state, so only plain props go into the trace. */
  function Show({ children, onPress, ...props }) {
    log('Show', props, onPress);
    if (onPress) handlers.push(onPress);
    return children;
  }

  /** Each of `changes` is laid over the props before it. After each render, the handlers are called. */
  function render(Component, ...changes) {
    const container = document.createElement('div');
    const root = client.createRoot(container, { onUncaughtError: (error) => log('uncaught', error) });
    const step = (action) => (ReactDOM.flushSync(action), log('page', container.innerHTML));
    let props = {};
    try {
      for (const change of changes) {
        props = { ...props, ...change };
        step(() => root.render(React.createElement(Component, props)));
        const pressed = handlers.slice(0, 2);
        if (pressed.length > 0) step(() => pressed.forEach((handler) => log('pressed', handler(1))));
        handlers = [];
      }
    } finally {
      root.unmount();
    }
  }

  return { React, Show, render };
}

function traceRenders(code) {
  const packages = loadReact();
  return traceModule(code, packages, (realm) => globalsFor(realm, packages)).map(withoutNumbers);
}

module.exports = { traceRenders };
