module.exports = {
  testMatch: ['<rootDir>/test/**/*.test.js'],
  // These have their own packages and runner.
  testPathIgnorePatterns: ['/node_modules/', '<rootDir>/test/(bundles|freshness|toolchains)/'],
  // The bundles are tested as they ship.
  transform: { '\\.ts$': 'babel-jest' },
  testTimeout: 120_000,
};
