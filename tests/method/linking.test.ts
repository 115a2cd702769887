import { describe, expect, test } from 'vitest';
import { linkedTracks } from '../../src-worker/method/linking/linking';
import { placesOf } from '../../src-worker/method/linking/places';
import { staysOf } from '../../src-worker/method/linking/stays';
import { EMPTY } from '../../src-worker/method/linking/visibility';
import { ridgesOf } from '../../src-worker/method/tracking/abreast';
import { FRAMES, looksOf, mover, OWN, standing, stay } from '../support/tracklets';

const link = (spans, stays, own = [OWN]) => linkedTracks({ spans, stays, own }, FRAMES).map(({ track }) => track);
const lifeOf = ({ boxes }) => [boxes[0].time, boxes.at(-1).time].map(Math.round);

describe('stays', () => {
  test('last while their place is hidden, and end when it is seen empty', () => {
    const [{ seen, emptyBefore, emptyAfter }] = stay(0, 1, '###......###oo');
    expect([seen[0], seen.at(-1), emptyBefore, emptyAfter]).toEqual([0, 59, undefined, 60]);
  });

  test('are not ended by a stray look', () => {
    const looks = looksOf('######').map((look) => (look.frame === 12 ? { ...look, visibility: EMPTY } : look));
    expect(staysOf([standing(0, 1)], looks).map(({ seen }) => seen.length)).toEqual([29]);
  });

  test('of one place are watched once, and are two if it is empty in between', () => {
    const places = placesOf([standing(0, 2), standing(0.2, 12), standing(9, 2)]);
    expect(places.map(({ length }) => length)).toEqual([2, 1]);
    const tracks = link([], staysOf(places[0], looksOf('#####ooo########')));
    expect(tracks.map(lifeOf)).toEqual([
      [0, 5],
      [8, 16],
    ]);
    expect(tracks.map(({ motion }) => motion)).toEqual(['dynamic', 'dynamic']);
  });
});

describe('linking', () => {
  test('joins what two spans found of one object, and no neighbour', () => {
    const drive = (time) => 3 * time - 30;
    const tracks = link(
      [[mover(0, 80, drive)], [mover(60, 149, drive), mover(60, 149, (time) => drive(time) - 9)]],
      [],
    );
    expect(tracks.map(lifeOf)).toEqual([
      [0, 30],
      [12, 30],
    ]);
  });

  test('bridges an occlusion', () => {
    const drive = (time) => 5 * time - 30;
    const [track, ...others] = link([[mover(0, 20, drive), mover(32, 60, drive)]], []);
    expect(others).toEqual([]);
    expect(track.boxes[26]).toMatchObject({ x: expect.closeTo(drive(5.2), 1), points: 0 });
  });

  test('makes one track of a car that stands for long and then leaves', () => {
    const leaving = mover(131, 149, (time) => (time - 25) ** 2);
    const [track, ...others] = link([[leaving]], stay(0, 5, `${'#'.repeat(25)}.oooo`));
    expect(others).toEqual([]);
    expect([track.motion, track.class, ...lifeOf(track)]).toEqual(['dynamic', 'car', 0, 30]);
    expect(new Set(track.boxes.slice(0, 120).map(({ x }) => x)).size).toBe(1);
  });

  test('makes one track of a car that moves up unseen in a queue', () => {
    const tracks = link([], [...stay(0, 2, '######.oooooo'), ...stay(5, 9, 'ooooo..######')]);
    expect(tracks.map(lifeOf)).toEqual([[0, 13]]);
  });

  test('keeps a parked car apart from one that passes, and drops a poorer view of it', () => {
    const parked = [{}, { values: { narrow: 0.3 } }].flatMap((more, k) =>
      stay(2 * k, 3, '########', { y: 9, ...more }),
    );
    const tracks = link([[mover(0, 39, (time) => 5 * time - 20)]], parked);
    expect(tracks.map(({ motion, boxes }) => [motion, Math.round(boxes[0].x)]).sort()).toEqual([
      ['dynamic', -20],
      ['static', 0],
    ]);
  });

  test('faces a shapeless car with the traffic in its lane, and else says that its heading is a guess', () => {
    const shapeless = stay(0, 2, '######', { facing: 0.2 });
    const westward = mover(50, 100, (time) => 80 - 4 * time);
    const { boxes, doubts } = link([[westward]], shapeless, []).find(({ motion }) => motion === 'static');
    expect([Math.round(Math.cos(boxes[0].yaw)), doubts.heading]).toEqual([-1, undefined]);
    expect(link([], shapeless, [])[0].doubts.heading).toMatch(/either end/);
  });

  test('takes a part of a parked car for no person, however like one it is', () => {
    const car = standing(0, 2, { values: { narrow: 0.3 } });
    const box = { x: 1.8, y: 5.5, yaw: 0, length: 0.7, width: 0.6, height: 1.6 };
    const part = { ...car, box, probes: [box], class: 'pedestrian', features: { kind: 'person', values: {} } };
    const stays = [part, car].flatMap((detection) => staysOf([detection], looksOf('######')));
    expect(link([], stays).map((track) => track.class)).toEqual(['car']);
  });

  test('takes a narrow thing that waits inside a car and then drives off for that car', () => {
    const corner = mover(0, 70, (time) => 1.2 + Math.max(0, time - 10) ** 2, { length: 2, width: 0.6, height: 1.4 });
    const tracks = link([[corner]], stay(0, 5, '##########.ooo'));
    expect(tracks.map((track) => [track.class, ...lifeOf(track)])).toEqual([['car', 0, 14]]);
  });

  test('keeps a cyclist a cyclist through a long wait', () => {
    const rider = { length: 1.7, width: 0.6, height: 1.7 };
    const [track] = link([[mover(0, 149, (time) => 4 * Math.min(time, 2), rider)]], []);
    expect(track.class).toBe('cyclist');
  });
});

test('heads make a ridge each, and a roof makes one', () => {
  const spread = (centre, width) => Array.from({ length: 60 }, (_, k) => centre + (k / 59 - 0.5) * width);
  const heads = ridgesOf([...spread(-0.7, 0.3), ...spread(0, 0.3), ...spread(0.65, 0.3)], 1.2);
  expect(heads.sort((a, b) => a - b)).toEqual([-0.7, 0, 0.65].map((at) => expect.closeTo(at, 1)));
  expect(ridgesOf(spread(0, 1.6), 1.2)).toHaveLength(1);
});
