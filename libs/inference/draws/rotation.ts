import { kernels } from '#libs/kernels/index.js';
import {
  addScaled,
  diagonalMatrix,
  matrix,
  pack,
  packedLength,
  row,
  scaleInPlace,
  type Matrix,
} from '#libs/kernels/matrix.js';
import { congruent } from '#libs/separation/data/covariances.js';
import type { Decomposition } from '#libs/separation/plan.js';
import { termsOf, type Side } from '#libs/separation/problem.js';
import { randomFor } from '../nulls/null.js';
import { eigenvaluesOf, type Wanted } from './eigenvalues.js';

/** In a long recording, neighbouring epochs turn together, which bounds time and memory. */
export const MOST_UNITS = 500;

/** Units x packed: each unit's weighted share of a side, whitened. */
function unitStack(side: Side, unitSize: number, w: Matrix): Matrix {
  const [{ covariances, weights }] = termsOf(side) ?? [];
  const stack = matrix(Math.ceil(weights.length / unitSize), packedLength(covariances.size));
  for (let unit = 0; unit < stack.rows; unit++) {
    const own = new Float64Array(weights.length);
    own.set(weights.subarray(unit * unitSize, (unit + 1) * unitSize), unit * unitSize);
    pack(covariances.sum(own), row(stack, unit));
  }
  return kernels().congruence(stack, w);
}

/** Refills each run of `size` entries with a permutation and signs, from 32 random bits each. */
function drawSignedPermutations(
  random: Uint32Array,
  size: number,
  orders: Int32Array,
  signs: Int8Array,
): void {
  for (let first = 0; first < orders.length; first += size) {
    for (let axis = 0; axis < size; axis++) {
      // Fisher-Yates from the inside out. The lowest bit, which the place hardly uses, is the sign.
      const bits = random[first + axis];
      const place = first + (((bits >>> 1) * 2 ** -31 * (axis + 1)) | 0);
      orders[first + axis] = orders[place];
      orders[place] = axis;
      signs[first + axis] = 2 * (bits & 1) - 1;
    }
  }
}

/**
 * The rotation null. Where the mean `R` is white and no direction is special, a signed permutation
 * of the axes leaves an epoch's pair of matrices as likely as before.
 */
export function rotationDraws(
  solved: Decomposition['solved'],
  { epochCount, unitSize }: { epochCount: number; unitSize: number },
  seed: number,
  wanted: Wanted,
): (index: number) => number[] {
  const together = Math.max(unitSize, Math.ceil(epochCount / MOST_UNITS));
  const drawers = solved.map(({ problem, solution: { subspace, regularizer, plain } }) => {
    const [signal, reference] = [problem.signal, problem.reference].map((side) =>
      unitStack(side, together, subspace),
    );
    const sums = kernels().signedPermutationSums(signal, reference);
    const orders = new Int32Array(signal.rows * subspace.rows);
    const signs = new Int8Array(orders.length);
    const bits = new Uint32Array(orders.length);
    const target = regularizer && diagonalMatrix(regularizer.target(plain.reference));
    const penalty = target && pack(congruent(subspace, target));
    return (index: number): number[] => {
      drawSignedPermutations(randomFor(seed, index).fill(bits), subspace.rows, orders, signs);
      const [s, r] = sums(orders, signs);
      if (regularizer && penalty) {
        scaleInPlace(r, regularizer.keep);
        addScaled(r, penalty, regularizer.add);
      }
      // With very few units, two axes can coincide in all of them; such a draw counts against us.
      return eigenvaluesOf(s, r, wanted).map((value) =>
        Number.isNaN(value) ? Number.MAX_VALUE : value,
      );
    };
  });
  return (index) => drawers.flatMap((draw) => draw(index));
}
