import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { Random } from '#libs/core/random.js';
import { dot, range } from '#libs/core/statistics.js';
import { fromRows, matrix, toRows } from '#libs/kernels/matrix.js';
import { analyse, CONTRAST, eigenvalues, relativeError, Scene } from '../../test/support/scene.js';
import { hankelCovariance } from './data/lagged-covariances.js';

function covariance(rows: ArrayLike<number>[]): Matrix {
  const x = new Matrix(rows.map((values) => Array.from(values))).center('row');
  return x.mmul(x.transpose()).div(x.columns - 1);
}

function meanCovariance(scene: Scene, label: string, pieces = [[0, scene.length]]): Matrix {
  const all = range(scene.trials)
    .filter((trial) => label.includes(scene.labels[trial]))
    .flatMap((trial) =>
      pieces.map(([start, end]) =>
        covariance(range(scene.values.rows).map((k) => scene.trial(k, trial).subarray(start, end))),
      ),
    );
  return all.reduce((total, each) => total.add(each)).div(all.length);
}

/** By another route than the solver's: the unsymmetric `R⁻¹S`. */
function plainEigenvalues(s: Matrix, r: Matrix): number[] {
  return new EigenvalueDecomposition(inverse(r).mmul(s)).realEigenvalues.sort((a, b) => b - a);
}

const shrunk = (c: Matrix, share: number) =>
  Matrix.mul(c, 1 - share).add(Matrix.eye(c.rows).mul((share * c.trace()) / c.rows));

const scene = new Scene();
scene.plantRhythm(11, (trial) => (scene.labels[trial] === 'A' ? 1 : 0));
const [s, r] = ['A', 'B'].map((label) => meanCovariance(scene, label));

test("filters solve the problem with unit reference power, and patterns are Sw / w'Sw", () => {
  const result = analyse(scene.epoched(), CONTRAST);
  expect(relativeError(eigenvalues(result), plainEigenvalues(s, r))).toBeLessThan(1e-10);
  for (const { filter, pattern, eigenvalue } of result.stages[0].components) {
    const [sw, rw] = [s, r].map((c) => c.mmul(Matrix.columnVector(filter)).to1DArray());
    expect(dot(filter, rw)).toBeCloseTo(1, 10);
    expect(
      relativeError(
        pattern,
        sw.map((value) => value / eigenvalue),
      ),
    ).toBeLessThan(1e-10);
    expect(Math.max(...pattern)).toBeGreaterThanOrEqual(-Math.min(...pattern));
  }
});

test.each([
  [{ shrinkage: 0.3 }, shrunk(r, 0.3)],
  [{ diagonal: 0.1 }, Matrix.add(r, Matrix.diag(r.diag()).mul(0.1))],
])('regularize %j', (regularize, expected) => {
  const values = eigenvalues(analyse(scene.epoched(), { ...CONTRAST, regularize }));
  expect(relativeError(values, plainEigenvalues(s, expected))).toBeLessThan(1e-10);
});

test('shrinkage does not bring back a dimension that the data lack', () => {
  const centring = Matrix.eye(8).sub(1 / 8);
  const [sc, rc] = [s, r].map((c) => centring.mmul(c).mmul(centring));
  const stage = { ...CONTRAST, regularize: { shrinkage: 0.3 } };
  const values = eigenvalues(analyse(scene.epoched(), stage, { preprocess: { op: 'reference' } }));
  expect(relativeError(values, plainEigenvalues(sc, shrunk(rc, 0.3)).slice(0, 7))).toBeLessThan(
    1e-9,
  );
});

test('shrinkage and per-type patterns treat volts beside tesla as equals', () => {
  const inUnits = (unit: number) => {
    const values = fromRows(
      toRows(scene.values).map((x, k) => x.map((v) => (k < 4 ? v : v * unit))),
    );
    const { channels, ...rest } = Object.assign(new Scene(), scene, { values }).epoched();
    const typed = channels.map((each, k) => ({
      ...each,
      type: k < 4 ? ('eeg' as const) : ('mag' as const),
    }));
    return analyse(
      { ...rest, channels: typed },
      { ...CONTRAST, regularize: { shrinkage: 0.1 }, patterns: 'per-type' },
    );
  };
  expect(relativeError(eigenvalues(inUnits(1e-8)), eigenvalues(inUnits(1)))).toBeLessThan(1e-9);
  const [{ filter, pattern }] = inUnits(1).stages[0].components;
  const own = s
    .subMatrix(0, 3, 0, 3)
    .mmul(Matrix.columnVector(filter.slice(0, 4)))
    .to1DArray();
  expect(
    relativeError(
      pattern.slice(0, 4),
      own.map((v) => (v * pattern[0]) / own[0]),
    ),
  ).toBeLessThan(1e-10);
});

test('csp regularises both conditions', () => {
  const stage = { method: 'csp', conditions: ['A', 'B'], regularize: { shrinkage: 0.2 } };
  const expected = plainEigenvalues(shrunk(s, 0.2), shrunk(s, 0.2).add(shrunk(r, 0.2)));
  expect(relativeError(eigenvalues(analyse(scene.epoched(), stage)), expected)).toBeLessThan(1e-10);
});

test('a longer window is cut into pieces as long as the shorter, the last overlapping', () => {
  const stage = {
    method: 'ged',
    signal: { window: [0.25, 0.875] },
    reference: { window: [0, 0.25] },
  };
  const pieces = [
    [32, 64],
    [64, 96],
    [80, 112],
  ];
  const expected = plainEigenvalues(
    meanCovariance(scene, 'AB', pieces),
    meanCovariance(scene, 'AB', [[0, 32]]),
  );
  expect(relativeError(eigenvalues(analyse(scene.epoched(), stage)), expected)).toBeLessThan(1e-10);
});

test('the lagged covariance is that of the Hankel matrix', () => {
  const sizes = [
    fc.integer({ min: 2, max: 20 }),
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 1, max: 4 }),
  ] as const;
  const property = fc.property(...sizes, (delays, extra, count) => {
    const length = delays + extra;
    const x = matrix(count, length, new Random(delays, extra).normals(count * length));
    const expected = toRows(x)
      .map((series) => covariance(range(delays).map((lag) => series.slice(lag, lag + extra + 1))))
      .reduce((total, each) => total.add(each));
    expect(relativeError(hankelCovariance(x, delays).data, expected.to1DArray())).toBeLessThan(
      1e-10,
    );
  });
  fc.assert(property, { seed: 1 });
});
