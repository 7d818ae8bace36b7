const actions = require('../../data/actions');

module.exports = {
  package: '@reduxjs/toolkit',
  job: 'dispatch actions and select from the state',
  record: () => actions(24, 25, { add: 50, toggle: 60, tag: 15, resize: 15, filter: 30 }),
  measure: () => actions(25, 50, { add: 10, toggle: 25, tag: 50, resize: 50, filter: 10 }),
};
