import { correlation, cosine, mean, peakIndex, range } from '#libs/core/statistics.js';
import { rowRange, rowsOf } from '#libs/kernels/matrix.js';
import type { PipelineInput } from '#libs/pipeline/schema.js';
import type { ChannelType } from '#libs/recording/channel.js';
import { butterworth } from '#libs/signal/butterworth.js';
import { filterZeroPhase } from '#libs/signal/zero-phase.js';
import type { Simulation } from '#libs/simulation/simulation.js';
import { simulateTheta } from '#libs/simulation/theta.js';
import { analyse, fixed, project, samplesOf, selectedIn } from '../analysis.js';
import type { Study } from '../study.js';

const FULL = { subjects: 3, draws: 39, channels: 56, megChannels: 272, trials: 200, sfreq: 40 };
const QUICK = { subjects: 1, draws: 19, channels: 32, megChannels: 96, trials: 120, sfreq: 40 };

const PLANTED = 4;
const TYPES: ChannelType[] = ['eeg', 'mag'];

/** A component has found a source when it shares most of its theta-band variance. */
const FOUND = Math.SQRT1_2;

interface Recovery {
  selected: number;
  /** How many midfrontal sources have a component of their own. */
  found: number;
  /** For each midfrontal source, its best correlation with a selected component. */
  correlations: number[];
  /** The likeness of their true maps, in EEG and in MEG. */
  alike: number[];
}

function paperPipeline(draws: number): PipelineInput {
  const window: [number, number] = [0, 0.8];
  return {
    preprocess: { op: 'scale', per: 'type' },
    stages: {
      method: 'ged',
      signal: { band: [5, 7], window },
      reference: { window },
      regularize: { shrinkage: 0.01 },
      patterns: 'per-type',
      select: { significant: true, distinct: true, template: { channel: 'FCz' } },
    },
    permutation: { count: draws },
  };
}

function recover(simulation: Simulation, draws: number, types = TYPES): Recovery {
  const { recording, sources } = simulation;
  const alike = TYPES.map((type) => likeness(simulation, type));
  const { result } = analyse(recording, { ...paperPipeline(draws), channels: { types } });
  const selected = selectedIn(result);
  const midfrontal = sources.filter(({ name }) => name.startsWith('midfrontal'));
  if (selected.length === 0)
    return { selected: 0, found: 0, alike, correlations: midfrontal.map(() => 0) };
  const series = project(selected, rowRange(samplesOf(recording), 0, result.channels.length));
  filterZeroPhase(series, butterworth(4, 'bandpass', [4, 8], recording.sfreq));
  const best = midfrontal.map((source) => {
    const all = rowsOf(series).map((each) => correlation(each, source.series));
    return { component: peakIndex(all), r: Math.abs(all[peakIndex(all)]) };
  });
  const found = new Set(best.filter(({ r }) => r > FOUND).map(({ component }) => component));
  return {
    selected: selected.length,
    found: found.size,
    alike,
    correlations: best.map(({ r }) => r),
  };
}

/** The mean likeness of the midfrontal sources' true patterns, over one type of sensor. */
function likeness({ recording, sources }: Simulation, type: string): number {
  const maps = sources
    .slice(0, PLANTED)
    .map(({ pattern }) => pattern.filter((_, k) => recording.channels[k].type === type));
  return mean(maps.flatMap((a, k) => maps.slice(0, k).map((b) => Math.abs(cosine(a, b)))));
}

function describe(subjects: Recovery[]): string {
  const [inEeg, inMeg] = [0, 1].map((type) => mean(subjects.map(({ alike }) => alike[type])));
  const counts = (key: 'selected' | 'found'): string =>
    subjects.map((each) => each[key]).join(', ');
  return (
    `${PLANTED} planted, whose maps have cosines of ${fixed(inEeg)} in EEG and ${fixed(inMeg)} in MEG. ` +
    `Selected: ${counts('selected')}; sources with a component of their own: ${counts('found')}`
  );
}

export const study: Study = {
  title: 'Zuure et al.: several midfrontal theta sources',
  run({ quick }) {
    const { subjects, draws, ...size } = quick ? QUICK : FULL;
    const networks = range(subjects).map((seed) => {
      const simulation = simulateTheta({ ...size, seed, sources: PLANTED, partnerShare: 0.5 });
      return { both: recover(simulation, draws), eeg: recover(simulation, draws, ['eeg']) };
    });
    const dipoles = recover(simulateTheta({ ...size, sources: PLANTED }), draws);
    const single = recover(simulateTheta({ ...size, sources: 1 }), draws);
    const [together, alone] = (['both', 'eeg'] as const).map((key) =>
      mean(networks.flatMap((subject) => subject[key].correlations)),
    );
    const findings = [
      {
        claim: 'Theta against broadband tells apart several midfrontal sources in every subject',
        ours: describe(networks.map(({ both }) => both)),
        holds: networks.every(({ both }) => both.found >= 2),
      },
      {
        claim: 'Adding MEG to EEG helps to separate them',
        ours: `Mean r with the true series: ${fixed(together)} with both, ${fixed(alone)} with EEG alone`,
        holds: together > alone,
      },
      {
        claim: 'One source is not split into several components',
        ours: `1 planted, ${single.selected} selected, r ${fixed(single.correlations[0])}`,
        holds: single.selected === 1 && single.found === 1,
      },
      {
        claim: 'Uncorrelated components are each a source of their own',
        ours: `Neighbouring dipoles come out as uncorrelated mixtures. ${describe([dipoles])}`,
        holds: dipoles.selected > 1 && dipoles.found < dipoles.selected,
        disagrees: true,
      },
    ];
    return { findings };
  },
};
