const orders = require('../data/orders');
const { shops } = require('../workloads/loops/dictionaries/input');

const WALKS = {
  '`for…in`, with `hasOwnProperty` only if keys are inherited'(objects) {
    let sum = 0;
    for (let i = 0; i < objects.length; i++) {
      const object = objects[i];
      let inherits = false;
      for (const _ in Object.getPrototypeOf(object)) inherits = true;
      for (const key in object) if (!inherits || Object.prototype.hasOwnProperty.call(object, key)) sum += object[key];
    }
    return sum;
  },
  '`Object.keys`'(objects) {
    let sum = 0;
    for (let i = 0; i < objects.length; i++) {
      const object = objects[i];
      const keys = Object.keys(object);
      for (let k = 0, length = keys.length; k < length; k++) sum += object[keys[k]];
    }
    return sum;
  },
  '`for…in` with `hasOwnProperty`'(objects) {
    let sum = 0;
    for (let i = 0; i < objects.length; i++) {
      const object = objects[i];
      for (const key in object) if (Object.prototype.hasOwnProperty.call(object, key)) sum += object[key];
    }
    return sum;
  },
  'bare `for…in` (inherited keys too)'(objects) {
    let sum = 0;
    for (let i = 0; i < objects.length; i++) {
      const object = objects[i];
      for (const key in object) sum += object[key];
    }
    return sum;
  },
};

const smallObjects = { name: 'small-objects', title: 'Walk objects of about 10 keys', input: shops, shapes: WALKS };

const largeObject = {
  name: 'large-object',
  title: 'Walk an object of 1,000 keys',
  input: [Object.fromEntries(orders.map(({ id, total }) => [`order${id}`, total]))],
  shapes: WALKS,
};

const tally = {
  name: 'tally',
  title: 'Count by key',
  input: orders,
  shapes: {
    '`Object.create(null)`'(rows) {
      const counts = Object.create(null);
      for (let i = 0, length = rows.length; i < length; i++) {
        const key = rows[i].region;
        counts[key] = (counts[key] ?? 0) + 1;
      }
      return counts;
    },
    '`{}` with `hasOwnProperty`'(rows) {
      const counts = {};
      for (let i = 0, length = rows.length; i < length; i++) {
        const key = rows[i].region;
        counts[key] = Object.prototype.hasOwnProperty.call(counts, key) ? counts[key] + 1 : 1;
      }
      return counts;
    },
    'bare `{}` (wrong for `constructor`)'(rows) {
      const counts = {};
      for (let i = 0, length = rows.length; i < length; i++) {
        const key = rows[i].region;
        counts[key] = (counts[key] ?? 0) + 1;
      }
      return counts;
    },
  },
};

module.exports = [smallObjects, largeObject, tally];
