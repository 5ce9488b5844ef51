import { counted } from '#libs/figures/wording.js';
import type { CrossValidationOptions } from '#libs/inference/folds.js';
import type { PermutationOptions, Pipeline } from '#libs/pipeline/schema.js';
import type { Stage } from '#libs/separation/methods/index.js';
import type { Metric, NullName } from '#libs/separation/plan.js';
import { exact, joined } from './phrases.js';
import type { Cite } from './references.js';

/** Each completes "in which". */
const NULLS: Record<NullName, string> = {
  labels:
    'condition labels were shuffled within each run (or, where runs held one condition each, ' +
    'between whole runs if there were enough, and otherwise between their epochs)',
  swap: "each epoch's signal and reference covariances were exchanged at random",
  rotation: "each epoch's whitened covariances had their axes permuted and reflected at random",
  shift: 'the target was shifted circularly in time within each run',
  shuffle: 'the target was shuffled across the epochs of each run',
  phase: "the target's Fourier phases were randomised within each run, keeping its values",
  'sign-flip': "each epoch's sign was reversed at random",
  'trial-shift': 'each epoch was shifted circularly by its own random lag',
  'random-triggers': 'epochs were cut at random times in the continuous data',
};

/** These treat neighbouring epochs alike where they are short or overlap. */
const BLOCKWISE: readonly NullName[] = ['swap', 'rotation', 'sign-flip', 'trial-shift'];

function hasBlocks({ length = Infinity, overlap = 0 }: Pipeline['epochs']): boolean {
  return length < 2 || overlap > 0;
}

/** For a stage that offers `swap`: whether its sides differ in band, and not only in time. */
function contrastsBands(stage: Stage): boolean {
  if (stage.method !== 'ged' && stage.method !== 'temporal') return true;
  return String(stage.signal?.band) !== String(stage.reference?.band);
}

const CENTRES: Partial<Record<Stage['method'], number>> = { csp: 0.5, spoc: 0 };

export interface DrawnNull {
  name: NullName;
  /** How many, in words. */
  draws: string;
}

export function describeNull(
  { name, draws }: DrawnNull,
  stage: Stage,
  { compare, alpha, epochs }: PermutationOptions & Pick<Pipeline, 'epochs'>,
  cite: Cite,
): string {
  const correlates =
    stage.method === 'regression' || (stage.method === 'spoc' && stage.variant === 'r2');
  const statistic = correlates ? 'correlation' : 'eigenvalue';
  const centre = CENTRES[stage.method];
  const sides = centre === undefined ? 'one-sided' : `two-sided, by its distance from ${centre}`;
  const comparison =
    compare === 'rank'
      ? `${statistic} of the same rank, which does not control the family-wise error rate`
      : `most extreme ${statistic}, which controls the family-wise error rate within the stage ` +
        cite('nichols');
  return joined(
    ' ',
    `Each ${statistic} was tested at α = ${exact(alpha)} (${sides})`,
    `against ${draws} in which ${NULLS[name]}.`,
    `It was compared with the draws' ${comparison}.`,
    name === 'swap' &&
      contrastsBands(stage) &&
      'For this test, covariances were scaled to unit trace after whitening by the reference.',
    BLOCKWISE.includes(name) &&
      hasBlocks(epochs) &&
      'Neighbouring epochs were treated alike, in blocks of at least 2 s.',
  );
}

/** Whether the stage looks at conditions, of which every fold then takes a like share. */
export function usesConditions(stage: Stage): boolean {
  if (stage.method === 'ged' || stage.method === 'temporal') {
    return (stage.signal?.conditions ?? stage.reference?.conditions) !== undefined;
  }
  if (stage.method !== 'dss') return stage.method === 'csp';
  const { bias } = stage;
  if (bias.type !== 'evoked') return bias.type === 'difference';
  return bias.perCondition || bias.conditions !== undefined;
}

/** Each completes "cross-validated". */
const SCHEMES: Record<CrossValidationOptions['scheme'], (folds: string) => string> = {
  chronological: (folds) => `in ${folds} of consecutive epochs`,
  stratified: (folds) => `in ${folds} of epochs drawn at random`,
  runs: (folds) => `by holding out whole runs, in ${folds}`,
  'split-half': () => 'between alternate epochs (or two blocks, if they were short or overlapped)',
};

/** `folds` is how many there were; without it, the pipeline's number is given. */
export function describeFolds(
  options: CrossValidationOptions,
  stages: readonly Stage[],
  folds?: number,
): string {
  const byRuns = options.scheme === 'runs';
  const most = folds === undefined && byRuns ? 'at most ' : '';
  const scheme = SCHEMES[options.scheme](most + counted(folds ?? options.folds, 'fold'));
  const strata = !byRuns && stages.some(usesConditions) ? ', taken within each condition' : '';
  return (
    `The analysis was cross-validated ${scheme}${strata}. Every stage was fitted again in each ` +
    'fold, without the epochs that overlapped a held-out one.'
  );
}

/** Each completes "The score was". */
const METRICS: Record<Metric, (stage: Stage) => string> = {
  powerRatio(stage) {
    const sides = stage.method === 'dss' ? 'biased to unbiased' : 'signal to reference';
    const ofAverages = stage.method === 'dss' && ['evoked', 'difference'].includes(stage.bias.type);
    return joined(
      ', ',
      `the first selected component's ratio of ${sides} power`,
      ofAverages && 'scaled for the number of epochs',
      'averaged geometrically over folds',
    );
  },
  accuracy: () => "the accuracy of a linear discriminant on the selected components' log variances",
  correlation(stage) {
    const predictor =
      stage.method === 'regression' ? 'the prediction' : "the first selected component's power";
    return joined(
      ', ',
      `the correlation of ${predictor} with the target`,
      stage.method === 'spoc' && stage.variant === 'r2' && 'positive where its sign was as trained',
      "averaged over folds through Fisher's z",
    );
  },
};

/** `stage` is the last, which alone is scored. */
export function describeScore(metric: Metric, stage: Stage): string {
  return (
    `The score was ${METRICS[metric](stage)}. Its 95% interval was, on each side, √2 times the ` +
    'wider of a bootstrap over held-out epochs and, given four or more folds, their t interval' +
    (metric === 'accuracy' ? ", and at least Wilson's interval." : '.')
  );
}
