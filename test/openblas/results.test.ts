import { expect, test } from '@jest/globals';
import { useKernels } from '#libs/kernels/index.js';
import { compareResults } from '../../apps/worker/analysis/compare.js';
import { analyse, CONTRAST, Scene } from '../support/scene.js';

const ssd = { method: 'ssd', band: [18, 24], flanks: 8 };

test.each([
  ['a contrast', 8, CONTRAST],
  ['a contrast of bands', 8, { method: 'ged', signal: { band: [8, 14] } }],
  ['ssd', 20, ssd],
  ['ssd of two channels', 2, ssd],
  ['ssd after pca', 8, [{ method: 'pca', count: 5 }, ssd]],
  ['spoc', 20, { method: 'spoc', target: 'z' }],
  ['evoked dss', 8, { method: 'dss', bias: { type: 'evoked' } }],
  ['two stages', 8, [CONTRAST, { method: 'temporal', delays: 16 }]],
])('%s, with folds and draws, agrees to rounding on both back ends', (_, channels, stages) => {
  const recording = new Scene({ channels, trials: 30 }).epoched();
  const statistics = { crossValidation: { folds: 3 }, permutation: { count: 39 } };
  const [first, second] = (['openblas', 'wasm'] as const).map((name) => {
    useKernels(name);
    return JSON.stringify(analyse(recording, stages, statistics));
  });
  expect(compareResults(first, second).match).not.toBe('different');
});
