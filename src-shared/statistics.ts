export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Interpolated between neighbouring values; NaN of none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = new Float64Array(values).sort();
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

/** The value at which the given share of the weight is reached. By Hoare's selection, as sorting would cost more. */
export function weightedQuantile(values: number[], weights: number[], share: number): number {
  const order = values.map((_, k) => k);
  let left = share * sum(weights);
  for (let from = 0, to = order.length; ;) {
    const pivot = values[order[(from + to) >> 1]];
    // Lesser values are gathered before `low`, and greater ones from `high` on.
    let low = from;
    let high = to;
    let lesser = 0;
    let equal = 0;
    for (let at = from; at < high;) {
      const k = order[at];
      if (values[k] > pivot) {
        order[at] = order[--high];
        order[high] = k;
      } else if (values[k] < pivot) {
        order[at++] = order[low];
        order[low++] = k;
        lesser += weights[k];
      } else equal += weights[order[at++]];
    }
    if (low > from && left <= lesser) to = low;
    else if (high === to || left <= lesser + equal) return pivot;
    else [from, left] = [high, left - lesser - equal];
  }
}

export function logOdds(chance: number): number {
  return Math.log(chance / (1 - chance));
}
