const fs = require('node:fs');
const { PAGE, page } = require('../../scripts/skip-codes');

test('the page matches the catalogue (run `node scripts/skip-codes.js`)', () => {
  expect(fs.readFileSync(PAGE, 'utf8')).toBe(page());
});
