const actions = require('../../data/actions');

module.exports = {
  job: 'keep a screen in step with a store',
  record: () => actions(22, 25, { add: 25, toggle: 30, tag: 10, resize: 10, filter: 15 }),
  measure: () => actions(23, 50, { add: 4, toggle: 12, tag: 50, resize: 40, filter: 4 }),
};
