// JSX as one more kind of value, so it stands in callers, marked bodies and callbacks alike.
const { between, deeper, expand, extend, join, oneOf, optional, times } = require('./grammar');

/** A rule for up to `most` of another rule's texts in a row. */
const several = (most, name) => (scope) =>
  join(times(between(scope, 0, most), () => optional(scope.rules[name])(scope)));

const RULES = {
  element: oneOf([
    [4, '<$tag$attributes />'],
    [6, (scope) => expand(scope, '<$tag$attributes>$children</$tag>', { tag: scope.rules.tag(scope) })],
    [1, '<>$children</>'],
  ]),
  tag: oneOf([
    [6, 'div'],
    // An intrinsic element, though a variable has the same name. tsc takes it for a namespace's export `a`.
    [1, 'a', (scope) => !scope.typed],
    // Variables, which must not become a literal or take a lower-case name.
    [3, '_a'],
    [1, '$constantName'],
    [2, '$objectName.$key'],
    [1, 'this.p', (scope) => scope.usesThis && scope.receiver],
  ]),
  attributes: several(3, 'attribute'),
  attribute: oneOf([
    [8, ' $attributeName={$embedded}'],
    [1, ' $attributeName="a &amp; b"'],
    [1, ' $key'],
    [1, ' $attributeName={$closure}'],
    [1, (scope) => expand({ ...scope, depth: scope.depth - 1 }, ' p=<i>{$embedded}</i>')],
    // Babel pastes the properties of a bare literal into the props, getters and all: see docs/promise.md.
    [2, ' {...(0, $record)}'],
    [1, ' {...{ p: $value, q: $value }}'],
    [1, ' {...$object}'],
  ]),
  attributeName: oneOf([
    [6, '$key'],
    [1, 'a'],
    [1, 'key'],
    [1, 'data-p'],
  ]),
  children: several(3, 'child'),
  child: oneOf([
    [8, '{$embedded}'],
    [2, ' text '],
    [1, '{/* nothing */}'],
    [2, '{$test && $embedded}'],
    [1, '{$test ? $embedded : $embedded}'],
    [1, '{$listLoop}', (scope) => scope.loops],
    [
      3,
      (scope) => scope.rules.element({ ...scope, depth: scope.depth - 1, isChild: true }),
      (scope) => scope.depth >= 0,
    ],
  ]),
  embedded: oneOf([
    [1, '$value'],
    [1, deeper('value', oneOf([[1, '$call']]))],
  ]),
};

// An element is large, so it nests no deeper than other expressions do.
const elementValue = (rules) => (scope) =>
  scope.depth > 0 ? deeper('value', oneOf([[1, '($element)']]))(scope) : rules.value(scope);

/** Adds elements to `rules`. `own` replaces parts of them, for a compiler with other tags and attributes. */
const withJsx = (rules, own) => extend({ ...rules, ...RULES, ...own }, { value: [12, elementValue(rules)] });

module.exports = { JSX: { rules: withJsx }, several, withJsx };
