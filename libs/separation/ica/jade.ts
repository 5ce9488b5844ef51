import { InputError } from '#libs/core/errors.js';
import { range } from '#libs/core/statistics.js';
import { kernels } from '#libs/kernels/index.js';
import {
  addScaled,
  columnRange,
  fromRows,
  matrix,
  packedLength,
  row,
  rowsOf,
  type Matrix,
} from '#libs/kernels/matrix.js';
import { jointDiagonalise } from './joint-diagonalise.js';
import type { Unmixing } from './unmixing.js';

/** The cumulants take memory as the fourth power of the dimensions, and time as the sixth. */
export const JADE_MAX_DIMENSIONS = 72;

const BLOCK_SAMPLES = 2048;

/** One entry of a packed matrix. The weights make the entries an orthonormal basis. */
interface Pair {
  i: number;
  j: number;
  weight: number;
}

function pairsOf(size: number): Pair[] {
  return range(size).flatMap((i) =>
    range(i + 1).map((j) => ({ i, j, weight: i === j ? 1 : Math.SQRT2 })),
  );
}

function pairProducts(x: Matrix, pairs: Pair[], buffer: Float64Array): Matrix {
  const signals = rowsOf(x);
  const products = matrix(pairs.length, x.columns, buffer.subarray(0, pairs.length * x.columns));
  pairs.forEach(({ i, j, weight }, index) => {
    const [first, second, target] = [signals[i], signals[j], row(products, index)];
    for (let t = 0; t < target.length; t++) target[t] = weight * first[t] * second[t];
  });
  return products;
}

/** The fourth-order cumulants of white data, as a linear map of symmetric matrices. */
function cumulants(x: Matrix, pairs: Pair[]): Matrix {
  const count = pairs.length;
  const result = matrix(count, count);
  const buffer = new Float64Array(count * Math.min(BLOCK_SAMPLES, x.columns));
  for (let start = 0; start < x.columns; start += BLOCK_SAMPLES) {
    const block = columnRange(x, start, Math.min(BLOCK_SAMPLES, x.columns - start));
    addScaled(result.data, kernels().gram(pairProducts(block, pairs, buffer)).data, 1 / x.columns);
  }
  // A Gaussian's moments map M to tr(M) I + 2 M.
  const diagonal = range(x.rows).map((i) => packedLength(i + 1) - 1);
  for (const a of diagonal) for (const b of diagonal) result.data[a * count + b] -= 1;
  for (let a = 0; a < count; a++) result.data[a * count + a] -= 2;
  return result;
}

/**
 * JADE (Cardoso and Souloumiac 1993): diagonalises together the leading eigenmatrices of the
 * fourth-order cumulants, one for each dimension. `x` is centred, whitened, dimensions x samples.
 */
export function jade(x: Matrix): Unmixing {
  if (x.rows > JADE_MAX_DIMENSIONS) {
    throw new InputError(
      'too-large',
      `JADE separates at most ${JADE_MAX_DIMENSIONS} dimensions, and these data have ${x.rows}. ` +
        'Set `rank`, put a pca stage first, or use sobi or fastica.',
    );
  }
  const pairs = pairsOf(x.rows);
  const { values, vectors } = kernels().eigen(cumulants(x, pairs));
  const eigenmatrices = range(pairs.length)
    .sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]))
    .slice(0, x.rows)
    .map((k) => row(vectors, k).map((entry, at) => (values[k] * entry) / pairs[at].weight));
  return jointDiagonalise(fromRows(eigenmatrices), x.columns);
}
