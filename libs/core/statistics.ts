type Numbers = ArrayLike<number>;

/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) indices.push(index);
  return indices;
}

export function sum(values: Numbers): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

export function dot(first: Numbers, second: Numbers): number {
  let total = 0;
  for (let index = 0; index < first.length; index++) total += first[index] * second[index];
  return total;
}

export function norm(values: Numbers): number {
  return Math.sqrt(dot(values, values));
}

/** Signed cosine of the angle between two vectors. */
export function cosine(first: Numbers, second: Numbers): number {
  return dot(first, second) / (norm(first) * norm(second));
}

/** A copy with the mean removed. */
export function centred(values: Numbers): Float64Array {
  const centre = mean(values);
  const result = new Float64Array(values.length);
  for (let index = 0; index < result.length; index++) result[index] = values[index] - centre;
  return result;
}

/** Over `n - 1`. */
export function variance(values: Numbers): number {
  const deviations = centred(values);
  return dot(deviations, deviations) / (values.length - 1);
}

/** Pearson's r; NaN if either side is constant. */
export function correlation(first: Numbers, second: Numbers): number {
  return cosine(centred(first), centred(second));
}

/** Interpolates linearly between order statistics, as NumPy does by default. */
export function quantile(values: Numbers, share: number): number {
  return quantileOfSorted(new Float64Array(values).sort(), share);
}

export function quantileOfSorted(sorted: Numbers, share: number): number {
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  const above = sorted[Math.ceil(position)];
  return below === above ? below : below + (above - below) * (position % 1);
}

export function median(values: Numbers): number {
  return quantile(values, 0.5);
}

/** The index of the entry that is largest in magnitude. */
export function peakIndex(values: Numbers): number {
  let peak = 0;
  for (let index = 1; index < values.length; index++) {
    if (Math.abs(values[index]) > Math.abs(values[peak])) peak = index;
  }
  return peak;
}
