import type * as t from '@babel/types';
import { variableOf } from '../ast/annotations';
import {
  array,
  bind,
  block,
  call,
  declaration,
  declarator,
  declare,
  globalReference,
  inlinedBody,
  literal,
  member,
  reference,
  returns,
  withDefault,
  type DeclarationKind,
} from '../ast/build';
import { staticKey } from '../ast/names';
import { targetsOf } from '../ast/nodes';
import { createTemporary, type Variable } from '../ast/variable';
import { converted, ownKey, save } from './operands';
import type { Placement } from './placement';

type Pattern = t.ObjectPattern | t.ArrayPattern;

const REST_OF_OBJECT = `function (source, taken) {
  const rest = {};
  for (const key of Reflect.ownKeys(Object(source))) {
    if (!taken.includes(key) && Object.prototype.propertyIsEnumerable.call(source, key)) {
      Object.defineProperty(rest, key, { value: source[key], writable: true, enumerable: true, configurable: true });
    }
  }
  return rest;
}`;

/** Advances the iterator once. An iterator that throws counts as done, and is not closed. */
const stepping = (onValue: string): string => `
  done = true;
  const step = Reflect.apply(next, iterator, []);
  if (Object(step) !== step) throw new TypeError('Iterator result is not an object');
  if (!step.done) { ${onValue} done = false; }`;

const SKIP_ITEM = `function (iterator, next, done) { if (!done) { ${stepping('')} } }`;
const NEXT_ITEM = `function (iterator, next, done) { let item; if (!done) { ${stepping('item = step.value;')} } return item; }`;
const REST_OF_ITEMS = `function (iterator, next, done) { const rest = []; while (!done) { ${stepping('rest.push(step.value);')} } return rest; }`;

/** Closes the iterator as destructuring does. The empty `try` block is later filled with the pattern's elements. */
const CLOSING = `function (iterator, done) {
  try {
  } catch (error) {
    if (!done) {
      done = true;
      try { iterator.return?.(); } catch {}
    }
    throw error;
  } finally {
    const close = done ? undefined : iterator.return;
    if (close !== undefined && close !== null) {
      const closed = Reflect.apply(close, iterator, []);
      if (Object(closed) !== closed) throw new TypeError('Iterator result is not an object');
    }
  }
}`;

/**
 * Destructures one element at a time, so that statements can be hoisted out of a default value or a computed key.
 *
 *     const { a = f() } = o;    →    const given = o.a; const a = given === undefined ? f() : given;
 */
export function placePattern(
  kind: DeclarationKind | undefined,
  pattern: Pattern,
  source: Variable,
  placement: Placement,
): t.Statement[] {
  return pattern.type === 'ObjectPattern'
    ? placeObjectPattern(kind, pattern, source, placement)
    : placeArrayPattern(kind, pattern, source, placement);
}

/**
 * Binds one element to the value that `fetch` returns. `fetch` is wrapped as an inlined body, so that in `[o[k]] = …`
 * it runs after `o` and `k`.
 */
function bindElement(
  kind: DeclarationKind | undefined,
  element: t.Node,
  fetch: t.Statement[],
  placement: Placement,
): t.Statement[] {
  if (element.type !== 'AssignmentPattern') return placement.statement(bind(kind, element, inlinedBody(fetch)));
  const given = createTemporary('given');
  const body = [
    ...placement.statement(declare(given, inlinedBody(fetch))),
    ...placement.value(withDefault(given, element.right), { kind: 'return' }),
  ];
  return placement.statement(bind(kind, element.left, inlinedBody(body)));
}

function placeObjectPattern(
  kind: DeclarationKind | undefined,
  pattern: t.ObjectPattern,
  source: Variable,
  placement: Placement,
): t.Statement[] {
  const out: t.Statement[] = [];
  const [first] = pattern.properties;
  // `const {} = source` throws for `null`, which has to happen before any key or target is evaluated.
  if (!kind || first.type === 'RestElement' || first.computed)
    out.push(bind('const', { type: 'ObjectPattern', properties: [] }, reference(source)));
  const taken: t.Expression[] = [];
  for (const property of pattern.properties) {
    if (property.type === 'RestElement') {
      const rest = placement.templates.statements(REST_OF_OBJECT, source, save(array(taken), out, 'taken'));
      out.push(...bindElement(kind, property.argument, rest, placement));
      continue;
    }
    const name = staticKey(property);
    const key =
      name === undefined
        ? save(converted(placement.expression(property.key as t.Expression, out), 'key', out), out, 'key')
        : undefined;
    taken.push(key ? ownKey(key) : literal(name));
    out.push(
      ...bindElement(
        kind,
        property.value,
        [returns(member(reference(source), key ? reference(key) : name!))],
        placement,
      ),
    );
  }
  return out;
}

function placeArrayPattern(
  kind: DeclarationKind | undefined,
  pattern: t.ArrayPattern,
  source: Variable,
  placement: Placement,
): t.Statement[] {
  const out: t.Statement[] = [];
  // The elements are assigned inside a `try`, so their variables are declared before it.
  const variables = kind ? targetsOf(pattern).map((id) => variableOf(id)!) : [];
  for (const variable of variables) if (variable.kind === 'const') variable.kind = 'let';
  if (variables.length > 0)
    out.push(
      declaration(
        kind === 'var' ? 'var' : 'let',
        variables.map((variable) => declarator(variable)),
      ),
    );
  const iterator = save(
    call(member(reference(source), member(globalReference('Symbol'), 'iterator')), []),
    out,
    'iterator',
  );
  const next = save(member(reference(iterator), 'next'), out);
  const done = createTemporary('done', 'let');
  const steps = pattern.elements.flatMap((element) => {
    const fetch = (template: string): t.Statement[] => placement.templates.statements(template, iterator, next, done);
    if (!element) return fetch(SKIP_ITEM);
    return element.type === 'RestElement'
      ? bindElement(undefined, element.argument, fetch(REST_OF_ITEMS), placement)
      : bindElement(undefined, element, fetch(NEXT_ITEM), placement);
  });
  const [closing] = placement.templates.statements(CLOSING, iterator, done) as t.TryStatement[];
  return [...out, declare(done, literal(false)), { ...closing, block: block(steps) }];
}
