// A product with a single row reads the other factor once, so panels would only cost time.
import { addScaled, at, dot, get, set } from './vector';

/** `out += weights B`, where `B` is `rows` x `columns`. */
export function addWeightedRows(
  weights: usize,
  b: usize,
  rows: usize,
  columns: usize,
  out: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    addScaled(out, at(b, row * columns), get(weights, row), columns);
  }
}

/** `out += x B'`. */
export function addRowProducts(x: usize, b: usize, rows: usize, columns: usize, out: usize): void {
  for (let row: usize = 0; row < rows; row++) {
    set(out, row, get(out, row) + dot(x, at(b, row * columns), columns));
  }
}
