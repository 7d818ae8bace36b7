import { grade } from './grades';

test('grades each score', () => {
  expect(grade([99, 60, 85])).toEqual(['100 A', '65 B', '90 A']);
});

test('calls no helper', () => {
  expect(String(grade)).not.toMatch(/letterFor|withBonus|clampTo|TOP_SCORE|\.map\b/);
});
