const TWO_TO_32 = 2 ** 32;

/** MurmurHash3's finaliser: every input bit reaches every output bit. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function rotateLeft(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

/**
 * Seeded random numbers (xoshiro128**). The stream depends on the keys alone, so
 * `new Random(seed, 'draw', k)` gives draw k on any thread, in any order. Stored results are
 * reproduced through this stream: it must never change.
 */
export class Random {
  private readonly state = Int32Array.of(0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344);

  constructor(...keys: (number | string)[]) {
    const { state } = this;
    for (const character of keys.join('/')) {
      let carry = character.charCodeAt(0) ^ state[3];
      for (let word = 0; word < 4; word++) {
        state[word] = scramble((state[word] + carry + 0x9e3779b9) | 0);
        carry = state[word];
      }
    }
  }

  /** 32 random bits, unsigned. */
  bits(): number {
    const { state } = this;
    const result = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return result >>> 0;
  }

  /** The next values of `bits`, for hot loops: the state stays in local variables meanwhile. */
  fill(values: Uint32Array): Uint32Array {
    let [first, second, third, fourth] = this.state;
    for (let index = 0; index < values.length; index++) {
      values[index] = Math.imul(rotateLeft(Math.imul(second, 5), 7), 9);
      const shifted = second << 9;
      third ^= first;
      fourth ^= second;
      second ^= third;
      first ^= fourth;
      third ^= shifted;
      fourth = rotateLeft(fourth, 11);
    }
    this.state.set([first, second, third, fourth]);
    return values;
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return (this.bits() + 0.5) / TWO_TO_32;
  }

  /** A whole number from 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  sign(): 1 | -1 {
    return this.bits() & 1 ? 1 : -1;
  }

  /** Standard normal (Box-Muller). */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  normals(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++) values[index] = this.normal();
    return values;
  }

  /** Fisher-Yates, in place. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(items: Items): Items {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const held = items[last];
      items[last] = items[other];
      items[other] = held;
    }
    return items;
  }
}
