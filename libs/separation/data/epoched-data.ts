import { groupBy, once, remember } from '#libs/core/memo.js';
import { range } from '#libs/core/statistics.js';
import type { Team } from '#libs/core/team.js';
import type { Span } from '#libs/kernels/kernels.js';
import { addScaled, matrix, type Matrix } from '#libs/kernels/matrix.js';
import { recycle } from '#libs/kernels/spare-array.js';
import type { Epoch, EpochLayout } from '#libs/recording/epoch-layout.js';
import { rowMeans } from '#libs/recording/stream-operations.js';
import type { Stream } from '#libs/recording/stream.js';
import { StoredCovariances, writeCovariances, type Stackable } from './covariances.js';
import { EpochTable, type Fill } from './epoch-table.js';

/** Epochs that are read a second time are kept, if all of them fit in this many bytes. */
export const EPOCH_CACHE_BYTES = 256 * 2 ** 20;

/** A change to each epoch, in place, that treats every channel alike and so commutes with mixing. */
export interface Adjustment {
  apply(values: Matrix, epoch: Epoch): void;
  /** Whether it still means anything once a band filter has removed the offsets. */
  survivesFiltering: boolean;
}

/** Whether a covariance is taken about each piece's own mean or about that of its whole run. */
export type Centre = 'epoch' | 'run';

/** The epochs of some streams, one stream per run, with what has been computed from them. */
export class EpochedData {
  /** Other threads that hold these very epochs. */
  team?: Team;
  private readonly seen = new Set<number>();
  private kept?: EpochTable;
  private readonly means: Float64Array[] = [];
  private readonly derived = new Map<string, EpochedData>();
  private readonly stored = new Map<string, Stackable>();

  constructor(
    readonly streams: readonly Stream[],
    readonly layout: EpochLayout,
    readonly adjustments: readonly Adjustment[] = [],
  ) {}

  get channels(): number {
    return this.streams[0].channels;
  }

  /** Channels x samples. It may be shared, so callers must not change it. */
  epoch(index: number): Matrix {
    return this.keptEpoch(index) ?? this.read(index);
  }

  /** Null the first time that an epoch is wanted, and where they do not fit. */
  private keptEpoch(index: number): Matrix | null {
    const table = this.seen.has(index) || this.kept?.has(index) ? this.table() : null;
    this.seen.add(index);
    return table && matrix(this.channels, this.layout.length, table.rowsOf(index).data);
  }

  /** Reads an epoch for `use`, which must keep no view of it. */
  private glance(index: number, use: (values: Matrix) => void): void {
    const values = this.read(index);
    use(values);
    recycle(values.data);
  }

  /** Says that these epochs will be read several times, so that once is enough if they fit. */
  hold(epochs: readonly number[]): void {
    this.table()?.filled(epochs);
  }

  private table(): EpochTable | null {
    const { epochs, length } = this.layout;
    const columns = this.channels * length;
    if (8 * columns * epochs.length > EPOCH_CACHE_BYTES) return null;
    return (this.kept ??= new EpochTable(
      { epochs: epochs.length, pieces: 1, columns },
      (epoch, out) => this.glance(epoch, ({ data }) => out.data.set(data)),
      { team: this.team?.within('epochs'), spills: false },
    ));
  }

  private read(index: number): Matrix {
    const { epochs, length } = this.layout;
    const values = this.streams[epochs[index].run].read(epochs[index].start, length);
    for (const adjustment of this.adjustments) adjustment.apply(values, epochs[index]);
    return values;
  }

  /** The same epochs of changed streams. */
  derive(change: (stream: Stream) => Stream): EpochedData {
    return new EpochedData(this.streams.map(change), this.layout, this.adjustments);
  }

  /** As `derive` for a band filter; the same `key` gives the same object, with all it has cached. */
  filtered(key: string, filter: (stream: Stream) => Stream): EpochedData {
    return remember(this.derived, key, () => {
      const adjustments = this.adjustments.filter(({ survivesFiltering }) => survivesFiltering);
      const data = new EpochedData(this.streams.map(filter), this.layout, adjustments);
      data.team = this.team?.within(`filtered by ${key}`);
      return data;
    });
  }

  /** The mean of each channel in one epoch. */
  epochMeans(index: number): Float64Array {
    return (this.means[index] ??= rowMeans(this.epoch(index)));
  }

  /** Per run, the mean of each channel over all its epochs. */
  readonly runMeans = once((): Map<number, Float64Array> => {
    const { epochs } = this.layout;
    this.hold(range(epochs.length));
    const means = new Map<number, Float64Array>();
    for (const [run, members] of groupBy(range(epochs.length), (epoch) => epochs[epoch].run)) {
      const total = new Float64Array(this.channels);
      for (const epoch of members) addScaled(total, this.epochMeans(epoch), 1 / members.length);
      means.set(run, total);
    }
    return means;
  });

  covariances(spans: readonly Span[], centre: Centre): Stackable {
    const key = JSON.stringify([spans, centre]);
    return remember(this.stored, key, () => {
      const { epochs } = this.layout;
      const fill: Fill = (epoch, out) => {
        const offsets = centre === 'run' && this.runMeans().get(epochs[epoch].run);
        const write = (values: Matrix): void =>
          writeCovariances(values, spans, offsets || centre === 'epoch', out);
        const kept = this.keptEpoch(epoch);
        if (kept) write(kept);
        else this.glance(epoch, write);
      };
      const team = this.team?.within(`covariances of ${key}`);
      return new StoredCovariances(this.channels, spans.length, epochs.length, fill, team);
    });
  }
}
