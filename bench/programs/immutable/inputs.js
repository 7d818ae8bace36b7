const actions = require('../../data/actions');

module.exports = {
  job: 'update and query a store with undo',
  record: () => actions(14, 60, { add: 60, toggle: 60, tag: 10, restock: 20, report: 4, rank: 10 }),
  measure: () => actions(15, 100, { add: 10, toggle: 30, tag: 50, restock: 50, report: 14, rank: 2 }),
};
