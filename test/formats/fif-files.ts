import { block, interleaved, NAMES, pack, PATIENT, ROWS, stretch } from './planted.js';

const tag = (kind: number, type: number, data: Buffer) =>
  Buffer.concat([pack('>i4', kind, type, data.length, 0), data]);
const integers = (kind: number, ...values: number[]) => tag(kind, 3, pack('>i4', values));
const floats = (kind: number, ...values: number[]) => tag(kind, 4, pack('>f4', values));
const text = (kind: number, value: string) => tag(kind, 10, Buffer.from(value));

export const nest = (kind: number, ...parts: Buffer[]) =>
  Buffer.concat([integers(104, kind), ...parts, integers(105, kind)]);

/** Cz is bad. Range times calibration is a microvolt, and calibration alone is two. */
function file(...parts: Buffer[]): Buffer {
  const channels = NAMES.map((name, index) =>
    block(96, {
      0: pack('>i4', index + 1, index + 1, index === 2 ? 202 : 2),
      12: pack('>f4', 0.5, 2e-6),
      24: pack('>f4', 0, 0.0625 * (1 - index), 0.0625),
      72: pack('>i4', 107),
      80: name,
    }),
  );
  const info = nest(
    101,
    floats(201, 100),
    ...channels.map((channel) => tag(203, 30, channel)),
    nest(106, text(403, PATIENT)),
    nest(359, text(3507, 'Cz')),
  );
  return Buffer.concat([tag(100, 31, Buffer.alloc(20)), nest(100, info, ...parts)]);
}

export const fifBuffer = (start: number, count: number) =>
  tag(300, 16, pack('>i2', interleaved(stretch(ROWS, start, count))));
export const fifSkip = (buffers: number) => integers(301, buffers);
export const fifNext = (name: string) => nest(118, integers(115, 2), text(118, name));

/** Starts 10 s into the acquisition, with annotations 0.05 s and 0.25 s later. */
export function fifRaw(
  buffers = [fifBuffer(0, 30), fifBuffer(30, 10)],
  firstSample = 1000,
  ...rest: Buffer[]
): Buffer {
  const annotations = nest(
    3810,
    floats(3568, 10.05, 10.25),
    floats(3569, 10.05, 10.35),
    text(206, 'go:a{COLON}b'),
  );
  return file(annotations, nest(102, integers(208, firstSample), ...buffers), ...rest);
}

/** Two epochs of 20 samples from `firstSample`. */
export function fifEpochs(firstSample = -5): Buffer {
  const values = [0, 20]
    .flatMap((start) => stretch(ROWS, start, 20).flat())
    .map((value) => value / 2);
  const data = tag(302, 0x40000004, Buffer.concat([pack('>f4', values), pack('>i4', 20, 3, 2, 3)]));
  const events = nest(361, integers(3561, 50, 0, 2, 90, 0, 1), text(206, 'left:1;right:2'));
  const metadata = nest(3811, text(206, '[{"rt": 0.5}, {"rt": null}]'));
  return file(nest(103, nest(373, events, metadata, integers(208, firstSample), data)));
}
