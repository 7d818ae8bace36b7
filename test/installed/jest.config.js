// These checks install from the registry and take minutes, so `npm test` leaves them out.
module.exports = {
  testMatch: ['<rootDir>/**/*.check.js'],
  globalSetup: '<rootDir>/pack-once.js',
  transform: {},
  testTimeout: 600_000,
  verbose: true,
};
