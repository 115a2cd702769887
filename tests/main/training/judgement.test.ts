import { describe, expect, test } from 'vitest';
import { covers } from '../../../src-shared/geometry/footprint';
import { isGain } from '../../../src-main/training/check';
import { holdoutsOf } from '../../../src-main/training/holdout';
import { ofReference, ofReview } from '../../../src-main/training/judgement';
import { fitLogistic } from '../../../src-main/training/regression';
import { syllabusOf } from '../../../src-main/training/syllabus';

const FRAMES = Array.from({ length: 20 }, (_, k) => ({ time: k / 5 }));

function parked(id, x, more = {}, frames = FRAMES) {
  const boxes = frames.map(({ time }) => ({
    time,
    x,
    y: 5,
    z: 1,
    length: 4,
    width: 2,
    height: 1.5,
    yaw: 0,
    vx: 0,
    vy: 0,
  }));
  return { id, class: 'car', motion: 'static', boxes, ...more };
}

const review = (parts) => ofReview({ working: [], superseded: [], candidates: [], decided: [], ...parts }, FRAMES);
const idsOf = (marks) => marks.map(({ track }) => track.id);
const placesOf = (boxes) => boxes.map(({ x }) => x);

describe('a review', () => {
  test('confirms what was accepted or corrected, and only guesses at the rest', () => {
    const returned = { accepted: true, approval: { state: 'returned' } };
    const working = [
      parked('a', 0, { accepted: true }),
      parked('b', 10, { edited: true }),
      parked('c', 20),
      parked('d', 30, returned),
    ];
    const [{ confirmed, guessed, finished }] = review({ working });
    expect([idsOf(confirmed), idsOf(guessed), finished]).toEqual([['a', 'b'], ['c', 'd'], false]);
  });

  test('has deleted tracks and dismissed candidates as negatives, but not a track that was only moved', () => {
    const [{ negatives, unjudged }] = review({
      working: [parked('moved', 1, { edited: true })],
      superseded: [parked('moved', 0), parked('deleted', 10)],
      candidates: [parked('dismissed', 20), parked('open', 30)],
      decided: [parked('1', 20, { decision: 'dismissed' })],
    });
    expect([placesOf(negatives), placesOf(unjudged)]).toEqual([[10, 20], [30]]);
  });

  test('has finished only the frames whose tracks are all accepted and whose candidates are all decided', () => {
    const frames = review({
      working: [parked('a', 0, { accepted: true }, FRAMES.slice(0, 15)), parked('b', 10, {}, FRAMES.slice(0, 5))],
      candidates: [parked('open', 30, {}, FRAMES.slice(10, 12))],
    });
    expect(frames.map(({ finished }) => (finished ? '#' : '.')).join('')).toBe('.....#####..###.....');
  });

  test("learns nothing from a box marked unsure, or from the recording vehicle's own", () => {
    const unsure = parked('a', 0, { accepted: true });
    unsure.boxes[0].unsure = true;
    const [first, second] = review({ working: [unsure, parked('own', 10, { agent: 'car' })] });
    expect([idsOf(first.confirmed), placesOf(first.unjudged), idsOf(second.confirmed)]).toEqual([[], [0, 10], ['a']]);
  });
});

test('a reference is finished only in the frames that it labels, empty ones included, and rejects there what it lacks', () => {
  const frames = ofReference(
    [parked('a', 0, {}, [FRAMES[0], FRAMES[5]])],
    [FRAMES[10].time],
    [parked('1', 0.5), parked('2', 20)],
    FRAMES,
  );
  expect([0, 1].map((frame) => placesOf(frames[frame].negatives))).toEqual([[20], []]);
  expect(frames.flatMap(({ finished }, frame) => (finished ? [frame] : []))).toEqual([0, 5, 10]);
});

describe('the hold-out', () => {
  const row = (count) => Array.from({ length: count }, (_, k) => parked(String(k), 7 * k - 50, { accepted: true }));
  const judged = (tracks) => ({ frames: review({ working: tracks }), region: [] });

  test('is a whole recording once four are reviewed, and nothing if there are few tracks', () => {
    const { by, holdouts } = holdoutsOf([row(5), [parked('unreviewed', 0)], row(5), row(5), row(5)].map(judged));
    expect([by, holdouts.map(({ extent }) => extent)]).toEqual(['recording', ['none', 'none', 'none', 'none', 'all']]);
    expect(holdoutsOf([judged(row(11))])).toMatchObject({ holdouts: [{ extent: 'none' }] });
  });

  test('is a quarter of the tracks, which the net is shown neither as objects nor as background', () => {
    const tracks = row(16);
    const judgement = judged(tracks);
    const { by, holdouts } = holdoutsOf([judgement]);
    const held = tracks.filter(holdouts[0].holds);
    expect([by, held.length]).toEqual(['block', 4]);

    const pose = { x: 0, y: 0, yaw: 0 };
    const frames = FRAMES.map(({ time }, scan) => ({ time, gridPose: pose, scans: [{ agent: 0, scan }] }));
    const index = { frames, placements: [FRAMES.map(() => pose)] };
    const syllabus = syllabusOf([{ ...judgement, index, agents: [{}] }], holdouts);
    expect(syllabus.tracks).toEqual(tracks.filter((track) => !held.includes(track)));
    const marks = syllabus.samples.flatMap(({ query }) => query.frames);
    expect(marks).toHaveLength(2 * FRAMES.length);
    for (const { unjudged } of marks)
      for (const { boxes } of held) expect(unjudged.filter((box) => covers(box, boxes[0])).length).toBeGreaterThan(1);
  });
});

test('a gain must be shared by several objects, however many boxes one of them has', () => {
  const errors = (...counts) => new Map(counts.map((count, k) => [String(k), count]));
  expect(isGain(errors(500, 5, 5), errors(0, 5, 5))).toBe(false);
  expect(isGain(errors(20, 20, 20), errors(0, 0, 0))).toBe(true);
  expect(isGain(errors(20, 20, 20, 0), errors(0, 0, 0, 20))).toBe(false);
  expect(isGain(errors(), errors())).toBe(false);
});

test('the regression finds the weights that made the data, keeps to bounds, and without data keeps its prior', () => {
  const observations = [-3, -2, -1, 0, 1, 2, 3].map((x) => ({
    values: [1, x],
    truth: 1 / (1 + Math.exp(1 - 2 * x)),
    weight: 1000,
  }));
  const loose = { mean: 0, deviation: 10 };
  expect(fitLogistic(observations, [loose, loose])).toEqual([-1, 2]);
  expect(fitLogistic(observations, [loose, { ...loose, most: 1 }])[1]).toBe(1);
  expect(fitLogistic([], [{ mean: 0.7, deviation: 1 }])).toEqual([0.7]);
});
