module.exports = {
  testMatch: ['<rootDir>/test/**/*.test.js'],
  // The bundles are tested as they ship.
  transform: { '\\.ts$': 'babel-jest' },
  testTimeout: 120_000,
};
