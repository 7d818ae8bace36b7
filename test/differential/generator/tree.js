// Prints a generated tree, and lists the smaller trees to try in its place.

const SMALLEST = { statement: ';', value: '0', object: 'spy(0)', record: '({})', list: '[]', optional: '' };

const print = (tree) => (typeof tree === 'string' ? tree : tree.parts.map(print).join(''));

/** Each shrinkable node, outermost first, with a function that gives the whole tree with that node replaced. */
function* places(tree, rebuild = (whole) => whole) {
  if (typeof tree === 'string') return;
  if (tree.kind in SMALLEST) yield { subtree: tree, rebuild };
  for (const [at, part] of tree.parts.entries()) {
    yield* places(part, (replacement) => rebuild({ ...tree, parts: tree.parts.with(at, replacement) }));
  }
}

const removals = ({ kind }) => (kind === 'statement' ? ['', SMALLEST.statement] : [SMALLEST[kind]]);

function* ownParts(tree) {
  if (tree.kind === 'optional') return;
  const size = print(tree).length;
  for (const { subtree } of places(tree)) {
    const isStatement = subtree.kind === 'statement';
    if (subtree.kind === 'optional' || (isStatement && tree.kind !== 'statement')) continue;
    const part =
      isStatement || tree.kind !== 'statement' ? subtree : { kind: 'statement', parts: ['log(', subtree, ');'] };
    if (print(part).length < size) yield part;
  }
}

/** Starts at the place `from` and wraps round, so that a step does not begin by retrying all that just failed. */
function* smallerTrees(tree, from = 0) {
  const all = [...places(tree)];
  for (const replacements of [removals, ownParts]) {
    for (let step = 0; step < all.length; step++) {
      const place = (from + step) % all.length;
      const { subtree, rebuild } = all[place];
      for (const replacement of replacements(subtree)) yield { tree: rebuild(replacement), place };
    }
  }
}

module.exports = { print, smallerTrees };
