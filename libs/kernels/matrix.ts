/** A dense matrix, stored row after row. Time series are channels x samples. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** Wraps `data` without copying it; zeros by default. */
export function matrix(
  rows: number,
  columns: number,
  data: Float64Array = new Float64Array(rows * columns),
): Matrix {
  return { rows, columns, data };
}

/** A view of one row. */
export function row({ columns, data }: Matrix, index: number): Float64Array {
  return data.subarray(index * columns, (index + 1) * columns);
}

/** A view of `count` consecutive rows. */
export function rowRange({ columns, data }: Matrix, first: number, count: number): Matrix {
  return matrix(count, columns, data.subarray(first * columns, (first + count) * columns));
}

/** A view of every row. */
export function rowsOf(source: Matrix): Float64Array[] {
  return Array.from({ length: source.rows }, (_, index) => row(source, index));
}

export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const result = matrix(rows.length, rows.length > 0 ? rows[0].length : 0);
  rows.forEach((values, index) => result.data.set(values, index * result.columns));
  return result;
}

export function toRows(source: Matrix): number[][] {
  return rowsOf(source).map((values) => Array.from(values));
}

/** A copy of `count` consecutive columns, or the matrix itself when that is all of them. */
export function columnRange(source: Matrix, first: number, count: number): Matrix {
  if (first === 0 && count === source.columns) return source;
  return fromRows(rowsOf(source).map((values) => values.subarray(first, first + count)));
}

export function copy({ rows, columns, data }: Matrix): Matrix {
  return matrix(rows, columns, data.slice());
}

export function transpose({ rows, columns, data }: Matrix): Matrix {
  const result = matrix(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.data[j * rows + i] = data[i * columns + j];
  }
  return result;
}

export function diagonalMatrix(entries: ArrayLike<number>): Matrix {
  const size = entries.length;
  const result = matrix(size, size);
  for (let i = 0; i < size; i++) result.data[i * size + i] = entries[i];
  return result;
}

export function identity(size: number): Matrix {
  return diagonalMatrix(new Float64Array(size).fill(1));
}

export function diagonalOf({ rows, data }: Matrix): Float64Array {
  return new Float64Array(rows).map((_, i) => data[i * rows + i]);
}

/** `target += factor * values`. */
export function addScaled(target: Float64Array, values: Float64Array, factor: number): void {
  // V8 does not unroll loops, and four at a time takes half as long.
  let index = 0;
  for (const end = target.length - 3; index < end; index += 4) {
    target[index] += factor * values[index];
    target[index + 1] += factor * values[index + 1];
    target[index + 2] += factor * values[index + 2];
    target[index + 3] += factor * values[index + 3];
  }
  for (; index < target.length; index++) target[index] += factor * values[index];
}

export function scaleInPlace(values: Float64Array, factor: number): void {
  for (let index = 0; index < values.length; index++) values[index] *= factor;
}

/** A packed symmetric matrix is its lower triangle, row after row: (i, j) at `i(i+1)/2 + j`. */
export function packedLength(size: number): number {
  return (size * (size + 1)) / 2;
}

/** The side of the symmetric matrix that packs into `length` numbers. */
export function unpackedSize(length: number): number {
  return Math.round((Math.sqrt(8 * length + 1) - 1) / 2);
}

export function pack(
  { rows, data }: Matrix,
  packed: Float64Array = new Float64Array(packedLength(rows)),
): Float64Array {
  for (let i = 0; i < rows; i++) {
    packed.set(data.subarray(i * rows, i * rows + i + 1), packedLength(i));
  }
  return packed;
}

export function unpack(packed: Float64Array): Matrix {
  const size = unpackedSize(packed.length);
  const data = new Float64Array(size * size);
  let next = 0;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      data[i * size + j] = packed[next];
      data[j * size + i] = packed[next++];
    }
  }
  return matrix(size, size, data);
}
