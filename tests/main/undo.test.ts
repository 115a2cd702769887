import fc from 'fast-check';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Project } from '../../src-main/project/project';
import { expectedBox } from '../../src-shared/edits/boxes';
import { accept, edit, patchOf, renameClass, type Change } from '../../src-shared/edits/change';
import { correctBox, flipHeading, releaseKeyframe } from '../../src-shared/edits/correct';
import { freeId, newTrack } from '../../src-shared/edits/create';
import { extendTrack, mergeTracks, splitTrack, trimTrack, withMotion } from '../../src-shared/edits/span';
import { isInputError } from '../../src-shared/errors';
import { IDENTITY } from '../../src-shared/geometry/pose';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const folder = mkdtempSync(join(tmpdir(), 'gridtruth-'));
afterAll(() => rmSync(folder, { recursive: true }));

const frames = framesOf(41);

/** Each makes a change from two tracks, a time and an amount. */
const EDITS: Record<string, (given) => Change> = {
  move: ({ a, time, amount }) =>
    edit('Move', [a], [correctBox(a, { ...expectedBox(a, time), y: amount, yaw: amount }, frames)]),
  resize: ({ a, time, amount }) =>
    edit('Resize', [a], [correctBox(a, { ...expectedBox(a, time), length: amount }, frames, 'all')]),
  flip: ({ a, time }) => edit('Flip', [a], [flipHeading(a, time)]),
  release: ({ a, time }) => edit('Release', [a], [releaseKeyframe(a, time)]),
  split: ({ a, time, id }) => edit('Split', [a], splitTrack(a, time, id)),
  merge: ({ a, b }) => edit('Merge', [a, b], [mergeTracks([...new Set([a, b])], frames)]),
  trim: ({ a, time, amount }) => edit('Trim', [a], [trimTrack(a, time, amount > 0 ? 'after' : 'before')]),
  extend: ({ a, b }) => edit('Extend', [a], [extendTrack(a, b.boxes, frames)]),
  motion: ({ a, time, amount }) => edit('Motion', [a], [withMotion(a, amount > 0 ? 'static' : 'dynamic', time)]),
  draw: ({ id, time, amount }) => edit('Draw', [], [newTrack(id, 'van', carBox(time, { x: amount }))]),
  remove: ({ a }) => edit('Delete', [a], []),
  accept: ({ a, b, amount }) => accept([...new Set([a, b])], amount > 0),
  rename: ({ a, tracks, classes }) => renameClass(classes, tracks, a.class, `${a.class}+`),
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

function newProject(path: string) {
  const tracks = [
    drivingCar('1', 0, 40),
    drivingCar('2', 5, 15, { y: 4 }),
    drivingCar('3', 25, 35, { y: 4, score: 0.5 }),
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
    { index, tracks, warnings: [], timings: {} },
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
        const given = { a, b, tracks, amount, time: frames[frame].time, classes: states.at(-1).classes };
        let change: Change;
        try {
          change = EDITS[kind]({ ...given, id: freeId(tracks.map(({ id }) => id)) });
        } catch (error) {
          if (isInputError(error)) continue;
          throw error;
        }
        for (const { boxes } of change.after) {
          expect(boxes.every((box, i) => i === 0 || box.time - boxes[i - 1].time > 0.099)).toBe(true);
          expect(
            boxes.every(({ x, y, z, yaw, vx, vy, length }) => Number.isFinite(x + y + z + yaw + vx + vy) && length > 0),
          ).toBe(true);
        }
        project.labels.change(patchOf(set, change));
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
    { numRuns: 25 },
  );
});
