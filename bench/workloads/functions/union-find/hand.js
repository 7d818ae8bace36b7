module.exports = function connect({ nodeCount, edges }) {
  const parents = new Int32Array(nodeCount);
  const sizes = new Int32Array(nodeCount).fill(1);
  for (let node = 0; node < nodeCount; node++) parents[node] = node;
  let components = nodeCount;
  let parent;
  for (let i = 0, count = edges.length; i < count; i++) {
    let { from, to } = edges[i];
    while ((parent = parents[from]) !== from) from = parents[from] = parents[parent];
    while ((parent = parents[to]) !== to) to = parents[to] = parents[parent];
    if (from === to) continue;
    const fromSize = sizes[from];
    const toSize = sizes[to];
    if (fromSize < toSize) {
      parents[from] = to;
      sizes[to] = fromSize + toSize;
    } else {
      parents[to] = from;
      sizes[from] = fromSize + toSize;
    }
    components--;
  }
  let root = 0;
  while ((parent = parents[root]) !== root) root = parents[root] = parents[parent];
  return [components, sizes[root]];
};
