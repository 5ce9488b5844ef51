import { once } from '#libs/core/memo.js';
import { Random } from '#libs/core/random.js';
import { range } from '#libs/core/statistics.js';
import { columnRange, copy, type Matrix } from '#libs/kernels/matrix.js';
import { recordingFromMatrix } from '#libs/recording/in-memory.js';
import type { Recording, RecordingEvent, TrialColumn } from '#libs/recording/recording.js';
import { meanPower } from '#libs/simulation/background.js';
import { noiseSamples } from '#libs/simulation/noise.js';
import { eegCap } from '#libs/simulation/sensors.js';
import {
  flatIn,
  gaussianSeries,
  oneOverF,
  repeatedAt,
  sineBurst,
} from '#libs/simulation/signals.js';
import { plant } from '#libs/simulation/simulation.js';

const sfreq = 50;
const channels = eegCap(6);
const SECONDS = 64;
const TIMING = { samples: SECONDS * sfreq, sfreq };

/** Noise for one round of every case in a study, in several kinds that are made when first used. */
export class NoiseSet {
  constructor(readonly seed: number) {}

  readonly white = once(() => noiseSamples(channels, TIMING, [0], this.random('white')));

  /** Stationary, with one 1/f spectrum in every direction. */
  readonly pink = once(() => noiseSamples(channels, TIMING, [1], this.random('pink')));

  /** Stationary, with sources of slopes from 1/f^0.5 to 1/f^2. */
  readonly sloped = once(() => noiseSamples(channels, TIMING, [0.5, 1, 2], this.random('sloped')));

  /** 1/f noise, and three sources whose power wanders over tens of seconds. */
  readonly restless = once(() => {
    const random = this.random('restless');
    const sources = range(3).map(() => {
      const envelope = gaussianSeries(flatIn([0, 0.1]), TIMING, random);
      const steady = gaussianSeries(oneOverF(), TIMING, random);
      return steady.map((value, t) => value * Math.exp(0.5 * envelope[t]));
    });
    return this.plus(this.pink(), sources, random);
  });

  random(purpose: string): Random {
    return new Random(this.seed, 'calibration', purpose);
  }

  /** A copy of `x` with these series added, each in a pattern of its own, at the scale of `x`. */
  plus(x: Matrix, series: Float64Array[], random = this.random('patterns')): Matrix {
    const size = Math.sqrt(meanPower(x)) / 2;
    const pattern = (): number[] => range(x.rows).map(() => size * random.normal());
    const result = copy(x);
    plant(
      result,
      series.map((each) => ({ series: each, pattern: pattern() })),
    );
    return result;
  }

  /** Labels in random order, so many of each. */
  labels(counts: Record<string, number> = { A: 20, B: 20 }): string[] {
    const labels = Object.entries(counts).flatMap(([label, count]) =>
      range(count).map(() => label),
    );
    return this.random(JSON.stringify(counts)).shuffle(labels);
  }

  /** Events spread over `seconds`, with jitter, and a second to spare at either end. */
  events(labels = this.labels(), seconds = SECONDS): RecordingEvent[] {
    const random = this.random('onsets');
    const interval = (seconds - 2) / labels.length;
    return labels.map((label, k) => {
      const onset = Math.round((1 + interval * (k + 0.2 * random.uniform())) * sfreq) / sfreq;
      return { onset, duration: 0, label };
    });
  }

  /** A target that keeps its value for several of `count` epochs. */
  slowTarget(count: number): number[] {
    const timing = { samples: 4 * count, sfreq: count / SECONDS };
    return [...gaussianSeries(flatIn([0, 0.1]), timing, this.random('target')).subarray(0, count)];
  }
}

export function continuous(x: Matrix, events: RecordingEvent[] = []): Recording {
  return recordingFromMatrix(x, { sfreq, channels, events });
}

/** Cuts the noise into as many stored epochs as the column has rows. */
export function epoched(x: Matrix, column: TrialColumn): Recording {
  const nEpochs = column.values.length;
  const whole = columnRange(x, 0, nEpochs * Math.floor(x.columns / nEpochs));
  return recordingFromMatrix(whole, { sfreq, channels, nEpochs, trials: [column] });
}

/** Cuts the noise into runs, each with a strong source of its own. */
export function runsOf(set: NoiseSet, count: number): Matrix[] {
  const samples = TIMING.samples / count;
  return range(count).map((run) => {
    const random = set.random(`run ${run}`);
    const own = gaussianSeries(oneOverF(), { samples, sfreq }, random);
    return set.plus(columnRange(set.pink(), run * samples, samples), [own], random);
  });
}

/** One strong cycle after each of the events. */
export function responseTo(events: RecordingEvent[]): Float64Array {
  const starts = events.map(({ onset }) => Math.round(onset * sfreq));
  return repeatedAt(starts, sineBurst(2, 1, sfreq), TIMING.samples).map((value) => 3 * value);
}
