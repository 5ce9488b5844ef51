import { z } from 'zod';

export const valuesSchema = z.array(z.number().nullable());

export const axisSchema = z
  .object({
    name: z.enum(['time', 'frequency', 'epoch', 'noise']),
    unit: z.string().nullable(),
    values: z.array(z.number()),
  })
  .meta({ id: 'Axis' });
export type Axis = z.infer<typeof axisSchema>;

/** Every measure gives a list of these, so that tables, averages and figures treat all alike. */
export const measureResultSchema = z
  .object({
    measure: z.string().describe("The measure's `name`, which defaults to its type"),
    type: z.string(),
    quantity: z.string().describe('Which of the things that the measure computes this is'),
    stage: z.int(),
    component: z.int().nullable().describe('Null for a quantity of the whole stage'),
    partner: z.int().nullable().describe('The second component of a pair; in granger, the driven'),
    condition: z.string().nullable().describe('Null for all conditions together'),
    versus: z.string().nullable().describe('In a contrast, the condition that was subtracted'),
    nEpochs: z.int().nullable(),
    heldOut: z.boolean().describe('Each epoch went through a filter that was fitted without it'),
    circular: z
      .boolean()
      .describe('Biased: the filter was fitted to this very effect in these epochs'),
    signed: z.boolean().describe("The values change sign with the component's arbitrary sign"),
    unit: z.string().nullable(),
    axes: z.array(axisSchema).describe('Empty for a single number'),
    values: valuesSchema.describe('Flat, with the last axis running fastest'),
    low: valuesSchema.nullable().describe('With `high`, a 95% band, laid out as `values`'),
    high: valuesSchema.nullable(),
    p: valuesSchema.nullable().describe('Corrected for multiple tests'),
    runs: z
      .array(z.int())
      .nullable()
      .describe("On an `epoch` axis: the index of each value's dataset in the analysis"),
    trials: z
      .array(z.int())
      .nullable()
      .describe("On an `epoch` axis: each value's row in that dataset's trials table"),
  })
  .meta({ id: 'MeasureResult' });
export type MeasureResult = z.infer<typeof measureResultSchema>;

export function timeAxis(values: ArrayLike<number>): Axis {
  return { name: 'time', unit: 's', values: Array.from(values) };
}

export function frequencyAxis(values: ArrayLike<number>): Axis {
  return { name: 'frequency', unit: 'Hz', values: Array.from(values) };
}

/** Computations mark a missing number with NaN; JSON marks it with null. */
export function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

export function toValues(values: ArrayLike<number>): (number | null)[] {
  return Array.from(values, finiteOrNull);
}

export function fromValues(values: readonly (number | null)[]): Float64Array {
  return Float64Array.from(values, (value) => value ?? NaN);
}
