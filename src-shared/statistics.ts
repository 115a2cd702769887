export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Interpolated between neighbouring values; NaN of none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const at = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
  return below + (at - Math.floor(at)) * (above - below);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The value at which the given share of the weight is reached. */
export function weightedQuantile(values: number[], weights: number[], share: number): number {
  let left = share * sum(weights);
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  return values[order.find((k) => (left -= weights[k]) <= 0) ?? order[order.length - 1]];
}
