import fc from 'fast-check';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Project } from '../../src-main/project/project';
import { expectedBox } from '../../src-shared/edits/boxes';
import { accept, edit, patchOf, renameClassEverywhere, type Change } from '../../src-shared/edits/change';
import { correctBox, flipHeading, releaseKeyframe } from '../../src-shared/edits/correct';
import { duplicateTrack, freeId, newTrack, parkedTrack } from '../../src-shared/edits/create';
import { withoutHidden } from '../../src-shared/edits/hidden';
import { isFixed, STANDING } from '../../src-shared/edits/motion';
import { extendTrack, mergeTracks, splitTrack, trimTrack, withMotion } from '../../src-shared/edits/span';
import { withSize } from '../../src-shared/edits/size';
import { deleteWithin, holdWithin, interpolateWithin, parkedAt, retracked } from '../../src-shared/edits/stretch';
import { distance, wrapAngle } from '../../src-shared/geometry/planar';
import { isInputError } from '../../src-shared/errors';
import { IDENTITY } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const folder = mkdtempSync(join(tmpdir(), 'gridtruth-'));
afterAll(() => rmSync(folder, { recursive: true }));

const frames = framesOf(41);

const mast = { id: 'mast', scans: [{ time: 0, pose: { ...IDENTITY, x: 12, y: -6 } }] };
const within = ({ start, end }) => frames.filter(({ time }) => time >= start && time <= end);

/** Each makes a change from two tracks, a time, a range that begins there, and an amount. */
const EDITS: Record<string, (given) => Change> = {
  move: ({ a, time, amount }) =>
    edit('Move', [a], [correctBox(a, { ...expectedBox(a, time), y: amount, yaw: amount }, frames)]),
  moveAll: ({ a, time, amount }) =>
    edit('Move all', [a], [correctBox(a, { ...expectedBox(a, time), y: amount, yaw: amount }, frames, 'all')]),
  keyframe: ({ a, time }) => edit('Keyframe', [a], [correctBox(a, expectedBox(a, time), frames)]),
  resize: ({ a, time, amount }) =>
    edit('Resize', [a], [correctBox(a, { ...expectedBox(a, time), length: amount }, frames)]),
  flip: ({ a, time }) => edit('Flip', [a], [flipHeading(a, time)]),
  release: ({ a, time }) => edit('Release', [a], [releaseKeyframe(a, time)]),
  split: ({ a, time, id }) => edit('Split', [a], splitTrack(a, time, id)),
  merge: ({ a, b }) => edit('Merge', [a, b], [mergeTracks([...new Set([a, b])], frames)]),
  trim: ({ a, time, amount }) => edit('Trim', [a], [trimTrack(a, time, amount > 0 ? 'after' : 'before')]),
  extend: ({ a, b }) => edit('Extend', [a], [extendTrack(a, b.boxes, frames)]),
  motion: ({ a, time, amount }) => edit('Motion', [a], [withMotion(a, amount > 0 ? 'static' : 'dynamic', time)]),
  draw: ({ id, time, amount }) => edit('Draw', [], [newTrack(id, 'van', carBox(time, { x: amount }))]),
  drawFollowed: ({ id, time, amount }) => {
    const drifting = frames.map((frame, i) => carBox(frame.time, { x: (amount * i) / 200, yaw: 3 * i, z: i / 40 }));
    return edit('Draw', [], [newTrack(id, 'van', carBox(time), drifting)]);
  },
  drawParked: ({ id, time, range }) =>
    edit(
      'Draw',
      [],
      [
        parkedTrack(
          id,
          'van',
          carBox(time),
          within(range).map((frame) => carBox(frame.time)),
        ),
      ],
    ),
  duplicate: ({ a, id }) => edit('Duplicate', [], [duplicateTrack(a, id)]),
  usualSize: ({ a }) => edit('Size', [a], [withSize(a, { length: 4.7, width: 1.9, height: 2 }, [mast])]),
  interpolate: ({ a, range }) => edit('Interpolate', [a], [interpolateWithin(a, range, frames)]),
  hold: ({ a, range, time }) => edit('Hold', [a], [holdWithin(a, range, time, frames)]),
  park: ({ a, range, time }) => edit('Park', [a], [parkedAt(a, expectedBox(a, time), within(range))]),
  retrack: ({ a, range, time, amount }) => {
    const from = expectedBox(a, time);
    const followed = within(range).map((frame) => ({
      ...from,
      time: frame.time,
      x: from.x + amount * (frame.time - time),
    }));
    return edit('Track again', [a], [retracked(a, from, followed, frames)]);
  },
  removeRange: ({ a, range }) => edit('Delete frames', [a], [deleteWithin(a, range)].filter(Boolean)),
  removeHidden: ({ a, amount }) => {
    const returns = new Map<Box, number>(a.boxes.filter((box) => !box.keyframe).map((box, i) => [box, i % 7]));
    return edit('Delete hidden boxes', [a], [withoutHidden(a, returns, amount)].filter(Boolean));
  },
  remove: ({ a }) => edit('Delete', [a], []),
  accept: ({ a, b, amount }) => accept([...new Set([a, b])], amount > 0),
  rename: ({ a, sets, classes }) => renameClassEverywhere(classes, sets, a.class, `${a.class}+`),
  region: ({ amount }) => ({
    description: 'Region',
    before: [],
    after: [],
    region: [
      {
        polygon: [
          [0, 0],
          [amount, 0],
          [0, 9],
        ],
      },
    ],
  }),
};

const MAY_ADD_BOXES = [
  'drawParked',
  'duplicate',
  'interpolate',
  'hold',
  'park',
  'retrack',
  'draw',
  'drawFollowed',
  'extend',
  'merge',
  'move',
  'moveAll',
  'keyframe',
];

const boxCount = (tracks) => tracks.reduce((sum, { boxes }) => sum + boxes.length, 0);
const samePlace = (a: Box, b: Box) => Math.hypot(a.x - b.x, a.y - b.y, a.z - a.height / 2 - b.z + b.height / 2) < 1e-9;
const samePose = (a: Box, b: Box) => samePlace(a, b) && Math.abs(wrapAngle(a.yaw - b.yaw)) < 1e-9;

/** What holds after every edit, made at `time`. */
function expectSound(kind: string, { before, after }: Change, time: number, range) {
  for (const { boxes, motion, motionOpen } of after) {
    expect(boxes.every((box, i) => i === 0 || box.time - boxes[i - 1].time > 0.099)).toBe(true);
    expect(
      boxes.every(({ x, y, z, yaw, vx, vy, length }) => Number.isFinite(x + y + z + yaw + vx + vy) && length > 0),
    ).toBe(true);
    // While it is being labelled by hand, its keyframes stay where they were put.
    if (motion === 'static' && motionOpen)
      expect(boxes.every((box) => distance(box, boxes[0]) < STANDING.radius)).toBe(true);
    else if (motion === 'static')
      expect(boxes.every((box) => samePose(box, boxes[0]) && !box.vx && !box.vy)).toBe(true);
  }
  if (!MAY_ADD_BOXES.includes(kind)) expect(boxCount(after)).toBeLessThanOrEqual(boxCount(before));

  const stands = after.some(isFixed);
  if (['moveAll', 'usualSize', 'park'].includes(kind) || (stands && ['move', 'motion', 'merge', 'hold'].includes(kind)))
    return;
  const isMeant = (box: Box) =>
    box.time === time || (['hold', 'removeRange'].includes(kind) && box.time >= range.start && box.time <= range.end);
  const keyframes = (tracks) => tracks.flatMap(({ boxes }) => boxes.filter((box) => box.keyframe && !isMeant(box)));
  // Flipping and merging may turn a keyframe round.
  const same = ['flip', 'merge'].includes(kind) ? samePlace : samePose;
  const [was, is] = [keyframes(before), keyframes(after)];
  for (const keyframe of was) {
    const rivals = was.filter((other) => other.time === keyframe.time);
    const kept = is.filter((box) => box.time === keyframe.time);
    if (!['trim', 'remove', 'release'].includes(kind)) expect(kept).not.toEqual([]);
    expect(kept.every((box) => rivals.some((rival) => same(box, rival)))).toBe(true);
  }
}

function newProject(path: string) {
  const tracks = [
    drivingCar('1', 0, 40),
    drivingCar('2', 5, 15, { y: 4 }),
    drivingCar('3', 25, 35, { y: 4, score: 0.5 }),
    withMotion(drivingCar('4', 10, 20, { y: 4.2 }), 'static', 1.5),
  ];
  const agents = [
    { id: 'pole', kind: 'roadside' as const, scans: [{ time: 0, pose: IDENTITY, source: { path: folder } }] },
  ];
  const recording = { name: 'road', path: folder, layout: 'recording.json', agents, warnings: [] };
  const extent = { column: 0, row: 0, columns: 1, rows: 1, step: 1 };
  const index = { settings: DEFAULT_SETTINGS, frames: [], placements: [], offsets: [], extent, stages: {} };
  const reference = { format: 'csv', tracks: tracks.slice(1), region: [], skipped: [] };
  Project.create(
    path,
    { recording, agents, reference, referenceWarnings: [] },
    { index, tracks, candidates: [], warnings: [], timings: {} },
  );
  return Project.open(path, 'write');
}

function contents(project: Project) {
  const byId = (set) => Object.fromEntries(project.labels.tracks(set).map((track) => [track.id, track]));
  return {
    working: byId('working'),
    reference: byId('reference'),
    region: project.region,
    classes: project.info().classes,
  };
}

test('any sequence of edits leaves sound tracks, and is undone and redone exactly, across a restart', () => {
  const step = fc.record({
    set: fc.constantFrom('working' as const, 'reference' as const),
    kind: fc.constantFrom(...Object.keys(EDITS)),
    picks: fc.tuple(fc.nat(20), fc.nat(20)),
    frame: fc.nat(40),
    amount: fc.integer({ min: -900, max: 900 }).map((hundredths) => hundredths / 100),
  });
  let projects = 0;
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 20, size: 'max' }), (steps) => {
      const path = join(folder, `${projects++}.gridtruth`);
      let project = newProject(path);
      const states = [contents(project)];
      for (const { set, kind, picks, frame, amount } of steps) {
        const tracks = project.labels.tracks(set);
        if (tracks.length === 0) continue;
        const [a, b] = picks.map((pick) => tracks[pick % tracks.length]);
        const { working, reference, classes } = states.at(-1);
        const [inWorking, inReference] = [working, reference].map((byId) => new Map(Object.entries(byId)));
        const sets = { working: inWorking, reference: inReference, predictions: new Map() };
        const range = { start: frames[frame].time, end: frames[Math.min(40, frame + picks[1])].time };
        const given = { a, b, range, sets, amount, time: frames[frame].time, classes };
        let change: Change;
        try {
          change = EDITS[kind]({ ...given, id: freeId(tracks.map(({ id }) => id)) });
        } catch (error) {
          if (isInputError(error)) continue;
          throw error;
        }
        expectSound(kind, change, given.time, range);
        project.labels.change(patchOf(kind === 'rename' ? 'working' : set, change));
        states.push(contents(project));
      }
      project.close();
      project = Project.open(path, 'write');
      for (const [direction, expected] of [
        ['undo', states.slice(0, -1).reverse()],
        ['redo', states.slice(1)],
      ] as const) {
        for (const state of expected) {
          project.labels.travel(direction);
          expect(contents(project)).toStrictEqual(state);
        }
        expect(project.labels.history()[direction]).toBeUndefined();
      }
      project.close();
    }),
    { numRuns: 30 },
  );
});
