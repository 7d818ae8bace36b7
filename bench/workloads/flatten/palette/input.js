module.exports = { size: 1000, gamma: 0.37 };
