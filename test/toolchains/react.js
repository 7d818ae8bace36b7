// React, rendering into jsdom.
const { JSDOM } = require('jsdom');

const { window } = new JSDOM('');
Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
globalThis.navigator ??= window.navigator;

// Fast Refresh has to be in place before the renderer loads.
const refresh = require('react-refresh/runtime');
refresh.injectIntoGlobalHook(globalThis);
const { act, createElement } = require('react');
const { createRoot } = require('react-dom/client');

/** Gives a function that renders the component with some props, and returns the HTML. */
function mount(Component) {
  const container = window.document.createElement('div');
  const root = createRoot(container);
  return (props) => {
    if (props) act(() => root.render(createElement(Component, props)));
    return container.innerHTML;
  };
}

module.exports = { act, mount, refresh };
