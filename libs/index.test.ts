import { expect, test } from '@jest/globals';
import { CONTRAST, Scene } from '../test/support/scene.js';
import * as library from './index.js';
import { untypedChannel } from './recording/in-memory.js';

const { componentSeries, fromRows, recordingFromMatrix, runPipeline } = library;

test('the released names are exported, and no others', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'applyModel',
    'componentSeries',
    'fromRows',
    'openRecording',
    'presets',
    'recordingFromMatrix',
    'resolvePipeline',
    'runPipeline',
    'toRows',
  ]);
});

test('a pipeline runs with progress, and its model applies with the pipeline as written', () => {
  const recordings = [new Scene().epoched()];
  const pipeline = { stages: CONTRAST, permutation: false };
  const fractions: number[] = [];
  const { model } = runPipeline(recordings, pipeline, {
    onProgress: (done) => fractions.push(done),
  });
  expect(fractions.at(-1)).toBe(1);
  expect(componentSeries(recordings, pipeline, model).components[0].fitted.rows).toBe(60);
});

const samples = fromRows([
  [1, 2, 3, 4],
  [5, 6, 7, 8],
]);

test.each([
  [{ sfreq: NaN }, /sfreq/],
  [{ nEpochs: 3 }, /4 samples do not make 3/],
  [{ channels: [...'abcd'].map(untypedChannel) }, /channels x samples/],
  [{ channels: [...'aa'].map(untypedChannel) }, /same name/],
  [{ nEpochs: 2, trials: [{ name: 'rt', values: [1] }] }, /"rt" has 1 values, not 2/],
])('a matrix that does not suit its description is refused: %#', (info, message) => {
  expect(() => recordingFromMatrix(samples, { sfreq: 1, ...info })).toThrow(message);
});

test('events are put in order, on which folds rely to find overlapping epochs', () => {
  const events = [2, 1].map((onset) => ({ onset, duration: 0, label: 'A' }));
  expect(recordingFromMatrix(samples, { sfreq: 1, events }).events).toEqual(events.toReversed());
});
