import { z } from 'zod';
import { withCycles } from './analytic.js';
import { envelope } from './envelope.js';
import { evoked } from './evoked.js';
import { granger } from './granger.js';
import type { MeasureDefinition } from './measure.js';
import { modalityDominance } from './modality-dominance.js';
import { modulation } from './modulation.js';
import { noisyCopies } from './noisy-copies.js';
import { powerCorrelation } from './power-correlation.js';
import { spectrum } from './spectrum.js';
import { stability } from './stability.js';
import { synchrony } from './synchrony.js';
import { timeFrequency } from './time-frequency.js';
import { trialPower } from './trial-power.js';

/** Keyed by `type`. A new measure is a file and a line here. */
const table = {
  spectrum,
  evoked,
  envelope,
  timeFrequency,
  trialPower,
  modulation,
  synchrony,
  powerCorrelation,
  noisyCopies,
  modalityDominance,
  stability,
  granger,
};

type Options = (typeof table)[keyof typeof table]['options'];

export const measureSchema = z
  .discriminatedUnion(
    'type',
    Object.values(table).map(({ options }) => options) as [Options, ...Options[]],
    { error: `expected type to be one of ${Object.keys(table).join(', ')}` },
  )
  .overwrite(withCycles)
  .meta({ id: 'Measure' });
export type Measure = z.output<typeof measureSchema>;

export function definitionOf({ type }: Measure): MeasureDefinition<z.ZodObject> {
  return table[type];
}

export function nameOf({ name, type }: Measure): string {
  return name ?? type;
}

/** Written or not, the two keys come in the schema's order, so that equal measures have equal JSON. */
export function withNameAndStage(measure: Measure, stageCount: number): Measure & { name: string } {
  const { type, name = type, stage = stageCount - 1, ...rest } = measure;
  return { type, name, stage, ...rest } as Measure & { name: string };
}
