import { expect, test } from 'vitest';
import { counted } from '../../src-shared/wording';

test.each([
  [0, '0 scans'],
  [1, '1 scan'],
  [999, '999 scans'],
  [1000, '1,000 scans'],
  [12_345_678, '12,345,678 scans'],
])('%d is counted as %s', (count, words) => {
  expect(counted(count, 'scan')).toBe(words);
});
