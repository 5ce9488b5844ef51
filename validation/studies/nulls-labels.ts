import { range } from '#libs/core/statistics.js';
import type { Recording } from '#libs/recording/recording.js';
import type { StageInput } from '../analysis.js';
import { calibration, type NullCase } from '../calibration/calibrate.js';
import {
  continuous,
  epoched,
  responseTo,
  runsOf,
  type NoiseSet,
} from '../calibration/noise-sets.js';

const ged = {
  method: 'ged',
  signal: { conditions: 'A' },
  reference: { conditions: 'B' },
} satisfies StageInput;
const csp: StageInput = { method: 'csp', conditions: ['A', 'B'] };
const difference: StageInput = {
  method: 'dss',
  bias: { type: 'difference', conditions: ['A', 'B'] },
  select: { significant: true },
};
const epochs: NullCase['epochs'] = { events: ['A', 'B'], window: [0, 1] };

const RARE_A = { A: 8, B: 32 };

function trials(counts?: Record<string, number>): NullCase['data'] {
  return (set) => epoched(set.restless(), { name: 'condition', values: set.labels(counts) });
}

function withResponse(set: NoiseSet, labels: string[], responding: string[]): Recording {
  const events = set.events(labels);
  const response = responseTo(events.filter(({ label }) => responding.includes(label)));
  return continuous(set.plus(set.pink(), [response]), events);
}

export const study = calibration('False positives: conditions', [
  { name: 'ged', data: trials(), stages: ged },
  { name: 'ged, 8 trials against 32', data: trials(RARE_A), stages: ged },
  {
    name: 'ged, 32 against 8, automatic shrinkage',
    data: trials({ A: 32, B: 8 }),
    stages: { ...ged, regularize: { shrinkage: 'auto' } },
  },
  {
    name: 'ged, 8 against 32, after subtracting a response that only one condition has',
    permutation: { count: 19 },
    data: (set) => withResponse(set, set.labels(RARE_A), ['A']),
    preprocess: { op: 'subtract-evoked' },
    epochs,
    stages: ged,
  },
  {
    name: 'ged, epochs that overlap by half',
    data: (set) => continuous(set.restless(), set.events(set.labels(), 22)),
    epochs,
    stages: ged,
  },
  {
    name: 'ged, two runs that differ in noise and in their share of each condition',
    data: (set) =>
      runsOf(set, 2).map((x, run) => {
        const labels = set.labels(run === 0 ? { A: 15, B: 5 } : { A: 5, B: 15 });
        return continuous(x, set.events(labels, 32));
      }),
    epochs,
    stages: ged,
  },
  {
    name: 'ged, eight runs of one condition each',
    data: (set) => runsOf(set, 8).map((x, run) => ({ ...continuous(x), condition: 'AB'[run % 2] })),
    stages: ged,
  },
  {
    name: 'ged then temporal, both regularised',
    permutation: { count: 19 },
    data: trials(),
    stages: [
      { ...ged, regularize: { diagonal: 0.001 } },
      { method: 'temporal', delays: 5, regularize: { diagonal: 0.001 } },
    ],
  },
  { name: 'csp', data: trials(), stages: csp },
  {
    name: 'csp of three conditions',
    data: trials({ A: 10, B: 12, C: 18 }),
    stages: { ...csp, conditions: ['A', 'B', 'C'] },
  },
  { name: 'dss difference, 8 against 32', data: trials(RARE_A), stages: difference },
  {
    name: 'dss evoked then difference, with one response in both conditions',
    permutation: { count: 19 },
    data: (set) => withResponse(set, set.labels(), ['A', 'B']),
    epochs,
    stages: [
      {
        method: 'dss',
        bias: { type: 'evoked', perCondition: true, window: [0, 0.2] },
        select: { top: 3 },
      },
      difference,
    ],
  },
  {
    name: "ged's held-out score",
    data: trials(),
    stages: ged,
    crossValidation: { folds: 2 },
    permutation: { score: true, count: 19 },
  },
  {
    name: 'ged, one block of each condition',
    data: (set) =>
      epoched(set.restless(), {
        name: 'condition',
        values: range(40).map((k) => 'AB'[k < 20 ? 0 : 1]),
      }),
    stages: ged,
    invalid: 'confounded-conditions',
  },
  {
    name: 'ged, comparing eigenvalues rank by rank',
    data: trials(),
    stages: ged,
    permutation: { compare: 'rank' },
    invalid: 'rank-comparison',
  },
]);
