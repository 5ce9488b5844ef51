import { InputError } from '#libs/core/errors.js';
import { centred, dot, norm, peakIndex, range, sum } from '#libs/core/statistics.js';
import { kernels } from '#libs/kernels/index.js';
import { addScaled, fromRows, row, rowRange, rowsOf, transpose } from '#libs/kernels/matrix.js';
import { scaleInPlace } from '#libs/kernels/matrix.js';
import { toValues } from '#libs/measures/result.js';
import type { Channel } from '#libs/recording/channel.js';
import { limitAxes, regrid } from './axes.js';
import type { Included } from './members.js';
import { indicesByType } from './montage.js';
import type { Picked } from './picks.js';
import type { Quantity } from './quantities.js';
import type { PcaResult } from './result.js';
import type { PcaRequest } from './schema.js';
import { weightedMean } from './summary.js';

const SMALLEST_SHARE = 1e-12;

export interface Principal {
  explained: number[];
  /** Principal components x points, of unit length. */
  loadings: Float64Array[];
  /** Rows x principal components. */
  scores: number[][];
}

/** The sign that correlates positively with most of the rows, as Zuure et al. 2020 choose it. */
function majoritySign(loading: Float64Array, rows: readonly Float64Array[]): number {
  const shape = centred(loading);
  const votes = sum(rows.map((values) => Math.sign(dot(shape, values))));
  return Math.sign(votes) || Math.sign(loading[peakIndex(loading)]);
}

export function principalComponents(
  rows: readonly Float64Array[],
  count: number,
  center: boolean,
): Principal {
  const data = fromRows(rows);
  if (center) {
    const mean = weightedMean(rows);
    for (const values of rowsOf(data)) addScaled(values, mean, -1);
  }
  // The smaller of the two Gram matrices has the same eigenvalues.
  const isWide = data.rows < data.columns;
  const { values, vectors } = kernels().eigen(kernels().gram(isWide ? data : transpose(data)));
  const total = sum(values);
  const kept = Math.min(count, values.filter((value) => value > SMALLEST_SHARE * total).length);
  if (kept === 0) return { explained: [], loadings: [], scores: rows.map(() => []) };
  const leading = rowRange(vectors, 0, kept);
  const loadings = rowsOf(isWide ? kernels().multiply(leading, data) : leading);
  for (const loading of loadings)
    scaleInPlace(loading, majoritySign(loading, rows) / norm(loading));
  return {
    explained: range(kept).map((index) => values[index] / total),
    loadings,
    scores: range(data.rows).map((index) => loadings.map((each) => dot(each, row(data, index)))),
  };
}

interface Row {
  member: Included;
  component: number;
  values: Float64Array;
}

/** Points that any row lacks are left out, and are missing in the loadings. */
function decompose(
  rows: Row[],
  { count, center }: PcaRequest,
): Pick<PcaResult, 'explained' | 'loadings' | 'scores'> {
  const length = rows[0]?.values.length ?? 0;
  const points = range(length).filter((at) =>
    rows.every(({ values }) => !Number.isNaN(values[at])),
  );
  if (rows.length < 2 || points.length < 2) {
    throw new InputError(
      'invalid-group',
      `a PCA needs two or more components, each with a map or a course, and this has ` +
        `${rows.length} with ${points.length} points. Check \`of\`, \`quantity\` and \`condition\`.`,
    );
  }
  const complete = rows.map(({ values }) => Float64Array.from(points, (at) => values[at]));
  const { explained, loadings, scores } = principalComponents(complete, count, center);
  return {
    explained,
    loadings: loadings.map((loading) => {
      const whole = new Float64Array(length).fill(NaN);
      points.forEach((point, at) => (whole[point] = loading[at]));
      return toValues(whole);
    }),
    scores: rows.map(({ member: { subject, session }, component }, at) => ({
      subject,
      session,
      component,
      values: scores[at],
    })),
  };
}

/** Over the patterns of all the subjects' components, one PCA for each sensor type. */
export function pcaOfPatterns(
  request: PcaRequest,
  picks: readonly Picked[],
  channels: readonly Channel[],
): PcaResult[] {
  const { stage = 0, channelType } = request;
  const types = indicesByType(channels).filter(
    ([first]) => channels[first].type === (channelType ?? channels[first].type),
  );
  if (types.length === 0) {
    throw new InputError(
      'no-common-channels',
      `the subjects have no ${channelType ?? 'recording'} channel in common.`,
    );
  }
  return types.map((indices) => {
    const rows = picks
      .filter(({ record }) => record.stage === stage)
      .map(({ member, record, pattern }) => ({
        member,
        component: record.component,
        values: Float64Array.from(indices, (index) => pattern[index]),
      }));
    return {
      measure: 'pattern',
      quantity: channels[indices[0]].type,
      stage,
      unit: null,
      condition: null,
      axes: [],
      channels: indices.map((index) => channels[index].name),
      ...decompose(rows, request),
    };
  });
}

/** Over the time courses, spectra or maps of all the subjects' components. */
export function pcaOfQuantity(
  request: PcaRequest,
  { observations, ...described }: Quantity,
): PcaResult {
  const condition = request.condition ?? null;
  const axes = limitAxes(described.axes, request);
  const rows = observations.flatMap(({ member, pick, partner, values, ...labels }) =>
    pick && !partner && labels.condition === condition && labels.versus === null
      ? [{ member, component: pick.component, values: regrid(values, described.axes, axes) }]
      : [],
  );
  return { ...described, condition, axes, channels: null, ...decompose(rows, request) };
}
