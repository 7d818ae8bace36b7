const actions = require('../../data/actions');

module.exports = {
  job: 'run pipelines over records',
  record: () => actions(18, 60, { report: 25, table: 3, products: 8, edit: 10, discount: 15 }),
  measure: () => actions(19, 120, { report: 8, table: 6, products: 3, edit: 30, discount: 4 }),
};
