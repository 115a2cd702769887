import { FEATURES, type Kind } from '../../src-worker/method/scoring/features';
import { scoreOf, type Weights } from '../../src-worker/method/scoring/scorer';
import type { Sample } from './samples';

export interface WeightedSample extends Sample {
  /** How much it counts in the fit. */
  weight: number;
  /** The share of real road users that its reference labels. */
  completeness: number;
}

/** Before any data, each feature is taken to cost these log odds, give or take this deviation. */
const PRIOR = -3;
const DEVIATION = 1.6;
const ROUNDS = 1500;

/** The likeliest weights under the prior. No feature may speak for a track, so every reason that is shown is one. */
export function fitWeights(samples: WeightedSample[]): Weights {
  const entries = (Object.keys(FEATURES) as Kind[]).map((kind) => [
    kind,
    fitKind(
      kind,
      samples.filter(({ features }) => features.kind === kind),
    ),
  ]);
  return Object.fromEntries(entries) as Weights;
}

/** By coordinate descent. Each step is bounded by the logistic's greatest curvature, so none overshoots. */
function fitKind(kind: Kind, samples: WeightedSample[]): Record<string, number> {
  const names = Object.keys(FEATURES[kind]);
  const weights: Record<string, number> = {
    bias: -2 * PRIOR,
    ...Object.fromEntries(names.map((name) => [name, PRIOR])),
  };
  const odds = samples.map(({ features }) => {
    const score = scoreOf(features, { [kind]: weights } as Weights);
    return Math.log(score / (1 - score));
  });
  const columns = ['bias', ...names].map((name) => ({
    name,
    values: samples.map(({ features }) => (name === 'bias' ? 1 : (features.values[name] ?? 0))),
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { name, values } of columns) {
      if (values.every((value) => value === 0)) continue;
      const stiffness = name === 'bias' ? 1e-6 : 1 / DEVIATION ** 2;
      let [slope, curvature] = [stiffness * (weights[name] - PRIOR), stiffness];
      samples.forEach(({ isReal, weight, completeness }, k) => {
        const score = 1 / (1 + Math.exp(-odds[k]));
        // A track without a label may be real all the same, and the more likely so the higher it scores.
        const real = isReal ? 1 : (score * (1 - completeness)) / (1 - score * completeness);
        slope += weight * (score - real) * values[k];
        curvature += (weight * values[k] ** 2) / 4;
      });
      const next = Math.min(name === 'bias' ? Infinity : 0, weights[name] - slope / curvature);
      values.forEach((value, k) => (odds[k] += (next - weights[name]) * value));
      weights[name] = next;
    }
  }
  return Object.fromEntries(Object.entries(weights).map(([name, weight]) => [name, Number(weight.toFixed(2))]));
}
