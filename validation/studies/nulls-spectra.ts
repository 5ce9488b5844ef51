import type { StageInput } from '../analysis.js';
import { calibration, type NullCase } from '../calibration/calibrate.js';
import { continuous, runsOf } from '../calibration/noise-sets.js';

const ssd = { method: 'ssd', band: [8, 12] } satisfies StageInput;
const narrowband: StageInput = { method: 'ged', signal: { band: [5, 7] } };
const scan = { from: 6, to: 18, step: 6 };

const pink: NullCase['data'] = (set) => continuous(set.pink());
const sloped: NullCase['data'] = (set) => continuous(set.sloped());
const restless: NullCase['data'] = (set) => continuous(set.restless());

export const study = calibration('False positives: rhythms', [
  { name: 'ssd', data: pink, stages: ssd },
  { name: 'ssd, sources of different 1/f slopes', data: sloped, stages: ssd },
  { name: 'ssd, sources whose power wanders', data: restless, stages: ssd },
  { name: 'ssd with shrinkage', data: pink, stages: { ...ssd, regularize: { shrinkage: 0.05 } } },
  { name: 'ssd, epochs of 0.5 s', data: pink, epochs: { length: 0.5 }, stages: ssd },
  { name: 'ssd, epochs that overlap by half', data: pink, epochs: { overlap: 1 }, stages: ssd },
  {
    name: 'ssd, epochs at events that overlap by half',
    data: (set) => continuous(set.pink(), set.events(set.labels({ A: 60 }))),
    epochs: { events: 'A', window: [-1, 1] },
    stages: ssd,
  },
  {
    name: 'ssd, two runs that differ in noise',
    data: (set) => runsOf(set, 2).map((x) => continuous(x)),
    stages: ssd,
  },
  { name: 'ssd, a scan of three bands', data: pink, stages: { ...ssd, scan } },
  {
    name: 'ssd at 3 to 7 Hz, sources of different 1/f slopes',
    data: sloped,
    stages: { ...ssd, band: [3, 7] },
    invalid: 'no-peak',
  },
  { name: 'ssd', data: pink, stages: ssd, permutation: { null: 'swap' } },
  { name: 'ged, narrowband against broadband', data: pink, stages: narrowband },
  { name: 'the same, sources whose power wanders', data: restless, stages: narrowband },
  {
    name: "the same with Zuure's 1% shrinkage",
    data: pink,
    stages: { ...narrowband, regularize: { shrinkage: 0.01 } },
  },
  {
    name: 'dss band',
    data: pink,
    stages: { method: 'dss', bias: { type: 'band', band: [8, 12] } },
  },
  {
    name: 'dss resonator, a scan of three frequencies',
    data: pink,
    stages: { method: 'dss', bias: { type: 'resonator' }, scan },
  },
  { name: 'dss comb', data: pink, stages: { method: 'dss', bias: { type: 'comb', hz: 10 } } },
  {
    name: 'dss comb, ZapLine form, sources of different 1/f slopes',
    data: sloped,
    stages: { method: 'dss', bias: { type: 'comb', hz: 20, zapline: true } },
  },
  {
    name: 'ged, narrowband against broadband, sources of different 1/f slopes',
    data: sloped,
    stages: narrowband,
    invalid: 'spectral-difference',
  },
]);
