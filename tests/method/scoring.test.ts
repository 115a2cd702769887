import { expect, test } from 'vitest';
import { fitWeights } from '../../bench/scorer/regression';
import { Random } from '../../src-shared/random';
import { FEATURES } from '../../src-worker/method/scoring/features';
import { reasonsOf, scoreOf, WEIGHTS } from '../../src-worker/method/scoring/scorer';
import { selected } from '../../src-worker/method/scoring/selection';

test.each(Object.keys(FEATURES))('every feature of kind %s has a weight, and none speaks for a track', (kind) => {
  const { bias, ...weights } = WEIGHTS[kind];
  expect(Object.keys(weights).sort()).toEqual(Object.keys(FEATURES[kind]).sort());
  expect(Math.max(...Object.values(weights))).toBeLessThanOrEqual(0);
  expect(scoreOf({ kind, values: {} })).toBeCloseTo(1 / (1 + Math.exp(-bias)));
});

test('reasons name the features that weigh most, the gravest first, and no trifle', () => {
  const values = { jerky: 0.05, thin: 2 / -WEIGHTS.moving.thin, residue: 3 / -WEIGHTS.moving.residue };
  expect(reasonsOf({ kind: 'moving', values })).toEqual([FEATURES.moving.residue, FEATURES.moving.thin]);
});

test('candidates are the best of the rest, at most two for each label', () => {
  const { labels, candidates } = selected([0.2, 0.9, 0.45, 0.01, 0.1].map((confidence) => ({ confidence })));
  expect([labels, candidates].map((some) => some.map(({ confidence }) => confidence))).toEqual([[0.9], [0.45, 0.2]]);
});

test('the fit finds the weights that made its samples, though their reference leaves some real ones out', () => {
  const random = new Random(1);
  const samples = Array.from({ length: 1000 }, () => {
    const values = { residue: random.uniform(), jerky: random.uniform() };
    const isReal = random.uniform() < 0.8 / (1 + Math.exp(-(4 - 7 * values.residue - values.jerky)));
    return { features: { kind: 'moving', values }, isReal, weight: 1, completeness: 0.8 };
  });
  const { bias, residue, jerky, brief } = fitWeights(samples).moving;
  for (const miss of [bias - 4, residue + 7, jerky + 1]) expect(Math.abs(miss)).toBeLessThan(1);
  expect(brief, 'a feature that was never met keeps its prior').toBe(-3);
});
