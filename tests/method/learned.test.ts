import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forAnySize, NO_TRUST } from '../../src-shared/model/detector';
import { Adviser } from '../../src-worker/method/learned/adviser';
import { associated } from '../../src-worker/method/learned/association';
import { isAlike } from '../../src-worker/method/learned/sensors';
import { linkedTracks } from '../../src-worker/method/linking/linking';
import { selected } from '../../src-worker/method/scoring/selection';
import { CAR, FRAMES, mover, OWN, stay } from '../support/tracklets';

/* A net's detections are made by hand here, beside the tracklets along y = 6. */

const CARD = { classes: [{ name: 'saloon', tracks: 20, length: 4.4 }], reach: 50 };
const JUDGING = { ...NO_TRUST, judging: forAnySize({ ...NO_TRUST.judging.large, strength: 3 }) };
const PROPOSING = { ...NO_TRUST, labels: true, proposing: forAnySize({ ...NO_TRUST.proposing.large, offset: 3 }) };
const STAYING = '#'.repeat(10);

function detection(x, { score = 0.8, y = 6, yaw = 0, along = 0.2, embedding = [1, 0], vx = 0 } = {}) {
  const deviations = { along, across: 0.1, length: 0.1, width: 0.1, height: 0.1, yaw: 0.1 };
  const evidence = { groundZ: 0, count: 100, probes: [{ x, y }] };
  return { box: { x, y, yaw, ...CAR }, score, class: 0, facing: 4, deviations, embedding, vx, vy: 0, ...evidence };
}

/** The first ten seconds. */
const watching = (detectionsAt) =>
  FRAMES.slice(0, 50).map(({ time }, frame) => ({
    frame,
    time,
    sensors: [{ x: 0, y: 0 }],
    detections: detectionsAt(time, frame),
  }));

function run({ moving = [], stays = [] }, detectionsAt, trust = NO_TRUST, card = CARD) {
  const adviser = detectionsAt && new Adviser({ ...card, trust }, watching(detectionsAt));
  return selected(linkedTracks({ spans: [moving], stays, own: [OWN] }, FRAMES, adviser).map(({ track }) => track));
}

const placesOf = (tracks) => tracks.map(({ boxes }) => Math.round(boxes[0].x) + 0);

test('without trust, no detections whatever change a label', () => {
  const doubtful = stay(-12, 1, STAYING, { values: { open: 1, fuzzy: 1, rough: 1 } });
  const found = { moving: [mover(10, 30, (time) => 4 * time)], stays: [...stay(0, 1, '##oo'), ...doubtful] };
  const { labels } = run(found);
  expect(labels.length).toBeGreaterThan(0);
  const object = fc.record({
    x: fc.integer({ min: -16, max: 24 }),
    vx: fc.constantFrom(0, 4),
    score: fc.constantFrom(0.2, 0.99),
    yaw: fc.constantFrom(0, 1, Math.PI),
    from: fc.nat(8),
  });
  fc.assert(
    fc.property(fc.array(object, { maxLength: 5 }), (objects) => {
      const at = (time) =>
        objects.filter(({ from }) => time >= from).map((one) => detection(one.x + one.vx * time, one));
      expect(run(found, at).labels).toEqual(labels);
    }),
    { numRuns: 40 },
  );
});

describe("a trusted net's opinion", () => {
  const shapeless = { values: { open: 1, spill: 1 } };
  const found = { stays: [...stay(0, 1, STAYING, { values: { open: 1 } }), ...stay(8, 1, STAYING, shapeless)] };

  test('makes a label of a doubtful tracklet that it sees, and a candidate of one that it does not', () => {
    expect(placesOf(run(found).labels)).toEqual([0]);
    const { labels, candidates } = run(found, () => [detection(8)], {
      ...JUDGING,
      judging: forAnySize({ ...NO_TRUST.judging.large, strength: 2 }),
    });
    expect([placesOf(labels), placesOf(candidates)]).toEqual([[8], [0]]);
    expect(candidates[0].reasons).toContain('the trained detector doubts it');
  });

  test('is not asked on a size that it has not learned, or beyond the range at which it learned', () => {
    const people = { ...CARD, classes: [{ name: 'pedestrian', tracks: 20, length: 0.7 }] };
    for (const card of [people, { ...CARD, reach: 5 }])
      expect(run(found, () => [], JUDGING, card).labels).toEqual(run(found).labels);
  });

  test('does not count against what was seen moving', () => {
    const moving = [mover(0, 40, (time) => 4 * time)];
    expect(run({ moving }, () => [], JUDGING).labels).toEqual(run({ moving }).labels);
  });

  test('turns a standing vehicle round, and counts against one that it sees lying across', () => {
    const stays = stay(0, 1, STAYING, { facing: 0.1 });
    const headingWith = (facing) =>
      run({ stays }, () => [detection(0, { yaw: Math.PI })], { ...NO_TRUST, facing }).labels[0].boxes[0].yaw;
    expect([0, 2].map(headingWith)).toEqual([0, Math.PI]);
    const askew = { ...NO_TRUST, judging: forAnySize({ ...NO_TRUST.judging.large, askew: -9 }) };
    expect([0, Math.PI / 2].map((yaw) => run({ stays }, () => [detection(0, { yaw })], askew).labels.length)).toEqual([
      1, 0,
    ]);
  });

  test('keeps apart two tracklets that look unlike', () => {
    const moving = [mover(0, 15, (time) => 4 * time), mover(22, 40, (time) => 4 * time)];
    const tracksWith = (later) =>
      run(
        { moving },
        (time) => (time > 3 && time < 4.4 ? [] : [detection(4 * time, { embedding: time < 4 ? [1, 0] : later })]),
        { ...NO_TRUST, unlike: 0.5 },
      ).labels.length;
    expect([tracksWith([1, 0]), tracksWith([-1, 0])]).toEqual([1, 2]);
  });
});

describe('what only the net finds', () => {
  test('is a candidate of its own class, however sure the net is, until it has earned more', () => {
    const at = () => [detection(0, { score: 0.999 })];
    const { labels, candidates } = run({}, at, { ...PROPOSING, labels: false });
    expect(labels).toEqual([]);
    expect(candidates).toMatchObject([{ class: 'saloon', motion: 'static' }]);
    expect(candidates[0].reasons[0]).toBe('only the trained detector found it');
    expect(placesOf(run({}, at, PROPOSING).labels)).toEqual([0]);
  });

  test("does not double the method's own track", () => {
    const { labels, candidates } = run({ stays: stay(0, 1, STAYING) }, () => [detection(0.4)], PROPOSING);
    expect([labels.map(({ boxes }) => boxes[0].x), candidates]).toEqual([[0], []]);
  });

  test.each([0, 5])('follows the boxes that the net is sure of, at %d m/s', (vx) => {
    const at = (time, frame) => [detection(vx * time + (frame % 2) * 0.8, { vx, along: frame % 2 ? 1.5 : 0.1 })];
    const [{ boxes, motion }, ...others] = run({}, at, PROPOSING).labels;
    expect([motion, others]).toEqual([vx > 0 ? 'dynamic' : 'static', []]);
    for (const { x, time } of boxes.slice(0, 48)) expect(Math.abs(x - vx * time)).toBeLessThan(0.1);
  });
});

test('a LiDAR is another if its returns, its height or its rate are, but not for the scene that it was measured in', () => {
  const known = { beams: 0, rate: 5, height: 1.73, returns: [2875, 1055, 273] };
  const others = [
    { returns: [4413, 1315, 339] },
    { height: 3.7 },
    { rate: 2 },
    { beams: 40, height: 1.85, returns: [2700, 950, 290] },
  ];
  expect(others.map((other) => isAlike(known, { ...known, ...other }))).toEqual([false, false, false, true]);
});

test('association tells two objects apart by their embeddings where their places do not', () => {
  const at = (_, frame) =>
    [
      [1, 0],
      [0, 1],
    ].map((embedding, k) => detection(0, { y: 6 + 0.3 * ((frame + k) % 2), embedding }));
  const tracklets = associated(watching(at));
  expect(tracklets.map((hits) => [hits.length, new Set(hits.map(({ embedding }) => embedding[0])).size])).toEqual([
    [50, 1],
    [50, 1],
  ]);
});
