module.exports = require('../../../data/orders');
