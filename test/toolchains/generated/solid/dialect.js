// The plain grammar with signals and Solid's JSX. The components come from render.js.
const { line } = require('../../../differential/generator/blocks');
const {
  between,
  chance,
  expand,
  extend,
  join,
  node,
  optional,
  oneOf,
  times,
  words,
} = require('../../../differential/generator/grammar');
const { withJsx } = require('../../../differential/generator/jsx');
const { NOFN } = require('../modules');

// Solid moves the expressions into getters and effects, where `await` and `yield` cannot stand.
const lazily = (rule) => (scope) => rule({ ...scope, async: false, generator: false });

/** Each with its chance, in percent. */
const NATIVE_ATTRIBUTES = [
  [40, ' title={$embedded}'],
  [16, ' data-p={$embedded}'],
  // No `class`: Solid merges it with a `classList` that is constant, which the promise leaves out.
  [8, ' classList={{ p: $embedded, q: $embedded }}'],
  [8, ' style={{ color: $embedded ? "red" : "blue" }}'],
  [8, ' onClick={$methodCall}'],
  [8, ' ref={$objectVariable}'],
  [8, ' ref={(element) => log($embedded)}'],
  [8, ' {...$record}'],
];

const RULES = {
  element: lazily(
    oneOf([
      [4, '<Hold$attributes />'],
      [2, '<Hold$attributes>$children</Hold>'],
      [3, '<Watch$attributes>$children</Watch>'],
      [1, '<Twice p={$value}>$children</Twice>'],
      [1, '<Show when={$embedded} fallback={$embedded}>{String($embedded)}</Show>'],
      [1, '<For each={[first(), $embedded]}>{(c) => <Watch p={c} q={$embedded} />}</For>'],
      [4, '<div ref={keep}$nativeAttributes data-done={done()}>$children</div>'],
      // Solid takes no fragment inside a native element.
      [1, '<>$children</>', (scope) => !scope.isChild],
    ]),
  ),
  attribute: oneOf([
    [10, ' $key={$embedded}'],
    [2, ' $key={$signal() ? $embedded : $embedded}'],
    [1, ' $key={$embedded && $embedded}'],
    [1, ' $key={/*@once*/ $embedded}'],
    [1, ' $key={$closure}'],
    [1, ' ref={$methodCall}'],
    [2, ' {...$record}'],
  ]),
  // Solid's order for one that is given twice depends on which is constant.
  nativeAttributes: (scope) =>
    join(
      NATIVE_ATTRIBUTES.filter(([percent]) => chance(scope, percent)).map(([, form]) =>
        optional((inner) => expand(inner, form))(scope),
      ),
    ),
  signal: words('first second'),
  // A signal changes, and so does a variable that only a getter would read again.
  update: oneOf([
    [3, 'setFirst(next($id));'],
    [2, 'setSecond($literal);'],
    [2, '$variable = next($id); setFirst($id);'],
  ]),
};

const signalRead = (scope) => node('value', expand(scope, '$signal()'));

module.exports = {
  rules: (plain) => extend(withJsx(plain, RULES), { value: [10, signalRead], argument: [15, signalRead] }),
  // The awkward forms, such as `arguments` and `eval`, lose their meaning in a getter.
  traits: () => ({ awkward: false }),
  header: (scope) =>
    [
      "import { For, Show, createSignal } from 'solid-js';\n",
      scope.loops && chance(scope, 70) ? `import nofn from '${NOFN}';\n` : '',
      'const [first, setFirst] = createSignal(1), [second, setSecond] = createSignal(0);\n',
    ].join(''),
  before: (scope) => times(between(scope, 1, 2), () => line('run(() => $element);')),
  after: (scope) => times(between(scope, 2, 3), () => line('run(() => { $update }); look();')),
};
