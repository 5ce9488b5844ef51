import { correlation, mean, variance } from '#libs/core/statistics.js';
import { rowsOf } from '#libs/kernels/matrix.js';
import * as examples from '#libs/simulation/de-cheveigne.js';
import {
  analyse,
  fixed,
  heldOut,
  patternMatch,
  samplesOf,
  selectedIn,
  significantIn,
} from '../analysis.js';
import { analyseTrials, averageMatch, EVOKED, SIZES, type Size } from '../evoked.js';
import type { Finding, Study } from '../study.js';

const permutation = { count: 39 };

function evoked(size: Size): Finding {
  const simulation = examples.simulateEvoked(size);
  const result = analyseTrials(simulation, { permutation, crossValidation: true });
  const [component] = selectedIn(result);
  const [match, found] = [averageMatch(component, simulation), significantIn(result).length];
  return {
    claim: 'Averaging as the bias finds a response with 1% of the power',
    ours: `${found} significant; its average has r ${fixed(match)} with the truth; held-out ${heldOut(result)}`,
    holds: found === 1 && match > 0.9,
  };
}

function mains(size: Size): Finding {
  const { recording, sources } = examples.simulateMains(size);
  const top = sources.length - 1;
  const { result, derived } = analyse(recording, {
    stages: {
      method: 'dss',
      bias: { type: 'comb', hz: 50, zapline: true },
      select: { top },
      output: 'remove',
    },
  });
  const truth = rowsOf(samplesOf(examples.simulateEvoked(size).recording));
  const kept = mean(
    rowsOf(samplesOf(derived[0])).map((cleaned, k) => correlation(cleaned, truth[k])),
  );
  const { before, after } = result.stages[0].linePower ?? { before: NaN, after: NaN };
  return {
    claim: 'A comb removes the mains and leaves the rest',
    ours:
      `The peak goes from ${fixed(before, 1)} to ${fixed(after, 1)} dB; ` +
      `r ${fixed(kept, 3)} with the data before mains was added`,
    holds: before > 10 && after < 1 && kept > 0.99,
  };
}

function heartbeats(size: Size): Finding {
  const { recording, sources } = examples.simulateHeartbeats(size);
  const { result, derived } = analyse(recording, {
    epochs: { length: 5 },
    stages: { method: 'dss', bias: { type: 'heartbeat' }, output: 'remove' },
  });
  const [before, after] = [recording, derived[0]].map((each) =>
    mean(rowsOf(samplesOf(each)).map((x) => correlation(x, sources[0].series) ** 2 * variance(x))),
  );
  const match = patternMatch(selectedIn(result)[0], sources[0]);
  const decibels = 10 * Math.log10(before / after);
  return {
    claim: 'Heartbeats are found and removed without an ECG',
    ours: `Pattern cosine ${fixed(match, 3)}; cardiac power falls by ${fixed(decibels, 0)} dB`,
    holds: match > 0.95 && decibels > 20,
  };
}

function scan(size: Size): Finding {
  const { recording, sources } = examples.simulateRhythms({ ...size, trials: 50 });
  const { result } = analyse(recording, {
    stages: { method: 'dss', bias: { type: 'resonator' }, scan: { from: 6, to: 34, step: 2 } },
  });
  const peaks = sources.map(
    (source) =>
      result.stages[0].components.find((each) => patternMatch(each, source) > 0.9)?.frequency,
  );
  return {
    claim: 'A scan of resonators isolates narrowband sources',
    ours:
      `Planted at ${sources.map(({ hz }) => hz).join(', ')} Hz; ` +
      `their patterns score highest at ${peaks.join(', ')} Hz`,
    holds: sources.every(({ hz }, k) => peaks[k] === hz),
  };
}

function twoConditions(size: Size): Finding {
  const simulation = examples.simulateAudiovisual(size);
  const result = analyseTrials(simulation, {
    stages: [
      { ...EVOKED, bias: { type: 'evoked', perCondition: true }, select: { top: 16 } },
      { method: 'dss', bias: { type: 'difference', conditions: ['AV', 'V'] } },
    ],
    permutation,
  });
  const [leading, different] = [0, 1].map((stage) => selectedIn(result, stage)[0]);
  const [before, after] = [leading, different].map((each) => averageMatch(each, simulation));
  return {
    claim: 'Repeatability, then the difference of conditions, uncovers a weak auditory response',
    ours: `The first component's r with it goes from ${fixed(before)} to ${fixed(after)}, p = ${fixed(different.p, 3)}`,
    holds: before < 0.3 && after > 0.8 && Number(different.p) <= 0.05,
  };
}

export const study: Study = {
  title: 'De Cheveigné and Parra: examples',
  run({ quick }) {
    const all = [evoked, mains, heartbeats, scan, twoConditions];
    return { findings: all.map((example) => example(quick ? SIZES.quick : SIZES.full)) };
  },
};
