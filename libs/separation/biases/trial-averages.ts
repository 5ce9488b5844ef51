import { once } from '#libs/core/memo.js';
import { mean, range } from '#libs/core/statistics.js';
import { kernels } from '#libs/kernels/index.js';
import type { Span } from '#libs/kernels/kernels.js';
import {
  addScaled,
  columnRange,
  copy,
  fromRows,
  matrix,
  packedLength,
  row,
  rowRange,
  rowsOf,
  type Matrix,
} from '#libs/kernels/matrix.js';
import { Scratch } from '#libs/kernels/scratch.js';
import type { Design } from '../data/design.js';
import type { Signals } from '../data/signals.js';

/** Draws hold the trials in memory if they fit in this, and otherwise read them each time. */
export const MOST_TRIAL_BYTES = 2 ** 30;

/** Fewer draws are summed at once where their averages would pass this. */
export const MOST_AVERAGE_BYTES = 64 * 2 ** 20;

/** A bias filter that takes weighted averages over trials. */
export interface Averaging {
  /** The epochs that enter. No draw changes them. */
  epochs: readonly number[];
  /** Averages x epochs. */
  weights: Matrix;
  /** The fewest epochs in any of the conditions involved. */
  fewest: number;
}

export type AveragingOf = (design: Design) => Averaging;

/** A span of an epoch after a `trial-shift` draw has rotated the whole epoch by `lag`. */
function rotatedSpan(values: Matrix, span: Span, lag: number): Matrix {
  const start = (span.start + Math.floor(lag * values.columns)) % values.columns;
  if (start + span.length <= values.columns) return columnRange(values, start, span.length);
  const result = matrix(values.rows, span.length);
  rowsOf(values).forEach((channel, index) => {
    const head = channel.subarray(start);
    row(result, index).set(head);
    row(result, index).set(channel.subarray(0, span.length - head.length), head.length);
  });
  return result;
}

/** Averages x epochs: the weights with a draw's signs. */
function signedWeights({ epochs, weights }: Averaging, { signs }: Design): Matrix {
  if (!signs) return weights;
  const signed = copy(weights);
  for (const own of rowsOf(signed)) epochs.forEach((epoch, index) => (own[index] *= signs[epoch]));
  return signed;
}

/** Epochs x channels: the mean of each epoch's run, and how far the epoch's own lies from that. */
interface Means {
  ofRuns: Matrix;
  deviations: Matrix;
}

function meansOf(signals: Signals, epochs: readonly number[]): Means {
  const ofRuns = fromRows(epochs.map((epoch) => signals.runMeans(epoch)));
  const deviations = signals.epochMeans(epochs);
  addScaled(deviations.data, ofRuns.data, -1);
  return { ofRuns, deviations };
}

/**
 * Averages x channels: what each average loses. Beyond each run's mean, that is the overall mean of
 * the epochs in use, signs and all: otherwise slow drift would look evoked within a fold, and a
 * draw would keep an offset that the data have lost.
 */
function offsetsOf({ ofRuns, deviations }: Means, averaging: Averaging, design: Design): Matrix {
  const shares = copy(averaging.weights);
  for (const own of rowsOf(shares)) own.fill(mean(own));
  const { data: out } = kernels().multiply(signedWeights(averaging, design), ofRuns);
  const signedShares = signedWeights({ ...averaging, weights: shares }, design);
  return kernels().multiply(signedShares, deviations, { out, accumulate: true });
}

/** Each average as channels x samples, with what is still to be taken off each of its channels. */
interface Averages {
  averages: readonly Matrix[];
  offsets: Matrix;
}

/** The sum of the averages' covariances, packed. */
export function summedCovariance({ averages, offsets }: Averages): Float64Array {
  const [total, ...rest] = averages.map((average, k) => {
    const packed = new Float64Array(packedLength(average.rows));
    kernels().covariance(average, { start: 0, length: average.columns }, row(offsets, k), packed);
    return packed;
  });
  for (const part of rest) addScaled(total, part, 1);
  return total;
}

export function trialAverages(
  signals: Signals,
  design: Design,
  averaging: Averaging,
  span: Span,
): Averages {
  const { epochs } = averaging;
  if (epochs.length === 0)
    return {
      averages: [matrix(signals.channels, span.length)],
      offsets: matrix(1, signals.channels),
    };
  signals.data.hold(epochs);
  const signed = rowsOf(signedWeights(averaging, design));
  const averages = signed.map(() => matrix(signals.channels, span.length));
  epochs.forEach((epoch, index) => {
    const part = rotatedSpan(signals.epoch(epoch), span, design.lags?.[epoch] ?? 0);
    averages.forEach((average, k) => {
      if (signed[k][index] !== 0) addScaled(average.data, part.data, signed[k][index]);
    });
  });
  return { averages, offsets: offsetsOf(meansOf(signals, epochs), averaging, design) };
}

/** Each design's averages, as channels x samples, before their offsets are taken off. */
type Summer = (designs: readonly Design[]) => Matrix[][];

/** With the trials as the rows of one matrix, draws that only change weights are one product. */
function reweightedSums(
  signals: Signals,
  observed: Design,
  averagingOf: AveragingOf,
  span: Span,
): Summer {
  const { epochs } = averagingOf(observed);
  const trials = signals.stacked(epochs, span);
  const scratch = new Scratch();
  return (designs) => {
    const signed = designs.map((design) => signedWeights(averagingOf(design), design));
    const weights = fromRows(signed.flatMap(rowsOf));
    const { data: out } = scratch.matrix('sums', weights.rows, trials.columns);
    const sums = kernels().multiply(weights, trials, { out });
    return signed.map(({ rows }, draw) =>
      rowsOf(rowRange(sums, draw * rows, rows)).map((sum) =>
        matrix(signals.channels, span.length, sum),
      ),
    );
  };
}

/** Rotating the trials leaves their weights as they are. */
function rotatedSums(signals: Signals, { epochs, weights }: Averaging, span: Span): Summer {
  const { length } = signals.layout;
  const averages = rowsOf(weights).map((own) => {
    const members = epochs.filter((_, index) => own[index] !== 0);
    const gains = [...own].filter((weight) => weight !== 0);
    const stack = signals.stacked(members, { start: 0, length }, gains);
    return { members, weighted: rowsOf(stack).map((all) => matrix(signals.channels, length, all)) };
  });
  const scratch = new Scratch();
  return (designs) => {
    const byAverage = averages.map(({ members, weighted }, average) => {
      const lags = new Int32Array(designs.length * members.length);
      designs.forEach((design, draw) => {
        const own = members.map((epoch) => Math.floor((design.lags?.[epoch] ?? 0) * length));
        lags.set(own, draw * members.length);
      });
      const room = scratch.matrix(`sums ${average}`, designs.length, signals.channels * length);
      return kernels().rotatedSums(weighted, lags, room.data);
    });
    return designs.map((_, draw) =>
      byAverage.map((sums) => columnRange(sums[draw], span.start, span.length)),
    );
  };
}

/** Gives `summedCovariance` for a block of draws. Null if the trials are too large to hold. */
export function averageDrawer(
  signals: Signals,
  observed: Design,
  averagingOf: AveragingOf,
  span: Span,
): ((designs: readonly Design[]) => Float64Array[]) | null {
  const averaging = averagingOf(observed);
  const trialBytes = 8 * signals.channels * signals.layout.length;
  if (averaging.epochs.length * trialBytes > MOST_TRIAL_BYTES) return null;
  const step = Math.ceil(MOST_AVERAGE_BYTES / (averaging.weights.rows * trialBytes));
  const means = meansOf(signals, averaging.epochs);
  const reweighted = once(() => reweightedSums(signals, observed, averagingOf, span));
  const rotated = once(() => rotatedSums(signals, averaging, span));

  function drawSome(designs: readonly Design[]): Float64Array[] {
    const sumsOf = designs[0].lags ? rotated() : reweighted();
    return sumsOf(designs).map((averages, draw) =>
      summedCovariance({
        averages,
        offsets: offsetsOf(means, averagingOf(designs[draw]), designs[draw]),
      }),
    );
  }

  return (designs) =>
    range(Math.ceil(designs.length / step)).flatMap((part) =>
      drawSome(designs.slice(part * step, (part + 1) * step)),
    );
}
