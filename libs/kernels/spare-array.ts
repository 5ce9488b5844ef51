// Epochs are read one after another, and most are done with at once. Reading each into the memory
// of the last keeps it in cache, and spares the page faults and collections of a new array.

const MOST_SPARE_BYTES = 32 * 2 ** 20;

let spare: ArrayBuffer | null = null;

/** An array that the caller owns, holding anything. */
export function unfilledArray(length: number): Float64Array {
  const bytes = length * Float64Array.BYTES_PER_ELEMENT;
  const buffer = spare?.byteLength === bytes ? spare : Buffer.allocUnsafeSlow(bytes).buffer;
  if (buffer === spare) spare = null;
  return new Float64Array(buffer);
}

/** Gives up an array, and all of the memory that it is a view of, to a later `unfilledArray`. */
export function recycle({ buffer }: Float64Array): void {
  if (buffer.byteLength <= MOST_SPARE_BYTES) spare = buffer as ArrayBuffer;
}
