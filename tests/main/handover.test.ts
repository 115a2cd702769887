import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readScheme } from '../../src-formats/scheme';
import { editProject } from '../../src-main/commands/editing';
import { importWorkingLabels } from '../../src-main/import/working-labels';
import { Project } from '../../src-main/project/project';
import { withAttributes } from '../../src-shared/edits/attributes';
import { patchOf } from '../../src-shared/edits/change';
import {
  adoptCandidates,
  dismissCandidates,
  dismissFlag,
  isDismissed,
  undecided,
} from '../../src-shared/edits/decisions';
import { withMark } from '../../src-shared/edits/marks';
import type { Track } from '../../src-shared/model/labels';
import { cliJson, runCli } from '../support/cli';
import { exportFrom, projectWith } from '../support/exports';
import { agentOf, boxOf, folderMaker, trackOf } from '../support/labels';
import { editing, flawsIn, patchOf as patchPutting, tracksIn } from '../support/projects';

const newFolder = folderMaker();
const times = Array.from({ length: 21 }, (_, i) => i / 10);
const agents = [
  agentOf(
    'car',
    times.map((time) => [time, 0, 0, 0, 0]),
  ),
];
const car = (id: string, lane: number, changes: Partial<Track> = {}) =>
  trackOf(
    id,
    times.map((time) => ({ time, x: time, y: 5 * lane })),
    changes,
  );
const plainProject = () => projectWith(newFolder(), { agents, tracks: [car('1', 1), car('2', 2)] });
const importInto = (project: string, path: string) =>
  editProject(project, (opened) => importWorkingLabels(opened, path, undefined, 'first'));
const byId = (tracks: Track[]) => new Map(tracks.map((track) => [track.id, track]));

function runAgain(project: Project, tracks: Track[], candidates: Track[] = []) {
  const source = { recording: project.recording, agents, referenceWarnings: [] };
  project.saveRun(source, { index: project.index, tracks, candidates, warnings: [], timings: {} });
}

function written(name: string, text: string) {
  const path = join(newFolder(), name);
  writeFileSync(path, text);
  return path;
}

describe('attributes', () => {
  const attributes = [
    { name: 'door (rear); open', kind: 'boolean' },
    { name: 'class', kind: 'choice', options: ['yes', 'no', 'maybe'] },
    { name: 'plate', kind: 'text' },
  ] as const;
  const said = car('1', 1, { attributes: { class: 'no', plate: '=Zürich; "1" | 2' } });
  const open = withAttributes(said, new Map([[attributes[0].name, true]]), { start: 0.5, end: 1 });
  const tracks = [withMark(open, 'unsure', true, { start: 1, end: 2 }), car('2', 2, { attributes: { plate: 'n/a' } })];
  const statementsOf = (all: Track[]) =>
    all.map((track) => [track.attributes, track.boxes.map((box) => box.attributes)]);

  it.each(['csv', 'openlabel', 'sustech', 'project'] as const)(
    'come back from %s, with their kinds',
    async (format) => {
      const [from, to, out] = [plainProject(), plainProject(), join(newFolder(), 'out')];
      editing(from, ({ labels }) => labels.change(patchPutting(tracks, { scheme: { attributes, styles: [] } })));
      if (format !== 'project') await exportFrom(from, { format, path: out });
      await importInto(to, format === 'project' ? from : out);
      const read = await tracksIn(to);
      expect(statementsOf(read)).toEqual(statementsOf(tracks));
      expect(await Project.read(to, ({ labels }) => labels.scheme.attributes)).toEqual(attributes);
      expect(read[0].boxes.filter((box) => box.unsure)).toHaveLength(11);
    },
  );

  it('are read from another tool’s OpenLABEL, at the object, the frame and the cuboid', async () => {
    const cuboid = {
      val: [1, 2, 0, 0, 0, 0, 4, 2, 1],
      attributes: {
        num: [
          { name: 'trailers', val: 1 },
          { name: 'score', val: 0.3 },
        ],
      },
    };
    const data = { cuboid, text: [{ name: 'occlusion', val: 'partly' }] };
    const objects = { a: { type: 'Car', object_data: { boolean: [{ name: 'taxi', val: true }] } } };
    const frames = { 0: { frame_properties: { timestamp: 0 }, objects: { a: { object_data: data } } } };
    const project = plainProject();
    await importInto(project, written('theirs.json', JSON.stringify({ openlabel: { objects, frames } })));
    const [track] = await tracksIn(project);
    expect([track.attributes, track.confidence]).toEqual([{ taxi: true, occlusion: 'partly', trailers: '1' }, 0.3]);
  });
});

it('an export that has no place for a mark says so', async () => {
  const project = projectWith(newFolder(), { agents, tracks: [withMark(car('1', 1), 'ignore', true)] });
  const warningsOf = async (format) => (await exportFrom(project, { format, path: join(newFolder(), 'out') })).warnings;
  expect(await warningsOf('nuscenes')).toContain(
    'Boxes marked "ignore" go out like any other, since nuscenes has no place for that.',
  );
  expect(await warningsOf('sustech')).toEqual([]);
});

it('imported labels outlive a new run, and those of another time are refused', async () => {
  const project = plainProject();
  const csvAt = (time: number) =>
    written('theirs.csv', `time,track,class,x,y,z,length,width,height,yaw\n${time},a,tram,9,30,1,20,3,3,0\n`);
  await expect(importInto(project, csvAt(500))).rejects.toThrow(
    /theirs\.csv: all its boxes lie outside the recording's time/,
  );
  expect(await cliJson(['import', project, csvAt(1)], { cwd: newFolder() })).toMatchObject({ tracks: 1, warnings: [] });
  editing(project, (opened) => runAgain(opened, [car('1', 1), car('2', 2)]));
  expect((await tracksIn(project)).map(({ id }) => id)).toEqual(['a']);
});

it('a scheme goes from project to project on the command line, and a faulty one is named', async () => {
  const scheme = { classes: [{ name: 'tram', colour: '#aa0000' }], attributes: [{ name: 'lit', kind: 'boolean' }] };
  const [cwd, file] = [newFolder(), written('scheme.json', JSON.stringify(scheme))];
  await cliJson(['scheme', plainProject(), '--load', file, '--save', 'saved.json'], { cwd });
  const saved = JSON.parse(readFileSync(join(cwd, 'saved.json'), 'utf8'));
  expect([saved.classes.slice(0, 2), saved.attributes]).toEqual([
    [scheme.classes[0], { name: 'car' }],
    scheme.attributes,
  ]);
  expect(await runCli(['scheme', plainProject(), '--save', 'saved.json'], { cwd })).toMatchObject({ status: 2 });

  const faults = [
    [{ classes: [{ name: 'tram', colour: 'red' }] }, /classes\[0\]\.colour: must be a colour/],
    [{ classes: [{ name: 'tram', colur: '#aa0000' }] }, /classes\[0\].*"colur"/],
    [{ attributes: [...scheme.attributes, ...scheme.attributes] }, /two attributes are named "lit"/],
    [{ ...scheme, version: 2 }, /version: is not one that this Gridtruth reads/],
  ] as const;
  for (const [faulty, message] of faults)
    await expect(readScheme(written('scheme.json', JSON.stringify(faulty)))).rejects.toThrow(message);
});

it('decisions on candidates and flags hold through a new run, and are undone like any step', () => {
  const candidates = [car('7', 7), car('8', 8), car('9', 9)];
  const path = projectWith(newFolder(), { agents, tracks: [car('1', 1)], candidates });
  const flags = [
    { kind: 'size', message: '', box: boxOf(), tracks: ['1'] },
    { kind: 'uncovered', message: '', box: boxOf({ time: 1, x: 40 }), tracks: [] },
  ];
  editing(path, (project) => {
    const { labels } = project;
    const [decided, working] = (['decided', 'working'] as const).map((set) => () => byId(labels.tracks(set)));
    const take = (change) => labels.change(patchOf('working', change), 'first');
    const state = () => ({
      tracks: [...working().keys()],
      candidates: undecided(labels.tracks('candidates'), decided()).map(({ id }) => id),
      dismissed: flags.map((flag) => isDismissed(flag, working(), decided())),
    });
    take(dismissCandidates([candidates[0]], decided()));
    take(adoptCandidates([candidates[1]], [car('2', 8)], decided()));
    for (const flag of flags) take(dismissFlag(flag, working(), decided()));
    // The dismissed one now scores above the bar, and all have other ids.
    runAgain(project, [car('5', 1), car('6', 7)], [car('11', 8), car('12', 9)]);
    const last = { tracks: ['1', '2'], candidates: ['12'], dismissed: [true, true] };
    expect(state()).toEqual(last);

    const steps = labels.steps();
    expect(steps.map(({ author }) => author)).toEqual(['first', 'first', 'first', 'first', undefined]);
    expect(labels.placeOf(steps[0].id)).toMatchObject({ set: 'decided', box: { y: 35 } });
    labels.travelTo(steps[0].id);
    expect(state()).toEqual({ tracks: ['1'], candidates: ['8', '9'], dismissed: [false, false] });
    labels.travelTo(0);
    expect(state().candidates).toEqual(['7', '8', '9']);
    labels.travelTo(steps[4].id);
    expect(state()).toEqual(last);
  });
  expect(flawsIn(path)).toEqual([]);
});
