// These checks need Chromium, so `npm test` leaves them out.
module.exports = {
  testMatch: ['<rootDir>/*.check.js'],
  globalSetup: '<rootDir>/build-once.js',
  transform: {},
  testTimeout: 60_000,
  maxWorkers: 1,
  verbose: true,
};
