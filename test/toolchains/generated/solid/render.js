// Runs with the client build of Solid, and looks again at each prop and element after the signals change.
const { traceModule } = require('../modules');
const { bundle } = require('../page');

// A copy for each run, since an error can leave Solid's queues half done.
const loadSolid = bundle(['solid-js', 'solid-js/web']);

const LOOKED_AT = 8;

/** The same for what Solid puts in a template as for what it sets later, which `outerHTML` is not. */
function markup(node) {
  if (node.nodeType !== node.ELEMENT_NODE) return node.nodeType === node.TEXT_NODE ? node.data : '';
  const valueOf = ({ name, value }) =>
    ({ style: node.style.cssText, class: [...node.classList].sort((a, b) => a.localeCompare(b)).join(' ') })[name] ??
    value;
  const attributes = [...node.attributes].map((attribute) => ` ${attribute.name}=${valueOf(attribute)}`);
  return `<${node.localName}${attributes.sort().join('')}>${[...node.childNodes].map(markup).join('')}</>`;
}

function globalsFor({ log, run }, { createRenderEffect }) {
  const held = [];
  const elements = [];
  const read = (props) => Object.keys(props).forEach((key) => run(() => log(key, props[key])));

  return {
    /** Reads no prop until `look`. */
    Hold: (props) => held.push(props),
    /** Reads each prop at once, and again when a signal in it changes. */
    Watch(props) {
      createRenderEffect(() => read(props));
      return held.push(props);
    },
    /** Reads its children twice, or not at all. */
    Twice: (props) => (props.p ? [props.children, props.children] : null),
    keep: (element) => elements.push(element),
    /** Set last. Solid writes a constant into the template, which shows on an element whose making threw. */
    done: () => 'yes',
    look() {
      held.slice(-LOOKED_AT).forEach(read);
      for (const element of elements.slice(-LOOKED_AT).filter((each) => each.hasAttribute('data-done')))
        log('element', ...(markup(element).match(/.{1,200}/gs) ?? []));
    },
  };
}

function traceUpdates(code) {
  const packages = loadSolid();
  return traceModule(code, packages, (realm) => globalsFor(realm, packages['solid-js']));
}

module.exports = { traceUpdates };
