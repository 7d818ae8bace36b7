const actions = require('../../data/actions');

module.exports = {
  job: 'mount and update a list screen',
  record: () => actions(28, 30, { add: 20, toggle: 10, filter: 4, sort: 8, theme: 8 }),
  measure: () => actions(29, 60, { add: 4, toggle: 30, filter: 8, sort: 2, theme: 2 }),
};
