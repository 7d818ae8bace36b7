const actions = require('../../data/actions');

module.exports = {
  job: 'report on, edit and export records',
  record: () => actions(16, 80, { report: 30, table: 4, products: 12, edit: 20, export: 15 }),
  measure: () => actions(17, 150, { report: 10, table: 8, products: 4, edit: 70, export: 5 }),
};
