module.exports = { size: 14, limit: 30 };
