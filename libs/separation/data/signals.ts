import { groupBy, remember } from '#libs/core/memo.js';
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
  scaleInPlace,
  unpack,
  type Matrix,
} from '#libs/kernels/matrix.js';
import type { Scratch } from '#libs/kernels/scratch.js';
import type { EpochLayout } from '#libs/recording/epoch-layout.js';
import { mixed, rowMeans, subtractFromRows } from '#libs/recording/stream-operations.js';
import type { Stream } from '#libs/recording/stream.js';
import {
  MappedCovariances,
  StoredCovariances,
  writeCovariances,
  type Stackable,
} from './covariances.js';
import { fingerprint, wholeTable, type Fill } from './epoch-table.js';
import { EPOCH_CACHE_BYTES, type Centre, type EpochedData } from './epoched-data.js';
import { ResidualCovariances } from './residual-covariances.js';

/** Beyond this many channels, mixing is done on the samples and not on their covariances. */
export const MANY_CHANNELS = 600;

/** Each epoch loses the average of `groups[groupOf[epoch]]`; nothing where that index is -1. */
export interface EvokedRemoval {
  groupOf: readonly number[];
  groups: readonly (readonly number[])[];
}

/**
 * What a stage receives: epoched data, mixed by a matrix. Mixing commutes with filtering and with
 * taking covariances, so every fold, draw and later stage shares the covariances of the channels.
 */
export class Signals {
  private readonly mixedEpochs: Matrix[] = [];
  private readonly averages = new Map<number, Matrix>();
  private readonly meansOfRuns = new Map<number, Float64Array>();
  private readonly bands = new Map<string, Signals>();
  private readonly stored = new Map<string, Stackable>();

  constructor(
    readonly data: EpochedData,
    private readonly map: Matrix | null = null,
    private readonly evoked: EvokedRemoval | null = null,
  ) {}

  get layout(): EpochLayout {
    return this.data.layout;
  }

  get epochCount(): number {
    return this.layout.epochs.length;
  }

  get channels(): number {
    return this.map?.rows ?? this.data.channels;
  }

  /** `weights` is outputs x channels. */
  project(weights: Matrix): Signals {
    if (this.data.channels > MANY_CHANNELS || weights.rows > MANY_CHANNELS) {
      return this.derive((stream) => mixed(stream, weights));
    }
    const map = this.map ? kernels().multiply(weights, this.map) : weights;
    return new Signals(this.data, map, this.evoked);
  }

  /** Passes the continuous samples through any linear change. */
  derive(change: (stream: Stream) => Stream): Signals {
    const { map } = this;
    const data = this.data.derive((stream) => change(map ? mixed(stream, map) : stream));
    return new Signals(data, null, this.evoked);
  }

  /** Passes each channel through the same filter, which `key` names. */
  filtered(key: string, filter: (stream: Stream) => Stream): Signals {
    return remember(
      this.bands,
      key,
      () => new Signals(this.data.filtered(key, filter), this.map, this.evoked),
    );
  }

  withoutEvoked(evoked: EvokedRemoval): Signals {
    return new Signals(this.data, this.map, evoked);
  }

  /** Channels x samples. It may be shared, so callers must not change it. */
  epoch(index: number): Matrix {
    const values = this.mixedEpoch(index);
    const group = this.evoked?.groupOf[index] ?? -1;
    if (group < 0) return values;
    const residual = copy(values);
    addScaled(residual.data, this.groupAverage(group).data, -1);
    return residual;
  }

  /** Epochs x (channels times samples): a span of each of these epochs, times its gain if any. */
  stacked(epochs: readonly number[], span: Span, gains?: readonly number[]): Matrix {
    const fill: Fill = (index, { data: out }) => {
      const values = columnRange(this.epoch(epochs[index]), span.start, span.length);
      // Scaled apart from the table, where another thread may already be reading the same row.
      const scaled = gains ? copy(values) : values;
      if (gains) scaleInPlace(scaled.data, gains[index]);
      out.set(scaled.data);
    };
    const shape = { epochs: epochs.length, pieces: 1, columns: this.channels * span.length };
    const team = this.evoked ? undefined : this.data.team;
    return wholeTable(shape, fill, team?.within(fingerprint([epochs, span, gains], this.map)));
  }

  /** A copy of an epoch, less the mean of its run. */
  centredEpoch(index: number): Matrix {
    return subtractFromRows(copy(this.epoch(index)), this.runMeans(index));
  }

  /** The mean of each channel over the run of an epoch. Removing the evoked response leaves none. */
  runMeans(index: number): Float64Array {
    const { run } = this.layout.epochs[index];
    return remember(this.meansOfRuns, run, () => {
      const means = this.evoked ? undefined : this.data.runMeans().get(run);
      if (!means) return new Float64Array(this.channels);
      return this.map ? kernels().multiply(this.map, matrix(means.length, 1, means)).data : means;
    });
  }

  /** Epochs x channels: the mean of each channel in each of these epochs. */
  epochMeans(epochs: readonly number[]): Matrix {
    if (this.evoked) return fromRows(epochs.map((epoch) => rowMeans(this.epoch(epoch))));
    const means = fromRows(epochs.map((epoch) => this.data.epochMeans(epoch)));
    return this.map ? kernels().multiply(means, this.map, { transposeB: true }) : means;
  }

  /** One matrix for each span of each epoch. */
  covariances(spans: readonly Span[], centre: Centre = 'epoch'): Stackable {
    return remember(this.stored, JSON.stringify([spans, centre]), () => {
      const direct = (): Stackable =>
        new StoredCovariances(this.channels, spans.length, this.epochCount, (epoch, out) =>
          writeCovariances(this.epoch(epoch), spans, centre === 'epoch', out),
        );
      if (this.evoked && centre === 'run') return direct();
      const unmixed = this.data.covariances(spans, centre);
      const whole = this.map ? new MappedCovariances(unmixed, this.map) : unmixed;
      if (!this.evoked) return whole;
      const ofAverage = (group: number, piece: number): Matrix => {
        const packed = new Float64Array(packedLength(this.channels));
        kernels().covariance(this.groupAverage(group), spans[piece], true, packed);
        return unpack(packed);
      };
      return new ResidualCovariances({ whole, direct, groups: this.evoked.groups, ofAverage });
    });
  }

  /** Per epoch, the mean outer product of `change(epoch less its run's mean)`, which `key` names. */
  productsOf(key: string, change: (values: Matrix) => Matrix): Stackable {
    const fill = (epoch: number, out: Matrix): void => {
      const values = change(this.centredEpoch(epoch));
      writeCovariances(values, [{ start: 0, length: values.columns }], false, out);
    };
    const make = (): Stackable => new StoredCovariances(this.channels, 1, this.epochCount, fill);
    return remember(this.stored, key, make);
  }

  /**
   * Mixes the epochs of several views of the same data in one pass, which is far quicker. They are
   * kept in `scratch`, so the views must be done with before it is used again.
   */
  static mixTogether(views: readonly Signals[], epochs: readonly number[], scratch: Scratch): void {
    const waiting = views.flatMap((view) =>
      view.map && view.isSmall() ? { view, map: view.map } : [],
    );
    const groups = [...groupBy(waiting, ({ view }) => view.data)];
    groups.forEach(([data, group], index) => {
      const maps = fromRows(group.flatMap(({ map }) => rowsOf(map)));
      const room = scratch.matrix(
        `mixed ${index}`,
        data.layout.epochs.length,
        maps.rows * data.layout.length,
      );
      data.hold(epochs);
      for (const epoch of epochs) {
        const all = kernels().multiply(maps, data.epoch(epoch), { out: row(room, epoch) });
        let next = 0;
        for (const { view, map } of group) {
          view.mixedEpochs[epoch] = rowRange(all, next, map.rows);
          next += map.rows;
        }
      }
    });
  }

  private isSmall(): boolean {
    return 8 * this.channels * this.layout.length * this.epochCount <= EPOCH_CACHE_BYTES / 16;
  }

  private mixedEpoch(index: number): Matrix {
    if (!this.map) return this.data.epoch(index);
    const values = this.mixedEpochs[index] ?? kernels().multiply(this.map, this.data.epoch(index));
    if (this.isSmall()) this.mixedEpochs[index] = values;
    return values;
  }

  private groupAverage(group: number): Matrix {
    return remember(this.averages, group, () => {
      const members = this.evoked?.groups[group] ?? [];
      // Mixing each epoch first pays only when it leaves few channels to add up.
      const mixLast = this.map && 4 * this.channels > this.data.channels ? this.map : null;
      const average = matrix(mixLast ? this.data.channels : this.channels, this.layout.length);
      for (const epoch of members) {
        const values = mixLast ? this.data.epoch(epoch) : this.mixedEpoch(epoch);
        addScaled(average.data, values.data, 1 / members.length);
      }
      return mixLast ? kernels().multiply(mixLast, average) : average;
    });
  }
}
