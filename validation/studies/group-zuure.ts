import type { z } from 'zod';
import { correlation, mean, range } from '#libs/core/statistics.js';
import { brief } from '#libs/core/text.js';
import { coordinates } from '#libs/group/axes.js';
import type { GroupResult } from '#libs/group/result.js';
import type { MeasureResult, measureSchema } from '#libs/measures/index.js';
import { presets } from '#libs/pipeline/presets.js';
import { resolvePipeline, type PipelineInput } from '#libs/pipeline/schema.js';
import { warns } from '../analysis.js';
import { analyseStudy, averageOf, comparisonOf, conclude } from '../groups/cohort.js';
import { describeTest, highest, meanAndDeviation, numbers } from '../groups/cohort.js';
import type { AnalysedSubject } from '../groups/cohort.js';
import type { Finding, Study } from '../study.js';

type MeasureInput = z.input<typeof measureSchema>;

const SOURCES = 4;
const task: [number, number] = [0, 0.8];

/** The preset, on trials that are already cut, with the noisy-copy control besides. */
function pipelineOf(quick: boolean): PipelineInput {
  const preset = resolvePipeline(presets.find(({ id }) => id === 'midfrontal-theta')?.pipeline);
  const measures = preset.measures.map((measure) =>
    measure.type === 'timeFrequency' ? { ...measure, count: quick ? 8 : 40 } : measure,
  );
  const copies = {
    type: 'noisyCopies',
    hz: 6,
    window: task,
    pairs: quick ? 2 : 10,
  } as const;
  const raw: MeasureInput = {
    type: 'timeFrequency',
    name: 'raw',
    band: [4, 9],
    count: 11,
    spacing: 'linear',
    cycles: 6,
    window: task,
  };
  const permutation = { count: quick ? 100 : 1000 };
  return { ...preset, epochs: {}, permutation, measures: [...measures, copies, raw] };
}

const conflict = { design: 'paired', conditions: ['incongruent', 'congruent'] };
const theta = {
  of: 'modulation',
  quantity: 'task',
  tail: 'greater',
  correction: 'fdr',
  family: 'theta',
};
const flow = {
  of: 'granger',
  window: task,
  averageOver: 'time',
  correction: 'fdr',
  family: 'flow',
};

const plan = {
  combine: 'weighted',
  pca: [
    { of: 'pattern' },
    { of: 'envelope', window: [-0.5, 1.1] },
    { of: 'granger', quantity: 'drivingChange' },
  ],
  tests: [
    { name: 'task', ...theta, design: 'one-sample' },
    { name: 'conflict', ...theta, ...conflict },
    { name: 'map', of: 'timeFrequency', ...conflict, correction: 'cluster' },
    { name: 'driving', ...flow, quantity: 'drivingChange', design: 'one-sample' },
    { name: 'drivingConflict', ...flow, quantity: 'drivingChange', ...conflict },
  ],
};

/** One quantity's results for all conditions together, over all subjects. */
function pooled(subjects: AnalysedSubject[], measure: string, quantity: string): MeasureResult[] {
  return subjects
    .flatMap(({ outcome }) => outcome.measures)
    .filter(
      (each) => each.measure === measure && each.quantity === quantity && each.condition === null,
    );
}

function subjectValues(group: GroupResult, measure: string, quantity: string): number[] {
  return numbers(averageOf(group, measure, quantity).bySubject?.flat() ?? []);
}

/** Among pairs of one subject's components, the mean size of the correlation of their maps. */
function mapLikeness(subjects: AnalysedSubject[], type: string): number {
  const likenesses = subjects.flatMap(({ outcome: { channels, stages } }) => {
    const maps = stages[0].components
      .filter(({ selected }) => selected)
      .map(({ pattern, sensorPattern }) =>
        (sensorPattern ?? pattern).filter((_, at) => channels[at].type === type),
      );
    return maps.flatMap((map, at) =>
      maps.slice(0, at).map((other) => Math.abs(correlation(map, other))),
    );
  });
  return mean(likenesses);
}

function figure3(subjects: AnalysedSubject[], group: GroupResult): Finding[] {
  const counts = subjectValues(group, 'selectedCount', 'value');
  const [eeg, meg] = ['eeg', 'mag'].map((type) => mapLikeness(subjects, type));
  const [eegShare, megShare] = group.pca.map(({ explained }) =>
    Math.round(100 * (explained[0] ?? NaN)),
  );
  const stable = numbers(
    pooled(subjects, 'stability', 'betweenHalves').flatMap(({ values }) => values),
  );
  const stableCount = stable.filter((r) => r > 0.8).length;
  return [
    {
      claim: '3B: each subject has several midfrontal components (5.9 ± 2.5)',
      ours: `${meanAndDeviation(counts)}, of ${SOURCES} planted`,
      holds: mean(counts) >= 2 && Math.max(...counts) <= SOURCES,
    },
    {
      claim: '3C, D: their EEG maps are alike and their MEG maps are not',
      ours:
        `maps of one subject correlate by ${brief(eeg)} in EEG and ${brief(meg)} in MEG; ` +
        `the first principal component explains ${eegShare}% and ${megShare}%`,
      holds: eeg > meg + 0.1,
    },
    {
      claim: 'Most components are stable over split halves (87%)',
      ours: `${stableCount} of ${stable.length} correlate by over 0.8 between halves`,
      holds: stableCount > stable.length / 2,
    },
  ];
}

function figure4(group: GroupResult): Finding {
  const { axes, mean: map } = averageOf(group, 'timeFrequency', 'power');
  const { frequency = NaN, time = NaN } = coordinates(axes, highest(map));
  // A ratio to the baseline need not peak where the rhythm does, since the baseline holds it too.
  const raw = averageOf(group, 'raw', 'power');
  const { frequency: rhythm = NaN } = coordinates(raw.axes, highest(raw.mean));
  const [cluster] = comparisonOf(group, 'map').clusters;
  return {
    claim: '4: the eigenvalue-weighted time-frequency map shows a theta burst',
    ours:
      `${brief(map[highest(map)] ?? NaN)} dB at ${brief(frequency)} Hz and ${time} s; ` +
      `power itself peaks at ${rhythm} Hz (planted: 5.5 to 6.5); ` +
      `conflict adds a cluster with p = ${brief(cluster.p)}`,
    holds: rhythm >= 5.5 && rhythm <= 6.5 && time > 0.15 && time < 0.55 && cluster.p <= 0.05,
  };
}

function figure5(group: GroupResult): Finding[] {
  const synchrony = subjectValues(group, 'synchrony', 'mean');
  const [within, across] = ['withinTrial', 'acrossTrials'].map((quantity) =>
    subjectValues(group, 'powerCorrelation', quantity),
  );
  const copies = averageOf(group, 'noisyCopies', 'withinTrial');
  const [atOne, atTwo] = numbers(
    [1, 2].map((level) => copies.mean[copies.axes[0].values.indexOf(level)]),
  );
  return [
    {
      claim: '5A: synchrony between components is low (0.044)',
      ours: meanAndDeviation(synchrony),
      holds: mean(synchrony) < 0.15,
    },
    {
      claim: '5B, C: so are power correlations within (0.04) and across trials (0.11)',
      ours: `${meanAndDeviation(within)} and ${meanAndDeviation(across)}`,
      holds: mean(within) < 0.3 && mean(across) < 0.3,
    },
    {
      claim: '5B: copies of one filter need much noise to be as unrelated (1.9 SD)',
      ours: `they still correlate by ${brief(atOne)} at 1 SD and ${brief(atTwo)} at 2 SD`,
      holds: atOne > mean(within),
    },
  ];
}

function figure6(group: GroupResult): Finding[] {
  const [rise, difference] = ['task', 'conflict'].map((name) => comparisonOf(group, name));
  const { axes, loadings, explained } = group.pca[2];
  const peaks = loadings.map((loading) => axes[0].values[highest(loading)]);
  const shares = numbers(explained).map((share) => Math.round(100 * share));
  return [
    {
      claim: '6B, C: theta rises in the task, and more under conflict',
      ours: `${describeTest(rise, ' dB')}; conflict ${describeTest(difference, ' dB')}`,
      holds: [rise, difference].every(({ pAdjusted }) => (pAdjusted[0] ?? 1) <= 0.05),
    },
    {
      claim: '6E: a PCA of the power courses finds an earlier and a later peak',
      ours: `at ${peaks.join(' and ')} s, explaining ${shares.join('% and ')}%; planted from 0.2 to 0.5 s`,
      holds: Math.abs(peaks[0] - peaks[1]) > 0.1,
    },
  ];
}

function figure7(subjects: AnalysedSubject[], group: GroupResult): Finding[] {
  const links = pooled(subjects, 'granger', 'causality');
  const [significant, asymmetric] = [links, pooled(subjects, 'granger', 'asymmetry')].map(
    (results) => mean(numbers(results.flatMap(({ p }) => p ?? [])).map((p) => Number(p <= 0.05))),
  );
  const linked = subjects.filter((subject) =>
    pooled([subject], 'granger', 'causality').some(({ p }) =>
      numbers(p ?? []).some((each) => each <= 0.05),
    ),
  );
  const warned = linked.filter(({ outcome }) => warns(outcome, 'granger-mixing'));
  const size = mean(numbers(links.flatMap(({ values }) => values)));
  const [driving, receiving] = ['drivingMass', 'receivingMass'].map((quantity) =>
    pooled(subjects, 'granger', quantity).map(({ values }) => mean(numbers(values))),
  );
  const share = Math.max(
    ...range(driving.length).map((at) => driving[at] / (driving[at] + receiving[at])),
  );
  const [change, byConflict] = ['driving', 'drivingConflict'].map((name) =>
    comparisonOf(group, name),
  );
  return [
    {
      claim: '7C: no component drives the others',
      ours: `driving is at most ${Math.round(100 * share)}% of a component's two masses`,
      holds: share < 0.8,
    },
    {
      claim: '7B: driving mass changes neither with the task nor with conflict',
      ours: `${describeTest(change, ' dB')}; conflict ${describeTest(byConflict, ' dB')}`,
      holds: [change, byConflict].every(({ pAdjusted }) => (pAdjusted[0] ?? 0) > 0.05),
    },
    {
      claim: 'Significant links (mean about 0.0024) suggest that components exchange information',
      ours:
        `${Math.round(100 * significant)}% of links are significant (mean ${brief(size)}), ` +
        'though the sources are independent',
      // Were there no link, the correction would leave any significant in only 5% of subjects.
      holds: significant > 0.01,
      disagrees: true,
    },
    {
      claim: 'Those links come from mixing: they have no asymmetry in lag, and the result warns',
      ours:
        `${(100 * asymmetric).toFixed(1)}% of pairs and windows are asymmetric; ` +
        `\`granger-mixing\` for ${warned.length} of the ${linked.length} subjects with a link`,
      holds: asymmetric < 0.01 && warned.length === linked.length,
    },
  ];
}

export const study: Study = {
  title: "Zuure et al.'s figures 3 to 7: several midfrontal sources in a group",

  run({ quick }) {
    const size = quick
      ? { subjects: 7, channels: 32, megChannels: 32, sfreq: 50, trials: 160 }
      : { subjects: 9, channels: 56, megChannels: 64, sfreq: 100, trials: 300 };
    const subjects = analyseStudy({ ...size, sources: SOURCES }, pipelineOf(quick));
    const group = conclude(subjects, plan);
    return {
      findings: [
        ...figure3(subjects, group),
        figure4(group),
        ...figure5(group),
        ...figure6(group),
        ...figure7(subjects, group),
      ],
    };
  },
};
