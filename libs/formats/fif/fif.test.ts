import { expect, test } from '@jest/globals';
import {
  fifBuffer,
  fifEpochs,
  fifNext,
  fifRaw,
  fifSkip,
  nest,
} from '../../../test/formats/fif-files.js';
import { read } from '../../../test/formats/files.js';

test('bad channels and positions are kept', async () => {
  const { channels } = await read({ a: fifRaw() });
  expect(channels.map(({ bad }) => bad)).toEqual([false, true, false]);
  expect(channels[0].position).toEqual([0, 0.0625, 0.0625]);
});

test('a pause in the acquisition is a boundary, not a run of zeros', async () => {
  const found = await read({
    a: fifRaw([fifBuffer(0, 10), fifSkip(1), fifBuffer(10, 10), fifBuffer(20, 20)]),
  });
  expect(found).toMatchObject({ nSamples: 40, boundaries: [10] });
  expect(found.events.map(({ onset }) => Math.round(100 * onset))).toEqual([5, 15]);
});

test('epochs bring their names and metadata', async () => {
  expect(await read({ a: fifEpochs() })).toMatchObject({
    tmin: -0.05,
    trials: [
      { name: 'condition', values: ['right', 'left'] },
      { name: 'rt', values: [0.5, null] },
    ],
  });
});

test('parts are found after they have been renamed for BIDS', async () => {
  const parts = {
    'sub-1_split-02_meg.fif': fifRaw([fifBuffer(30, 10)], 1030),
    'sub-1_split-01_meg.fif': fifRaw([fifBuffer(0, 30)], 1000, fifNext('/old/name-1.fif')),
  };
  expect(await read(parts)).toMatchObject({ nSamples: 40, boundaries: [] });
});

test('a circle of parts, and blocks nested too deeply, are refused', async () => {
  await expect(read({ 'a.fif': fifRaw(undefined, 0, fifNext('a.fif')) })).rejects.toThrow(
    'in a circle',
  );
  const deep = Array.from({ length: 70 }).reduce<Buffer>(
    (inner) => nest(1, inner),
    Buffer.alloc(0),
  );
  await expect(read({ a: fifRaw(undefined, 0, deep) })).rejects.toThrow('RAYLEIGH_MAX_NESTING');
});

test('an epoch that starts after time zero keeps its event within itself', async () => {
  expect((await read({ a: fifEpochs(10) })).marks).toEqual([
    [0, 'right'],
    [0.2, 'left'],
  ]);
});
