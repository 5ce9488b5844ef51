import { createHash } from 'node:crypto';
import { range } from '#libs/core/statistics.js';
import type { Team } from '#libs/core/team.js';
import { matrix, type Matrix } from '#libs/kernels/matrix.js';
import { createRowStore, MOST_BYTES_IN_MEMORY, storeIn, type RowStore } from './row-store.js';

/** Writes the rows of one epoch: each number once, and the same one in any thread. */
export type Fill = (epoch: number, out: Matrix) => void;

export interface TableShape {
  epochs: number;
  /** Rows to an epoch. */
  pieces: number;
  columns: number;
}

const [EMPTY, TAKEN, READY] = [0, 1, 2];

/**
 * Some rows for each epoch, computed when they are first needed. A team fills one table between
 * them. Nobody waits: two who compute the same epoch write the same bits, so a thread may be lost.
 */
export class EpochTable {
  private readonly store: RowStore;
  private readonly states: Uint8Array;
  private readonly pieces: number;
  /** How far down a list of epochs this thread begins. */
  private readonly offset: number = 0;

  /** With `spills`, a large table may go to a scratch file. */
  constructor(
    { epochs, pieces, columns }: TableShape,
    private readonly fill: Fill,
    { team, spills }: { team?: Team; spills: boolean },
  ) {
    const rows = epochs * pieces;
    const bytes = 8 * rows * columns;
    const shared = bytes <= MOST_BYTES_IN_MEMORY && team?.region(bytes + epochs);
    this.pieces = pieces;
    if (shared && team) {
      const numbers = new Float64Array(shared.buffer, shared.byteOffset, rows * columns);
      this.store = storeIn(matrix(rows, columns, numbers));
      this.states = shared.subarray(bytes);
      this.offset = team.member / team.size;
    } else {
      this.store = spills ? createRowStore(rows, columns) : storeIn(matrix(rows, columns));
      this.states = new Uint8Array(epochs);
    }
  }

  has(epoch: number): boolean {
    return Atomics.load(this.states, epoch) === READY;
  }

  /** Where the table is in a file, valid only until the next call. */
  rowsOf(epoch: number): Matrix {
    this.compute(epoch);
    return this.store.read(epoch * this.pieces, this.pieces);
  }

  /**
   * The whole table, in which the rows of `epochs` are ready and others may not be. Null, with
   * nothing computed, where it is in a file.
   */
  filled(epochs: readonly number[]): Matrix | null {
    if (!this.store.whole) return null;
    // Each member keeps to a stretch of its own, since a filter computes neighbours together.
    const first = Math.floor(this.offset * epochs.length);
    for (let step = 0; step < epochs.length; step++) {
      const epoch = epochs[(first + step) % epochs.length];
      if (Atomics.compareExchange(this.states, epoch, EMPTY, TAKEN) === EMPTY) this.compute(epoch);
    }
    for (const epoch of epochs) this.compute(epoch);
    return this.store.whole;
  }

  private compute(epoch: number): void {
    if (this.has(epoch)) return;
    this.store.write(epoch * this.pieces, this.pieces, (rows) => this.fill(epoch, rows));
    Atomics.store(this.states, epoch, READY);
  }
}

/** A table in memory with every epoch in it. */
export function wholeTable(shape: TableShape, fill: Fill, team?: Team): Matrix {
  const whole = new EpochTable(shape, fill, { team, spills: false }).filled(range(shape.epochs));
  if (!whole) throw new Error('A table that may not spill is in a file');
  return whole;
}

/** A name for a team's table, from all that its rows depend on: some JSON and a mixing matrix. */
export function fingerprint(description: unknown, w: Matrix | null): string {
  const hash = createHash('sha256').update(JSON.stringify([description, w?.rows]));
  if (w) hash.update(w.data);
  return hash.digest('hex');
}
