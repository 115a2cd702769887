// The fixture is a project as Gridtruth 0.1.0 wrote it, from a simulated recording. It must never be written again.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Project } from '../../src-main/project/project';
import { EMPTY_SCHEME } from '../../src-shared/model/scheme';
import { cliJson } from '../support/cli';
import { copyOfFormat, digestOf } from '../support/fixtures';
import { folderMaker } from '../support/labels';
import { editing, flawsIn, patchOf } from '../support/projects';

const SETS = ['generated', 'working', 'reference', 'predictions'] as const;

const newFolder = folderMaker();

const fixture = () => copyOfFormat(1, newFolder());

function expectWhole(project: Project) {
  expect(project.info()).toMatchObject({
    recording: { path: '/data/street', found: false },
    settings: { freeRun: 4 },
    run: { id: 2, version: '0.1.0', settings: { freeRun: 4 } },
    warnings: ['Skipped a scan.'],
    classes: ['car', 'van', 'truck', 'Straßenbahn', 'motorcycle', 'cyclist', 'pedestrian', 'other'],
    region: [
      { agent: 'roadside', range: 30 },
      { agent: 'car-1', range: 30 },
      {
        polygon: [
          [0, 0],
          [9, 0],
          [0, 9],
        ],
      },
    ],
    history: { undo: 'Run 2', redo: 'Undone' },
  });
  expect(SETS.map((set) => digestOf(project.labels.tracks(set)))).toEqual([
    [9, 90, 2425.0058],
    [9, 89, 2153.5899],
    [24, 227, 6887.6232],
    [2, 19, 879.5831],
  ]);
  const working = project.labels.tracks('working');
  expect(working.find(({ id }) => id === '2')?.boxes[2]).toMatchObject({ x: 12.5, keyframe: true });
  expect(working.find(({ id }) => id === '3')?.accepted).toBe(true);
  const { agents, run } = project.timeline();
  expect([agents.map(({ scans }) => scans.length), run?.frames.length]).toEqual([[10, 10], 10]);
}

it('is read whole, and evaluated and exported', async () => {
  const path = fixture();
  await Project.read(path, expectWhole);
  expect((await cliJson(['evaluate', path])).all.f1).toBeGreaterThan(0);
  expect(await cliJson(['export', path, '--format', 'csv', '--out', `${path}.csv`])).toMatchObject({ tracks: 9 });
});

it('opens for editing, with all of its history', () => {
  const path = fixture();
  editing(path, (project) => {
    const { labels } = project;
    const steps = ['Run 2', 'Import', 'Region', 'Rename', 'Delete', 'Accept', 'Move'];
    expect(steps.map(() => labels.travel('undo').patch?.description)).toEqual(steps);
    expect([labels.count('working'), labels.count('predictions'), labels.history().undo]).toEqual([11, 0, undefined]);
    steps.forEach(() => labels.travel('redo'));
    expectWhole(project);
  });
  expect(flawsIn(path)).toEqual([]);
});

it('takes what format 2 adds, keeps a backup, and can still be undone to its start', () => {
  const path = fixture();
  const bytes = readFileSync(path);
  editing(path, ({ labels }) => {
    const [track] = labels.tracks('working');
    const scheme = { attributes: [{ name: 'lit', kind: 'boolean' as const }], styles: [] };
    labels.change(patchOf([{ ...track, attributes: { lit: true } }], { scheme }), 'first');
    expect(labels.steps().map(({ author }) => author)).toEqual([...Array(7), 'first']);
    expect(labels.placeOf(labels.steps()[0].id)).toMatchObject({ tracks: ['2'], box: { x: 12.5 } });
    labels.travelTo(0);
    expect([labels.count('working'), labels.scheme]).toEqual([11, EMPTY_SCHEME]);
  });
  expect(readFileSync(`${path}-format1-backup`).equals(bytes)).toBe(true);
});
