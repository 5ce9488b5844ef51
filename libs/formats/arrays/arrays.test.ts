import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { range } from '#libs/core/statistics.js';
import { fromRows } from '#libs/kernels/matrix.js';
import { recordingFromMatrix, untypedChannel } from '#libs/recording/in-memory.js';
import { newFolder, read, zip } from '../../../test/formats/files.js';
import { matFile, matrixOf, Numbers } from '../../../test/formats/mat-files.js';
import { interleaved, planted, ROWS } from '../../../test/formats/planted.js';
import { npyFile } from '../../../test/formats/vendor-files.js';
import { writeMat } from '../index.js';

const sfreq = 100;
const plain = npyFile('<f4', [3, 40], ROWS.flat());

test.each(['|i1', '<i2', '>i2', '>i4', '<i8', '>i8', '>f4', '>f8'])('.npy of %s', async (descr) => {
  expect((await read({ a: npyFile(descr, [3, 40], ROWS.flat()) }, { sfreq })).rows).toEqual(ROWS);
});

test.each([
  ['80', '0000000000000080ff3f123456789abc', '00000000000000a000c0123456789abc'],
  ['128', '0000000000000000000000000000ff3f', '000000000000000000000000004000c0'],
])('long doubles of %s bits', async (_, one, minusTwoAndAHalf) => {
  const values = Buffer.from(one + '00'.repeat(16) + minusTwoAndAHalf, 'hex');
  const file = Buffer.concat([npyFile('<f16', [3], []), values]);
  expect((await read({ file }, { sfreq })).rows).toEqual([[1, 0, -2.5]]);
});

const ORDERS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map(Number));

test.each(ORDERS.flatMap((order) => [false, true].map((fortran) => ({ order, fortran }))))(
  'axes in the order $order, Fortran $fortran',
  async ({ order, fortran }) => {
    // Larger than is read at once.
    const [sizes, rows] = [[7, 5, 1000], planted(5, 7000)];
    const [slow, middle, fast] = fortran ? order.toReversed() : order;
    const values = range(35_000).map((at) => {
      const index = [0, 0, 0];
      index[fast] = at % sizes[fast];
      index[middle] = Math.floor(at / sizes[fast]) % sizes[middle];
      index[slow] = Math.floor(at / sizes[fast] / sizes[middle]);
      return rows[index[1]][index[0] * 1000 + index[2]];
    });
    const head = npyFile(
      '<f8',
      order.map((axis) => sizes[axis]),
      [],
      fortran,
    );
    const file = Buffer.concat([head, new Uint8Array(Float64Array.from(values).buffer)]);
    const layout = order.map((axis) => ['trials', 'channels', 'time'][axis]).join(' x ');
    const found = await read({ a: file }, { sfreq, layout, tmin: '-0.5' });
    expect(found).toMatchObject({ kind: 'epochs', nEpochs: 7, nSamples: 1000, tmin: -0.5 });
    expect(String(found.rows)).toBe(String(rows));
  },
);

test('each world has its own default layout', async () => {
  const numpy = await read({ a: npyFile('<f8', [2, 3, 20], ROWS.flat()) }, { sfreq });
  const matlab = await read(
    { a: matFile({ x: new Numbers([3, 20, 2], interleaved(ROWS)) }) },
    { sfreq },
  );
  for (const found of [numpy, matlab])
    expect([found.nEpochs, found.names.length, found.nSamples]).toEqual([2, 3, 20]);
  expect(matlab.rows).toEqual(ROWS);
});

test('fields name the channels, and an array on its side is pointed out', async () => {
  const named = await read({ a: plain }, { sfreq: '100', channels: 'Fz, Cz, ECG' });
  expect(named.types).toEqual(['unknown', 'unknown', 'ecg']);
  const turned = await read({ a: npyFile('<f4', [40, 3], ROWS.flat()) }, { sfreq });
  expect(turned.codes).toEqual(['more-channels-than-samples']);
});

test('a variable is chosen by name, also within a structure', async () => {
  const file = matFile({
    a: matrixOf(planted(2)),
    b: matrixOf(ROWS),
    s: { x: matrixOf(ROWS), fs: 50 },
  });
  await expect(read({ file }, { sfreq })).rejects.toThrow(
    'Give one of "a", "b" as the field "variable"',
  );
  expect((await read({ file }, { sfreq, variable: 'b' })).rows).toEqual(ROWS);
  expect(await read({ file }, { variable: 's.x' })).toMatchObject({ rows: ROWS, sfreq: 50 });
});

test.each([
  ['"sfreq"', plain, {}],
  ['2 names, but the file has 3', plain, { sfreq, channels: 'a,b' }],
  ['names 3', plain, { sfreq, layout: 'trials,channels,time' }],
  ['layout', plain, { sfreq, layout: 'sideways' }],
  ['4 dimensions', npyFile('<f4', [1, 2, 3, 20], ROWS.flat()), { sfreq }],
  ['pickled', npyFile('|O', [3], []), { sfreq }],
  ['pickled', await zip({ 'x.npy': npyFile('|O', [3, 2], []) }), { sfreq }],
  ['complex', npyFile('<c16', [3], []), { sfreq }],
  ['no samples', npyFile('<f8', [3, 0], []), { sfreq }],
  ['cut off', npyFile('<f8', [64, 1e12], []), { sfreq }],
  ['contradicts', matFile({ x: matrixOf(ROWS), fs: 250 }), { sfreq }],
])('a refusal says %s', async (words, file, options) => {
  await expect(read({ a: file }, options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(words),
  });
});

test('one unit serves every channel, and a list that does not fit is pointed out', async () => {
  const file = matFile({ x: matrixOf(ROWS), fs: 100, unit: 'mV', channels: ['a', 'b'] });
  const { channels, codes } = await read({ file });
  expect(channels.map(({ unit }) => unit)).toEqual(['V', 'V', 'V']);
  expect(codes).toEqual(['variable-ignored']);
});

test('a downloaded .mat comes back with its types, bad channels, events and boundaries', async () => {
  const info = {
    channels: [
      { ...untypedChannel('a'), type: 'grad' as const, unit: 'T/m' },
      { ...untypedChannel('b'), bad: true },
      { ...untypedChannel('c'), type: 'stim' as const },
    ],
    events: [{ onset: 0.05, duration: 0.1, label: 'go' }],
    boundaries: [12],
  };
  const path = join(newFolder(), 'a.mat');
  writeMat(recordingFromMatrix(fromRows(ROWS), { sfreq, ...info }), path);
  expect(await read([{ name: 'a.mat', path }])).toMatchObject({ ...info, rows: ROWS, codes: [] });
});
