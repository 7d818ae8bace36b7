// Libraries that ship their source module by module. Each has its job in ./jobs.
module.exports = [
  { name: 'date-fns', entry: 'index.js', job: 'shift, compare and format 100 dates' },
  { name: 'immer', entry: 'src/immer.ts', job: 'update 100 records, one at a time' },
  { name: 'lodash-es', entry: 'lodash.js', job: 'clone, compare, sort and group 100 records' },
  { name: 'mobx', entry: 'src/mobx.ts', job: 'observe 100 records and change each' },
  { name: 'ramda', entry: 'es/index.js', job: 'filter, update, sort and group 100 records' },
  { name: 'three', entry: 'src/Three.Core.js', job: 'move 100 meshes and cast rays at them' },
];
