const input = require('../data/orders');

const walk = {
  name: 'walk',
  title: 'Walk an array',
  input,
  shapes: {
    'by index, `length` read once'(rows) {
      let sum = 0;
      for (let i = 0, length = rows.length; i < length; i++) sum += rows[i].total;
      return sum;
    },
    'by index, `length` read each time'(rows) {
      let sum = 0;
      for (let i = 0; i < rows.length; i++) sum += rows[i].total;
      return sum;
    },
    '`for…of`'(rows) {
      let sum = 0;
      for (const row of rows) sum += row.total;
      return sum;
    },
  },
};

const map = {
  name: 'map',
  title: 'Fill a result of known length',
  input,
  shapes: {
    '`new Array(length)`'(rows) {
      const length = rows.length;
      const result = new Array(length);
      for (let i = 0; i < length; i++) result[i] = rows[i].total;
      return result;
    },
    '`push`'(rows) {
      const result = [];
      for (let i = 0, length = rows.length; i < length; i++) result.push(rows[i].total);
      return result;
    },
    'grown by index'(rows) {
      const result = [];
      for (let i = 0, length = rows.length; i < length; i++) result[i] = rows[i].total;
      return result;
    },
  },
};

const filter = {
  name: 'filter',
  title: 'Fill a result of unknown length',
  input,
  shapes: {
    '`push`'(rows) {
      const result = [];
      for (let i = 0, length = rows.length; i < length; i++) if (rows[i].open) result.push(i);
      return result;
    },
    '`result[result.length]`'(rows) {
      const result = [];
      for (let i = 0, length = rows.length; i < length; i++) if (rows[i].open) result[result.length] = i;
      return result;
    },
    '`result[count++]`'(rows) {
      const result = [];
      for (let i = 0, count = 0, length = rows.length; i < length; i++) if (rows[i].open) result[count++] = i;
      return result;
    },
    'preallocated, then cut'(rows) {
      const length = rows.length;
      const result = new Array(length);
      let count = 0;
      for (let i = 0; i < length; i++) if (rows[i].open) result[count++] = i;
      result.length = count;
      return result;
    },
  },
};

module.exports = [walk, map, filter];
