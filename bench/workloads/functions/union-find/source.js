// Helpers with a loop and early returns, one of them called in a test.
/** @inline */
function find(parents, node) {
  while (parents[node] !== node) {
    parents[node] = parents[parents[node]];
    node = parents[node];
  }
  return node;
}

/** @inline */
function attach(parents, sizes, child, root) {
  parents[child] = root;
  sizes[root] += sizes[child];
}

/** @inline */
function union(parents, sizes, a, b) {
  const rootA = find(parents, a);
  const rootB = find(parents, b);
  if (rootA === rootB) return false;
  if (sizes[rootA] < sizes[rootB]) attach(parents, sizes, rootA, rootB);
  else attach(parents, sizes, rootB, rootA);
  return true;
}

module.exports = function connect({ nodeCount, edges }) {
  const parents = new Int32Array(nodeCount);
  const sizes = new Int32Array(nodeCount).fill(1);
  for (let node = 0; node < nodeCount; node++) parents[node] = node;
  let components = nodeCount;
  for (let i = 0; i < edges.length; i++) {
    const { from, to } = edges[i];
    if (union(parents, sizes, from, to)) components--;
  }
  return [components, sizes[find(parents, 0)]];
};
