import { InputError } from '#libs/core/errors.js';
import { prefixing } from '#libs/core/prefixing.js';
import { quoteAll } from '#libs/core/text.js';
import type { MeasureLayout } from './measure.js';
import { definitionOf, nameOf, type Measure } from './table.js';
import { withinMargins } from './timing.js';

/** Runs `work`, naming the measure in any InputError. */
export function naming<Value>(measure: Measure, work: () => Value): Value {
  return prefixing(`Measure "${nameOf(measure)}"`, work);
}

export function stageOf({ stage }: Pick<Measure, 'stage'>, stageCount: number): number {
  if (stage === undefined) return stageCount - 1;
  if (stage < stageCount) return stage;
  throw new InputError(
    'unknown-stage',
    `there is no stage ${stage}. The stages are numbered from 0 to ${stageCount - 1}.`,
  );
}

export function requireConditions(wanted: readonly string[], present: readonly string[]): void {
  const missing = wanted.find((condition) => !present.includes(condition));
  if (missing === undefined) return;
  const choice = present.length > 0 ? `Choose from: ${quoteAll(present)}.` : 'None has a label.';
  throw new InputError('empty-condition', `no epoch has the condition "${missing}". ${choice}`);
}

export function requireDistinctNames(measures: readonly Measure[]): void {
  const names = measures.map(nameOf);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return;
  throw new InputError(
    'duplicate-measure',
    `Two measures are called "${repeated}". Give one of them another \`name\`.`,
  );
}

function requireSeries(method: string): void {
  if (method !== 'regression') return;
  throw new InputError(
    'no-series',
    'a regression weighs powers, so it has no time series. Set `stage` to an earlier one.',
  );
}

/** Throws an InputError for every fault in `measures` that can be known without samples. */
export function checkMeasures(measures: readonly Measure[], layout: MeasureLayout): void {
  requireDistinctNames(measures);
  for (const measure of measures) {
    naming(measure, () => {
      const { method, timing } = layout.stages[stageOf(measure, layout.stages.length)];
      requireSeries(method);
      if ('conditions' in measure) requireConditions(measure.conditions ?? [], layout.conditions);
      definitionOf(measure).check(measure, {
        method,
        timing: withinMargins(timing),
        channels: layout.channels,
      });
    });
  }
}

/** With its name and stage spelled out, as plain JSON: equal exactly when two measures are. */
export function settled(measure: Measure, stageCount: number): Measure & { name: string } {
  const stage = naming(measure, () => stageOf(measure, stageCount));
  return JSON.parse(JSON.stringify({ ...measure, name: nameOf(measure), stage }));
}
