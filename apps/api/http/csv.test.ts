import { expect, test } from '@jest/globals';
import { csvCell } from './csv.js';

test.each([
  [-0.5, '-0.5'],
  [NaN, ''],
  [null, ''],
  [false, 'false'],
  ['S01', 'S01'],
  ['a,"b"\n', '"a,""b""\n"'],
  ['-1', '-1'],
  ['-1+1', "'-1+1"],
  ['=1+1', "'=1+1"],
  [' @sum', "' @sum"],
  ['-a;b', `"'-a;b"`],
])('the cell %j is written as %j', (value, written) => {
  expect(csvCell(value)).toBe(written);
});
