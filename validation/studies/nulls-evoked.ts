import { range } from '#libs/core/statistics.js';
import type { StageInput } from '../analysis.js';
import { calibration, type NullCase } from '../calibration/calibrate.js';
import { continuous, runsOf } from '../calibration/noise-sets.js';

// Selecting only what is significant spares the bootstrap bands, which take most of the time.
const evoked = {
  method: 'dss',
  bias: { type: 'evoked' },
  select: { significant: true },
} satisfies StageInput;

const usual: Omit<NullCase, 'name'> = {
  data: (set) => continuous(set.sloped(), set.events()),
  epochs: { events: ['A', 'B'], window: [-0.2, 0.8] },
  stages: evoked,
};

const baseline: NullCase['preprocess'] = { op: 'baseline', window: [-0.2, 0] };
const overlapping: NullCase['data'] = (set) =>
  continuous(set.sloped(), set.events(set.labels({ A: 60, B: 60 }), 50));

/** The worst case for overlap: the same samples recur at the same lag in every pair of trials. */
function regular(seconds: number): NullCase['data'] {
  const events = range(60).map((k) => ({
    onset: 1 + k * seconds,
    duration: 0,
    label: 'AB'[k % 2],
  }));
  return (set) => continuous(set.white(), events);
}

export const study = calibration('False positives: evoked responses', [
  { ...usual, name: 'dss evoked' },
  { ...usual, name: 'after a baseline', preprocess: baseline },
  {
    ...usual,
    name: 'per condition, in a window',
    stages: { ...evoked, bias: { type: 'evoked', perCondition: true, window: [0.1, 0.4] } },
  },
  {
    ...usual,
    name: 'with time shifts and shrinkage',
    stages: { ...evoked, shifts: [0, 2], regularize: { shrinkage: 0.05 } },
  },
  { ...usual, name: 'epochs that overlap by 60%', data: overlapping },
  { ...usual, name: 'white noise, regular epochs that overlap by half', data: regular(0.5) },
  { ...usual, name: 'white noise, regular epochs that overlap by 4%', data: regular(0.96) },
  {
    ...usual,
    name: 'two runs that differ in noise',
    data: (set) =>
      runsOf(set, 2).map((x) => continuous(x, set.events(set.labels({ A: 10, B: 10 }), 32))),
  },
  { ...usual, name: 'dss evoked', permutation: { null: 'trial-shift', count: 19 } },
  {
    ...usual,
    name: 'after a baseline',
    preprocess: baseline,
    permutation: { null: 'trial-shift', count: 19 },
  },
  { ...usual, name: 'dss evoked', permutation: { null: 'random-triggers', count: 19 } },
]);
