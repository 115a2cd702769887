export interface Observation {
  values: number[];
  /** From 0 to 1. */
  truth: number;
  weight: number;
}

/** What a coefficient is taken to be before any data, and the bounds that it keeps to. */
export interface Prior {
  mean: number;
  deviation: number;
  least?: number;
  most?: number;
}

const ROUNDS = 1000;

/** A logistic regression's likeliest coefficients, by coordinate descent in steps too small to overshoot. */
export function fitLogistic(observations: Observation[], priors: Prior[]): number[] {
  const fitted = priors.map(({ mean }) => mean);
  for (let round = 0; round < ROUNDS; round++) {
    priors.forEach(({ mean, deviation, least = -Infinity, most = Infinity }, k) => {
      let [slope, curvature] = [(fitted[k] - mean) / deviation ** 2, 1 / deviation ** 2];
      for (const { values, truth, weight } of observations) {
        const odds = values.reduce((total, value, i) => total + fitted[i] * value, 0);
        slope += weight * (1 / (1 + Math.exp(-odds)) - truth) * values[k];
        curvature += (weight * values[k] ** 2) / 4;
      }
      fitted[k] = Math.min(most, Math.max(least, fitted[k] - slope / curvature));
    });
  }
  return fitted.map((value) => Number(value.toFixed(2)));
}
