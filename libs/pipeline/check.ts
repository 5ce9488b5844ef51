import { InputError } from '#libs/core/errors.js';
import { prefixing } from '#libs/core/prefixing.js';
import { checkMeasures, type MeasureLayout } from '#libs/measures/index.js';
import { resolveEpochOptions } from '#libs/recording/cut-epochs.js';
import { conditionsOf, type EpochLayout } from '#libs/recording/epoch-layout.js';
import type { RecordingInfo } from '#libs/recording/recording.js';
import { defaultLags } from '#libs/separation/methods/ica.js';
import type { Stage } from '#libs/separation/methods/index.js';
import { requireIndices } from '#libs/separation/selection.js';
import { requireManageable } from './chain.js';
import { checkedFolds } from './cross-validation.js';
import { seriesMargin } from './model.js';
import { outline, type Outline } from './outline.js';
import { layOut } from './prepare.js';
import type { Pipeline } from './schema.js';
import { planStages, type PlannedStage } from './stage-plans.js';
import { findTarget } from './targets.js';

export interface Blueprint {
  outline: Outline;
  layout: EpochLayout;
  stages: PlannedStage[];
}

/** All that can be planned without reading a sample. */
export function blueprint(infos: readonly RecordingInfo[], pipeline: Pipeline): Blueprint {
  const drafted = outline(infos, pipeline);
  const { layout } = layOut(drafted, pipeline);
  return { outline: drafted, layout, stages: planStages(pipeline, drafted, layout) };
}

function layoutForMeasures(planned: Blueprint, pipeline: Pipeline): MeasureLayout {
  const { layout } = planned;
  const timing = { sfreq: layout.sfreq, tmin: layout.tmin, nSamples: layout.length };
  return {
    channels: planned.outline.channels,
    conditions: conditionsOf(layout),
    stages: pipeline.stages.map(({ method }, index) => ({
      method,
      timing: { ...timing, margin: seriesMargin(pipeline, layout, index) },
    })),
  };
}

/** What measures are checked against. */
export function measureLayout(infos: readonly RecordingInfo[], pipeline: Pipeline): MeasureLayout {
  return layoutForMeasures(blueprint(infos, pipeline), pipeline);
}

/** The first stage's dimensions are known; those of later ones depend on what it selects. */
function checkFirstStage(stage: PlannedStage, { outline: { channels }, layout }: Blueprint): void {
  const { plan, options } = stage;
  const dimensions = channels.length * (plan.shifts?.length ?? 1);
  requireManageable(stage, dimensions);
  if (!plan.delays && !('scan' in options && options.scan) && options.method !== 'csp') {
    requireIndices(options.select, dimensions);
  }
  const samples = layout.epochs.length * layout.length;
  const reduced = options.method === 'pca' || options.rank || options.regularize || plan.delays;
  if (samples > dimensions || reduced) return;
  throw new InputError(
    'too-few-samples',
    `the epochs hold ${samples} samples for ${dimensions} channels. Use more data, or reduce the ` +
      'dimensions with `rank` or a `pca` stage.',
  );
}

function withLags(stage: Stage, layout: EpochLayout): Stage {
  if (stage.method !== 'ica' || stage.algorithm !== 'sobi') return stage;
  return { ...stage, lags: stage.lags ?? defaultLags(layout, stage.window) };
}

/**
 * Throws an InputError for every fault that can be known without samples. Returns the pipeline with
 * the defaults that depend on the recordings filled in too.
 */
export function checkPipeline(infos: readonly RecordingInfo[], pipeline: Pipeline): Pipeline {
  const planned = blueprint(infos, pipeline);
  const { stages, layout } = planned;
  prefixing(stages[0].label, () => checkFirstStage(stages[0], planned));
  for (const { label, plan } of stages) {
    const name = plan.target?.name;
    if (name !== undefined) prefixing(label, () => infos.forEach((info) => findTarget(info, name)));
  }
  const { crossValidation, seed } = pipeline;
  if (crossValidation && stages.some(({ plan }) => plan.score)) {
    checkedFolds(stages, layout, crossValidation, seed);
  }
  checkMeasures(pipeline.measures, layoutForMeasures(planned, pipeline));
  return {
    ...pipeline,
    epochs: resolveEpochOptions(infos[0], pipeline.epochs),
    stages: pipeline.stages.map((stage) => withLags(stage, layout)),
  };
}
