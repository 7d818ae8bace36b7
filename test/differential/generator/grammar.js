// The machinery under the tables of forms. A rule takes a scope and gives a tree: a string, or { kind, parts }.

const chance = (scope, percent) => scope.random.nextInt(0, 99) < percent;
const between = (scope, least, most) => scope.random.nextInt(least, most);
const pick = (scope, items) => items[between(scope, 0, items.length - 1)];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A tree that the shrinker may replace by a smaller one of the same kind. */
const node = (kind, ...parts) => ({ kind, parts });
const join = (parts, separator = '') => node('text', ...parts.flatMap((part, at) => (at ? [separator, part] : [part])));

/** Fills each `$hole` of a template from `given`, or else from the rule of that name. */
function expand(scope, template, given = {}) {
  const fill = (hole) => given[hole] ?? scope.rules[hole](scope);
  return join(template.split(/\$([a-zA-Z]+)/).map((piece, at) => (at % 2 ? fill(piece) : piece)));
}

/** Draws from rows of `[weight, form, isAllowed?]`. */
function draw(scope, rows) {
  const allowed = rows.filter(([, , isAllowed]) => !isAllowed || isAllowed(scope));
  const total = allowed.reduce((sum, [weight]) => sum + weight, 0);
  let ticket = between(scope, 1, total);
  return allowed.find(([weight]) => (ticket -= weight) <= 0)[1];
}

/** A rule from rows whose forms are templates or rules. */
const oneOf = (rows) => (scope, given) => {
  const form = draw(scope, rows);
  return typeof form === 'string' ? expand(scope, form, given) : form(scope);
};

/** A rule from a list of equally likely words. */
const words = (list) => (scope) => pick(scope, list.split(' '));

/** A rule that nests: once the scope's depth is used up, it takes from `leaves`. */
function nesting(kind, leaves, branches) {
  const [leaf, branch] = [oneOf(leaves), oneOf(branches)];
  return (scope) =>
    node(kind, scope.depth <= 0 || chance(scope, 25) ? leaf(scope) : branch({ ...scope, depth: scope.depth - 1 }));
}

/** A rule whose text the shrinker may leave out, such as an attribute or an annotation. */
const optional = (rule) => (scope) => node('optional', rule(scope));

/** `rules` with more forms: each of `additions` is `[percent, rule]`, and stands in for its namesake that often. */
function extend(rules, additions) {
  const mixed = Object.entries(additions).map(([name, [percent, rule]]) => [
    name,
    (scope) => (chance(scope, percent) ? rule(scope) : rules[name](scope)),
  ]);
  return { ...rules, ...Object.fromEntries(mixed) };
}

/** Makes a rule one level of an expression of the given kind. */
const deeper = (kind, rule) => (scope) => node(kind, rule({ ...scope, depth: scope.depth - 1 }));

module.exports = {
  between,
  chance,
  deeper,
  draw,
  expand,
  extend,
  join,
  nesting,
  node,
  oneOf,
  optional,
  pick,
  times,
  words,
};
