// Products and solves with packed lower triangles, several rows at a time to share the loads.
import {
  addProduct,
  addScaled,
  at,
  dot,
  firstLanes,
  get,
  packedRow,
  secondLanes,
  set,
  total,
} from './vector';

/** What four rows, from an even `row`, add to `y = S x`. */
function addFourRows(s: usize, row: usize, x: usize, y: usize): void {
  const row0 = packedRow(s, row);
  const row1 = packedRow(s, row + 1);
  const row2 = packedRow(s, row + 2);
  const row3 = packedRow(s, row + 3);
  const own0 = v128.load64_splat(at(x, row));
  const own1 = v128.load64_splat(at(x, row), 8);
  const own2 = v128.load64_splat(at(x, row), 16);
  const own3 = v128.load64_splat(at(x, row), 24);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let offset: usize = 0; offset < row << 3; offset += 16) {
    const input = v128.load(x + offset);
    let output = v128.load(y + offset);
    let entries = v128.load(row0 + offset);
    sum0 = addProduct(sum0, entries, input);
    output = addProduct(output, entries, own0);
    entries = v128.load(row1 + offset);
    sum1 = addProduct(sum1, entries, input);
    output = addProduct(output, entries, own1);
    entries = v128.load(row2 + offset);
    sum2 = addProduct(sum2, entries, input);
    output = addProduct(output, entries, own2);
    entries = v128.load(row3 + offset);
    sum3 = addProduct(sum3, entries, input);
    v128.store(y + offset, addProduct(output, entries, own3));
  }
  // The block on the diagonal, by its four columns: the upper two rows, then the lower two.
  const start = row << 3;
  const left1 = v128.load(row1 + start);
  const left2 = v128.load(row2 + start);
  const left3 = v128.load(row3 + start);
  const right3 = v128.load(row3 + start, 16);
  let upper = f64x2.add(firstLanes(sum0, sum1), secondLanes(sum0, sum1));
  upper = addProduct(upper, firstLanes(v128.load64_splat(row0 + start), left1), own0);
  upper = addProduct(addProduct(addProduct(upper, left1, own1), left2, own2), left3, own3);
  let lower = f64x2.add(firstLanes(sum2, sum3), secondLanes(sum2, sum3));
  lower = addProduct(lower, firstLanes(left2, left3), own0);
  lower = addProduct(lower, secondLanes(left2, left3), own1);
  lower = addProduct(lower, firstLanes(v128.load64_splat(row2 + start, 16), right3), own2);
  v128.store(y + start, upper);
  v128.store(y + start, addProduct(lower, right3, own3), 16);
}

/** `y = S x`. */
export function multiplySymmetric(s: usize, size: usize, x: usize, y: usize): void {
  let row: usize = 0;
  for (; row + 4 <= size; row += 4) addFourRows(s, row, x, y);
  for (; row < size; row++) {
    addScaled(y, packedRow(s, row), get(x, row), row);
    set(y, row, dot(packedRow(s, row), x, row + 1));
  }
}

function solveFourRows(l: usize, row: usize, x: usize): void {
  const row0 = packedRow(l, row);
  const row1 = packedRow(l, row + 1);
  const row2 = packedRow(l, row + 2);
  const row3 = packedRow(l, row + 3);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let offset: usize = 0; offset < row << 3; offset += 32) {
    const near = v128.load(x + offset);
    const far = v128.load(x + offset, 16);
    sum0 = f64x2.add(sum0, twoProducts(row0 + offset, near, far));
    sum1 = f64x2.add(sum1, twoProducts(row1 + offset, near, far));
    sum2 = f64x2.add(sum2, twoProducts(row2 + offset, near, far));
    sum3 = f64x2.add(sum3, twoProducts(row3 + offset, near, far));
  }
  // The reciprocals do not depend on `x`, so the processor need not wait for them.
  const solved0 = (get(x, row) - total(sum0)) * (1 / get(row0, row));
  const known1 = total(sum1) + get(row1, row) * solved0;
  const solved1 = (get(x, row + 1) - known1) * (1 / get(row1, row + 1));
  const known2 = total(sum2) + get(row2, row) * solved0 + get(row2, row + 1) * solved1;
  const solved2 = (get(x, row + 2) - known2) * (1 / get(row2, row + 2));
  const known3 = total(sum3) + get(row3, row) * solved0 + get(row3, row + 1) * solved1;
  const rest3 = get(x, row + 3) - known3 - get(row3, row + 2) * solved2;
  set(x, row, solved0);
  set(x, row + 1, solved1);
  set(x, row + 2, solved2);
  set(x, row + 3, rest3 * (1 / get(row3, row + 3)));
}

function twoProducts(entries: usize, near: v128, far: v128): v128 {
  return addProduct(f64x2.mul(v128.load(entries), near), v128.load(entries, 16), far);
}

/** `x = L⁻¹ x`. */
export function solveLower(l: usize, size: usize, x: usize): void {
  let row: usize = 0;
  for (; row + 4 <= size; row += 4) solveFourRows(l, row, x);
  for (; row < size; row++) {
    const entries = packedRow(l, row);
    set(x, row, (get(x, row) - dot(entries, x, row)) / get(entries, row));
  }
}

/** Solves four entries of `L'⁻¹ x`, from `row` on, and takes them out of all the entries before. */
function eliminateFourRows(l: usize, row: usize, x: usize): void {
  const row0 = packedRow(l, row);
  const row1 = packedRow(l, row + 1);
  const row2 = packedRow(l, row + 2);
  const row3 = packedRow(l, row + 3);
  const entry3 = get(x, row + 3) * (1 / get(row3, row + 3));
  const entry2 = (get(x, row + 2) - get(row3, row + 2) * entry3) * (1 / get(row2, row + 2));
  const known1 = get(row3, row + 1) * entry3 + get(row2, row + 1) * entry2;
  const entry1 = (get(x, row + 1) - known1) * (1 / get(row1, row + 1));
  const known0 = get(row3, row) * entry3 + get(row2, row) * entry2 + get(row1, row) * entry1;
  const entry0 = (get(x, row) - known0) * (1 / get(row0, row));
  const solved0 = f64x2.splat(entry0);
  const solved1 = f64x2.splat(entry1);
  const solved2 = f64x2.splat(entry2);
  const solved3 = f64x2.splat(entry3);
  v128.store(at(x, row), firstLanes(solved0, solved1));
  v128.store(at(x, row), firstLanes(solved2, solved3), 16);
  // Downwards, as the rows go, so that the prefetcher sees one direction.
  for (let offset = row << 3; offset > 0;) {
    offset -= 16;
    let sum = f64x2.mul(v128.load(row0 + offset), solved0);
    sum = addProduct(sum, v128.load(row1 + offset), solved1);
    sum = addProduct(sum, v128.load(row2 + offset), solved2);
    sum = addProduct(sum, v128.load(row3 + offset), solved3);
    v128.store(x + offset, f64x2.sub(v128.load(x + offset), sum));
  }
}

/** `x = L'⁻¹ x`. */
export function solveUpper(l: usize, size: usize, x: usize): void {
  let row = size;
  while (row % 4 !== 0) {
    const entries = packedRow(l, --row);
    set(x, row, get(x, row) / get(entries, row));
    addScaled(x, entries, -get(x, row), row);
  }
  for (; row > 0; row -= 4) eliminateFourRows(l, row - 4, x);
}
