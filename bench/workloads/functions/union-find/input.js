const { below, list } = require('../../../data/random')(6);

const nodeCount = 600;

module.exports = { nodeCount, edges: list(900, () => ({ from: below(nodeCount), to: below(nodeCount) })) };
