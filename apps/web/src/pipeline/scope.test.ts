import { expect, test } from '@jest/globals';
import type { DatasetSummary } from '../api/types';
import { unitsOf } from './scope';

test("a copy of an analysis keeps its runs' order", () => {
  const [a, b] = [{ id: 'a' }, { id: 'b' }] as DatasetSummary[];
  expect(unitsOf({ kind: 'single', datasetIds: ['b', 'gone', 'a'] }, [a, b], [])).toEqual([[b, a]]);
});
