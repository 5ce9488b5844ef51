import { expect, test } from '@jest/globals';
import { recycle, unfilledArray } from './spare-array.js';

test('a recycled array is given out once, and only at its own length', () => {
  const old = unfilledArray(10);
  recycle(old.subarray(0, 4));
  expect(unfilledArray(4).buffer).not.toBe(old.buffer);
  expect(unfilledArray(10).buffer).toBe(old.buffer);
  expect(unfilledArray(10).buffer).not.toBe(old.buffer);
});
