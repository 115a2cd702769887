import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate } from '../../src-shared/metrics/evaluation';
import { DEFAULT_MATCHING, type Comparison } from '../../src-shared/metrics/matching';
import { score } from '../../src-shared/metrics/score';
import type { Box, Track } from '../../src-shared/model/labels';
import { sum } from '../../src-shared/statistics';
import { agentOf, trackOf } from '../support/labels';

const comparing = (reference: Track[], predictions: Track[], rest: Partial<Comparison> = {}): Comparison => ({
  ...{ reference, predictions, region: [], agents: [agentOf('car', [[0, 0, 0, 2, 0]])] },
  ...rest,
});
const evaluated = (reference: Track[], predictions: Track[]) =>
  evaluate(comparing(reference, predictions), 'all', DEFAULT_MATCHING);
const countsOf = (comparison: Comparison, scope: 'moving' | 'all' = 'all') => {
  const { tp, fp, fn } = score(comparison)[scope];
  return [tp, fp, fn];
};
/** A box a second, so that nothing is interpolated. */
const seconds = (from: number, to: number, box: Partial<Box> = {}) =>
  Array.from({ length: to - from + 1 }, (_, i) => ({ time: from + i, ...box }));

describe('the scoring rules', () => {
  test('a prediction is interpolated over 0.35 s, or stands in within 50 ms', () => {
    const at = (...boxes: Partial<Box>[]) => score(comparing([trackOf('a', [{ time: 1 }])], [trackOf('p', boxes)])).all;
    expect(at({ time: 0.9, x: -3 }, { time: 1.2, x: 7.5 })).toMatchObject({ tp: 1, centreError: 0.5 });
    expect(at({ time: 0.8 }, { time: 1.2 })).toMatchObject({ tp: 0, fp: 0, fn: 1, precision: null });
    expect(at({ time: 0.96, x: 1 }, { time: 2, x: 50 })).toMatchObject({ tp: 1, centreError: 1 });
    expect(at({ time: 1.06 })).toMatchObject({ tp: 0, fp: 0 });
  });

  test('where any prediction is stated at a time, no other is interpolated to it, in either scope', () => {
    const reference = [trackOf('a', [{ time: 1 }])];
    const skipping = trackOf('p', [{ time: 0.9 }, { time: 1.1 }]);
    const stating = (time: number) => trackOf('q', [{ time, x: 50 }], { motion: 'static' });
    expect(countsOf(comparing(reference, [skipping, stating(1.0009)]))).toEqual([0, 1, 1]);
    expect(countsOf(comparing(reference, [skipping, stating(1.0009)]), 'moving')).toEqual([0, 0, 1]);
    expect(countsOf(comparing(reference, [skipping, stating(1.002)]))).toEqual([1, 1, 0]);
  });

  test('a frame that is labelled as empty is scored, unless a box has been drawn in it since', () => {
    const [reference, predictions] = [[trackOf('a', [{}])], [trackOf('p', seconds(0, 2))]];
    expect(countsOf(comparing(reference, predictions, { emptyFrames: [0.0001, 2] }))).toEqual([1, 1, 0]);
  });

  test("a recording vehicle's own track, marked or not, is false only where the reference has it too", () => {
    const body = { length: 4, width: 2, height: 1.5, x: -3, y: 0, yaw: 0 };
    const agents = [{ ...agentOf('car', [[0, 0, 3, 2, Math.PI / 2]]), body }];
    const other = trackOf('a', [{ x: 30 }]);
    const counts = (reference: Track[], own: Track) => countsOf(comparing(reference, [own], { agents }), 'moving');
    expect(counts([other], trackOf('own', [{ x: 9 }], { agent: 'car' }))).toEqual([0, 0, 1]);
    expect(counts([other], trackOf('own', [{}]))).toEqual([0, 0, 1]);
    expect(counts([other], trackOf('beside', [{ x: 3 }]))).toEqual([0, 1, 1]);
    expect(counts([other, trackOf('b', [{}])], trackOf('own', [{}]))).toEqual([1, 0, 1]);
    expect(counts([other, trackOf('b', [{}], { motion: 'static' })], trackOf('own', [{}]))).toEqual([0, 1, 1]);
  });

  test('classes are right within their group, and only vehicles have their heading judged', () => {
    const side = (...objects: [string, number][]) =>
      objects.map(([name, yaw], i) => trackOf(`${i}`, [{ x: 10 * i, yaw }], { class: name }));
    const reference = side(['car', 3.1], ['bus', 0], ['van', 0], ['cyclist', 0], ['pedestrian', 0]);
    const predictions = side(['van', -3.1], ['truck', 0.5], ['truck', 0.55], ['motorcycle', 3], ['cyclist', 3]);
    expect(score(comparing(reference, predictions)).all).toMatchObject({ classAccuracy: 0.6, headingAccuracy: 0.667 });
  });

  test('pairs are as many as the gate allows, not the nearest first', () => {
    const [reference, predictions] = [
      [0, 2],
      [1.9, 3.9],
    ].map((xs) => xs.map((x) => trackOf(`${x}`, [{ x }])));
    expect(countsOf(comparing(reference, predictions))).toEqual([2, 0, 0]);
    expect(score(comparing(reference, predictions), { match: 'distance', gate: 1 }).all.tp).toBe(1);
  });

  test('pairing by IoU tells a box that lies across from one that lies along', () => {
    const tp = (box: Partial<Box>) =>
      score(comparing([trackOf('a', [{}])], [trackOf('p', [box])]), { match: 'iou', gate: 0.5 }).all.tp;
    expect([tp({ x: 1.3 }), tp({ x: 1.4 }), tp({ yaw: Math.PI / 2 })]).toEqual([1, 0, 0]);
  });

  test('a parked car called moving is false among moving objects, unless it is ignored', () => {
    const parked = (ignore: boolean) =>
      comparing([trackOf('a', [{ ignore }], { motion: 'static' })], [trackOf('p', [{}])]);
    expect(countsOf(parked(false), 'moving')).toEqual([0, 1, 0]);
    expect(countsOf(parked(false), 'all')).toEqual([1, 0, 0]);
    expect(countsOf(parked(true), 'moving')).toEqual([0, 0, 0]);
  });

  test('an unpaired prediction is dropped within 0.5 m of a box that does not count', () => {
    const bus = [trackOf('bus', [{ length: 12, ignore: true }])];
    expect(countsOf(comparing(bus, [trackOf('p', [{ x: 6.4 }]), trackOf('q', [{ x: 6.6 }])]))).toEqual([0, 1, 0]);
  });

  test('a sector turns and moves with its agent, and a polygon adds to it', () => {
    // prettier-ignore
    const rest: Partial<Comparison> = {
      agents: [agentOf('car', [[0, 0, 0, 2, 0], [1, 100, 0, 2, Math.PI / 2]])],
      region: [{ agent: 'car', range: 20, azimuth: [0, 30] }, { polygon: [[-5, -5], [-9, -5], [-9, -9]] }],
    };
    const counts = (time: number, x: number, y: number) =>
      countsOf(comparing([trackOf('a', [{ time, x, y }])], [], rest))[2];
    expect([counts(0, 10, 2), counts(1, 98, 10), counts(0, -8, -6)]).toEqual([1, 1, 1]);
    expect([counts(0, 10, -2), counts(1, 10, 2), counts(0, 21, 2), counts(0, -6, -8)]).toEqual([0, 0, 0, 0]);
  });
});

describe('tracking figures', () => {
  test('of an object that is lost for a frame and passes to another track', () => {
    const { tracking, mistakes } = evaluated(
      [trackOf('a', seconds(0, 9))],
      [trackOf('p', seconds(0, 5)), trackOf('q', seconds(7, 9))],
    );
    // Of 10 boxes 9 are found: DetA = 9/10, and AssA = (6 · 6/10 + 3 · 3/10) / 9 = 1/2.
    expect(tracking).toMatchObject({
      mota: 0.8,
      motp: 0,
      idSwitches: 1,
      fragmentations: 1,
      mostlyTracked: 1,
      deta: 0.9,
      assa: 0.5,
    });
    expect(tracking.hota).toBeCloseTo(Math.sqrt(0.45), 5);
    expect(tracking.idf1).toBeCloseTo(12 / 19, 5);
    expect(mistakes).toMatchObject([
      { kind: 'missed', track: 'a', start: 6, boxes: 1 },
      { kind: 'switch', track: 'q', before: 'p', start: 7 },
    ]);
  });

  test('an object keeps its partner while a nearer track passes by', () => {
    const { tracking } = evaluated(
      [trackOf('a', seconds(0, 2))],
      [trackOf('p', seconds(0, 2, { x: 1 })), trackOf('q', seconds(1, 1))],
    );
    expect(tracking).toMatchObject({ idSwitches: 0, motp: 1 });
  });

  test('HOTA falls with distance: half the gate passes 10 of its 19 thresholds', () => {
    expect(evaluated([trackOf('a', seconds(0, 4))], [trackOf('p', seconds(0, 4, { x: 1 }))]).tracking.hota).toBeCloseTo(
      10 / 19,
      5,
    );
  });
});

describe('detection figures', () => {
  const reference = [trackOf('a', [{}]), trackOf('b', [{ x: 20 }])];

  test('AP rewards ranking the false box last', () => {
    const ap = (falseScore: number) =>
      evaluated(reference, [trackOf('p', [{ score: 0.5 }]), trackOf('q', [{ y: 30, score: falseScore }])]).detection.ap;
    // Recall ends at ½: 39 of the 90 steps above 0.1 have precision 1, and the last has ½.
    expect(ap(0.1)).toBeCloseTo((39 + 0.4 / 0.9) / 90, 3);
    // Precision rises with recall, from 0 to ½: the sum of k / 100 for k from 1 to 40.
    expect(ap(0.9)).toBeCloseTo(8.2 / 0.9 / 90, 3);
  });

  test('AP is the mean over four gates, and only mAP asks for the class', () => {
    const predictions = [0.7, 20.7].map((x) => trackOf(`${x}`, [{ x }], { class: 'van' }));
    expect(evaluated(reference, predictions).detection).toMatchObject({ ap: 0.75, map: 0 });
  });

  test('errors of true positives, with headings across ±π', () => {
    const found = { x: 0.3, y: 0.4, length: 5, height: 1.2, yaw: -Math.PI + 0.05, vx: 3, vy: 4 };
    const { detection } = evaluated([trackOf('a', [{ yaw: Math.PI - 0.05 }])], [trackOf('p', [found])]);
    // Both hold 12 m³, and share 4 × 2 × 1.2.
    expect(detection).toMatchObject({ ate: 0.5, ase: 0.333, aoe: 5.73, ave: 5 });
  });
});

test('what the judged agent did not see is not held against its tracker, and is reported apart', () => {
  const reference = [10, 20, 30, 40]
    .map((x) => trackOf(`${x}`, seconds(0, 1, { x })))
    .concat(trackOf('own', seconds(0, 1), { agent: 'car' }));
  const viewpoint = {
    agent: 'car',
    seenByOthers: new Set(reference[2].boxes),
    seenByNobody: new Set(reference[3].boxes),
  };
  const predictions = [trackOf('p', seconds(0, 1, { x: 10 })), trackOf('coasting', seconds(0, 0, { x: 30 }))];
  const { score, unseen } = evaluate(comparing(reference, predictions), 'all', DEFAULT_MATCHING, viewpoint);
  expect(score).toMatchObject({ tp: 2, fp: 0, fn: 2 });
  expect(unseen).toMatchObject({ onlyOthers: 2, predicted: 1, nobody: 2, objects: [{ track: '30', boxes: 2 }] });
});

test('whatever the labels: the parts add up, no figure is NaN, and a set scores 1 against itself', () => {
  const place = fc.integer({ min: 0, max: 9000 }).map((n) => n / 500);
  const track = fc.tuple(
    fc.constantFrom('car', 'bus'),
    fc.array(fc.record({ x: place, y: place }), { minLength: 1, maxLength: 6 }),
  );
  const tracks = fc.array(track, { maxLength: 8 }).map((all) =>
    all.map(([name, boxes], i) =>
      trackOf(
        `${i}`,
        boxes.map((box, time) => ({ ...box, z: i, time })),
        { class: name },
      ),
    ),
  );
  fc.assert(
    fc.property(tracks, tracks, (reference, predictions) => {
      const evaluation = evaluated(reference, predictions);
      const { score, byClass, byRange, byTime, mistakes } = evaluation;
      for (const parts of [byClass, byRange, byTime])
        for (const key of ['tp', 'fp', 'fn'] as const) expect(sum(parts.map((part) => part[key]))).toBe(score[key]);
      expect(sum(mistakes.filter(({ kind }) => kind !== 'switch').map(({ boxes }) => boxes))).toBe(score.fp + score.fn);
      JSON.stringify(evaluation, (_, value) => (expect(value).not.toBeNaN(), value));
      if (reference.length > 0)
        expect(evaluated(reference, reference)).toMatchObject({
          score: { f1: 1, idf1: 1 },
          tracking: { mota: 1, hota: 1 },
          detection: { map: 1 },
        });
    }),
  );
});
