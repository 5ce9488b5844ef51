import { type Matrix, matrix, row, rowsOf } from '../matrix.js';
import { BYTES, type Workspace } from './workspace.js';

/** The room after each row that assembly/rotation.ts needs. */
const RUN = 12;
/** Rows are taken in groups of about this many samples, which every draw then finds in cache. */
const SAMPLES_IN_CACHE = 3200;
const SMALLEST_GROUP = 6;

export function rotatedSums(
  space: Workspace,
  epochs: readonly Matrix[],
  lags: Int32Array,
  out: Matrix,
): Matrix[] {
  const { rows: channels, columns: length } = epochs[0];
  const draws = lags.length / epochs.length;
  const stride = length + RUN;
  const group = Math.max(SMALLEST_GROUP, Math.floor(SAMPLES_IN_CACHE / stride));
  const [rows, sums, lagsAt] = space.layOut(group * stride, draws * stride, lags.length / 2);
  const totals = space.view(sums, draws * stride);
  new Int32Array(totals.buffer, lagsAt, lags.length).set(lags);
  const results = rowsOf(out).map((sum) => matrix(channels, length, sum));
  for (let channel = 0; channel < channels; channel++) {
    totals.fill(0);
    for (let first = 0; first < epochs.length; first += group) {
      const count = Math.min(group, epochs.length - first);
      for (let index = 0; index < count; index++) {
        space.write(rows + index * stride * BYTES, row(epochs[first + index], channel));
      }
      const firstLag = lagsAt + first * Int32Array.BYTES_PER_ELEMENT;
      space.routines.addRotatedRows(rows, count, length, firstLag, epochs.length, draws, sums);
    }
    results.forEach(({ data }, draw) => {
      data.set(totals.subarray(draw * stride, draw * stride + length), channel * length);
    });
  }
  return results;
}
