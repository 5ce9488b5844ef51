import { expect, test } from '@jest/globals';
import { read, save } from '../../../test/formats/files.js';
import {
  eeglabSet,
  fieldTripData,
  hdf5File,
  matFile,
  matrixOf,
  Structs,
} from '../../../test/formats/mat-files.js';
import { misfit, NAMES, pack, ROWS, scaled } from '../../../test/formats/planted.js';

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 6));

test('EEGLAB: positions turn to the head frame in metres, and the unit is said to be inferred', async () => {
  const { channels, codes } = await read({ a: matFile({ EEG: eeglabSet() }) });
  expect(channels.map(({ position }) => position)).toEqual([
    near(0, 0.06, 0.06),
    near(0, 0, 0.085),
    near(-0.03, 0.08, -0.01),
  ]);
  expect(codes).toEqual(['unit-inferred']);
});

test('EEGLAB: a trial is described by the event at its time zero', async () => {
  const event = new Structs([
    { type: 'cue', latency: 2, rt: 9 },
    { type: 'left', latency: 6, rt: 0.4 },
    { type: 'right', latency: 25.9999, rt: 0.6 },
    { type: 'press', latency: 33, rt: 9 },
  ]);
  const { trials, tmin } = await read({
    a: matFile(eeglabSet({ pnts: 20, trials: 2, xmin: -0.05, event })),
  });
  expect(tmin).toBe(-0.05);
  expect(trials).toEqual([
    { name: 'condition', values: ['left', 'right'] },
    { name: 'rt', values: [0.4, 0.6] },
  ]);
});

test('EEGLAB: a boundary lies between two samples, and the old .dat is transposed', async () => {
  const set = eeglabSet({
    data: 'a.dat',
    event: new Structs([{ type: 'boundary', latency: 12.5 }]),
  });
  const { boundaries, rows } = await read({
    'a.set': matFile({ EEG: set }),
    'a.dat': pack('<f4', ROWS.flat()),
  });
  expect(boundaries).toEqual([12]);
  expect(misfit(rows, scaled(ROWS, 1e-6))).toBeLessThan(1e-12);
});

test('FieldTrip: trialinfo gives conditions and columns', async () => {
  expect((await read({ a: matFile({ data: fieldTripData() }) })).trials).toEqual([
    { name: 'condition', values: ['1', '2'] },
    { name: 'trialinfo1', values: [1, 2] },
    { name: 'trialinfo2', values: [0, 0.25] },
  ]);
});

test('FieldTrip: unequal trials are laid end to end, with an event at each time zero', async () => {
  const found = await read({ a: matFile({ data: fieldTripData([15, 25]) }) });
  expect(found).toMatchObject({
    kind: 'continuous',
    boundaries: [15],
    marks: [
      [0.05, '1'],
      [0.2, '2'],
    ],
  });
  expect(found.codes).toContain('unequal-trials');
});

test('FieldTrip: a single trial is continuous, with its time zero marked', async () => {
  const found = await read({ a: matFile({ data: fieldTripData([40]) }) });
  expect(found).toMatchObject({ kind: 'continuous', marks: [[0.05, 'trial']] });
});

test.each([
  [1, 'V', 1e-6],
  [1e-6, 'V', 1e-6],
  [1e-14, 'T', 1e-14],
])('FieldTrip: values of size %d with no unit are %s', async (size, unit, factor) => {
  const data = fieldTripData([40], {
    trial: [matrixOf(scaled(ROWS, size))],
    label: ['a', 'b', 'c'],
  });
  const { rows, channels, codes } = await read({ a: matFile({ data }) });
  expect(misfit(rows, scaled(ROWS, factor))).toBeLessThan(1e-12);
  expect([channels[0].unit, codes]).toEqual([unit, ['unit-inferred']]);
});

test('FieldTrip: a unit that is stated or given is not inferred', async () => {
  const hdr = { label: NAMES.toReversed(), chanunit: ['mV', 'mV', 'nV'] };
  const stated = await read({ a: matFile({ data: fieldTripData([40], { hdr }) }) });
  const given = await read({ a: matFile({ data: fieldTripData([40]) }) }, { unit: 'nV' });
  for (const { rows, codes } of [stated, given]) {
    expect(rows[0][0] / ROWS[0][0] / 1e-9).toBeCloseTo(1);
    expect(codes).toEqual([]);
  }
});

test('a link in a version 7.3 file does not reach another file', async () => {
  const [other] = save({ 'other.mat': await hdf5File({ x: matrixOf(ROWS) }) });
  expect((await read([other], { sfreq: 1 })).rows).toEqual(ROWS);
  const linking = await hdf5File({}, (root) => root.create_external_link(other.path, '/x', 'x'));
  await expect(read({ a: linking }, { sfreq: 1 })).rejects.toThrow('refers to another file');
});
