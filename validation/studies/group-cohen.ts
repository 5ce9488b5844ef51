import { cosine, mean, median, range } from '#libs/core/statistics.js';
import { brief } from '#libs/core/text.js';
import type { GroupResult } from '#libs/group/result.js';
import type { PipelineInput } from '#libs/pipeline/schema.js';
import { analyseStudy, averageOf, conclude, highest, numbers } from '../groups/cohort.js';
import type { AnalysedSubject } from '../groups/cohort.js';
import type { Finding, Study, Table } from '../study.js';

/** The planted rise of theta amplitude in each of the paper's five conditions. */
const RISES = { congruent: 0.5, partial: 0.5, full: 2.5, partialError: 5, error: 8 };

/** The rhythm is faint at rest. A kernel maximises a ratio, so it avoids one that is always there. */
const PLANTED = { sfreq: 100, trials: 400, strength: 0.04, conditions: RISES };
const PLANTED_LATENCY = 0.35;

const window: [number, number] = [0, 0.6];
const baseline: [number, number] = [-0.6, -0.2];

const pipeline: PipelineInput = {
  preprocess: [{ op: 'subtract-evoked' }],
  stages: [
    {
      method: 'ged',
      signal: { conditions: ['partialError'], window },
      reference: { conditions: ['congruent'], window },
      regularize: { diagonal: 0.001 },
    },
    { method: 'temporal', delays: 40, regularize: { diagonal: 0.001 } },
  ],
  permutation: false,
  measures: [
    { type: 'envelope', baseline },
    { type: 'modulation', window, baseline },
  ],
};

const plan = {
  tests: {
    of: 'modulation',
    quantity: 'task',
    design: 'all-pairs',
    conditions: Object.keys(RISES),
    correction: 'bonferroni',
  },
};

function patternFinding(subjects: AnalysedSubject[], { patterns, channels }: GroupResult): Finding {
  const average = numbers(patterns[0].mean);
  const planted = range(average.length).map((channel) =>
    mean(subjects.map(({ sources }) => sources[0].pattern[channel])),
  );
  const likeness = Math.abs(cosine(average, planted));
  return {
    claim: '5A: the group map is midfrontal',
    ours: `peak at ${channels[highest(average)].name}; cosine ${brief(likeness)} with the planted map`,
    holds: likeness > 0.95,
  };
}

function kernelFinding(subjects: AnalysedSubject[], group: GroupResult): Finding {
  const spectrum = averageOf(group, 'kernelSpectrum', 'value');
  const peak = spectrum.axes[0].values[highest(spectrum.mean)];
  const own = numbers(averageOf(group, 'kernelPeak', 'value').bySubject?.flat() ?? []);
  const error = median(own.map((hz, at) => Math.abs(hz - (subjects[at].sources[0].hz ?? NaN))));
  return {
    claim: "5B: the kernels' spectrum peaks in theta, with no band filter",
    ours: `peak at ${brief(peak)} Hz; a subject's is ${brief(error)} Hz from its planted rhythm (median)`,
    holds: peak > 5 && peak < 7 && error < 1,
  };
}

function envelopeFinding(group: GroupResult): Finding {
  const { axes, mean: power } = averageOf(group, 'envelope', 'power', 'partialError');
  const peak = highest(power);
  const latency = axes[0].values[peak];
  return {
    claim: '5C: held-out power rises after the stimulus',
    ours: `${brief(power[peak] ?? NaN)} dB at ${latency} s; planted at ${PLANTED_LATENCY} s`,
    holds: Math.abs(latency - PLANTED_LATENCY) < 0.1,
  };
}

function matrixFinding({ tests: [{ comparisons }] }: GroupResult): Finding {
  const riseOf = (condition: string | null): number => RISES[condition as keyof typeof RISES];
  const verdicts = comparisons.map(({ condition, versus, estimate, pAdjusted }) => ({
    planted: Math.sign(riseOf(condition) - riseOf(versus)),
    found: (pAdjusted[0] ?? 1) <= 0.05 ? Math.sign(estimate[0] ?? 0) : 0,
  }));
  const right = verdicts.filter(({ planted, found }) => planted === found).length;
  return {
    claim: '5D: the all-pairs matrix tells the conditions apart, also those not fitted',
    ours: `${right} of 10 pairs as planted (nine differ, one does not), after Bonferroni`,
    holds: right === verdicts.length,
  };
}

function matrixTable({ tests: [{ matrix }] }: GroupResult): Table {
  const { conditions = [], estimate = [], pAdjusted = [] } = matrix ?? {};
  const cell = (row: number, column: number): string =>
    column < row
      ? `${estimate[row][column]?.toFixed(2)} (${pAdjusted[row][column]?.toPrecision(1)})`
      : '';
  return {
    header: ['Row minus column, dB (adjusted p)', ...conditions.slice(0, -1)],
    rows: conditions
      .map((name, row) => [name, ...range(conditions.length - 1).map((at) => cell(row, at))])
      .slice(1),
  };
}

export const study: Study = {
  title: "Cohen's figure 5: a group's two-stage filters",

  run({ quick }) {
    const size = quick ? { subjects: 8, channels: 16 } : { subjects: 27, channels: 64 };
    const subjects = analyseStudy({ ...size, ...PLANTED }, pipeline);
    const group = conclude(subjects, plan);
    return {
      findings: [
        patternFinding(subjects, group),
        kernelFinding(subjects, group),
        envelopeFinding(group),
        matrixFinding(group),
      ],
      tables: [matrixTable(group)],
    };
  },
};
