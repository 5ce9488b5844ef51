import type { Band, Window } from '#libs/core/schema.js';
import type { StageInput } from '../analysis.js';
import { calibration, type NullCase } from '../calibration/calibrate.js';
import { continuous, epoched, responseTo } from '../calibration/noise-sets.js';

function windows(signal: Window, reference: Window, band?: Band): StageInput {
  return {
    method: 'ged',
    signal: { window: signal, band },
    reference: { window: reference, band },
  };
}

const equal = windows([0, 0.5], [-0.5, 0]);
const interval: StageInput = { method: 'dss', bias: { type: 'interval', window: [0, 0.4] } };

const events: Pick<NullCase, 'data' | 'epochs'> = {
  data: (set) => continuous(set.sloped(), set.events()),
  epochs: { events: ['A', 'B'], window: [-0.5, 1] },
};

const stored: NullCase['data'] = (set) => ({
  ...epoched(set.sloped(), { name: 'condition', values: set.labels() }),
  tmin: -0.5,
});

export const study = calibration('False positives: time windows', [
  { name: 'ged, 0.5 s against 0.5 s', ...events, stages: equal },
  { name: 'ged, 0.6 s against 0.2 s', ...events, stages: windows([0, 0.6], [-0.2, 0]) },
  { name: 'ged, 0.6 s against 0.5 s', ...events, stages: windows([0, 0.6], [-0.5, 0]) },
  { name: 'ged, 0.95 s against 0.5 s', ...events, stages: windows([0, 0.95], [-0.5, 0]) },
  { name: 'ged, 0.2 s against 0.5 s', ...events, stages: windows([0, 0.2], [-0.5, 0]) },
  {
    name: 'ged, a window against the whole epoch',
    ...events,
    stages: windows([0, 0.5], [-0.5, 1]),
  },
  {
    name: 'ged, 0.8 s against 0.2 s, in a narrow band',
    ...events,
    stages: windows([0, 0.8], [-0.2, 0], [8, 11]),
    liberal: 0.085,
  },
  {
    name: 'ged in a band, on stored epochs whose baseline is at their edge',
    data: stored,
    stages: windows([0, 0.5], [-0.5, 0], [4, 8]),
  },
  {
    name: 'ged after subtracting an evoked response',
    ...events,
    data: (set) => continuous(set.plus(set.pink(), [responseTo(set.events())]), set.events()),
    preprocess: { op: 'subtract-evoked' },
    stages: equal,
  },
  {
    name: 'ged then temporal',
    permutation: { count: 19 },
    ...events,
    stages: [equal, { method: 'temporal', delays: 5 }],
  },
  { name: 'dss interval', ...events, stages: interval, permutation: { count: 19 } },
  {
    name: 'dss interval after a baseline',
    permutation: { count: 19 },
    ...events,
    preprocess: { op: 'baseline', window: [-0.5, -0.3] },
    stages: interval,
  },
  {
    name: 'dss interval',
    ...events,
    stages: interval,
    permutation: { null: 'random-triggers', count: 19 },
  },
]);
