// The fixture is a project in format 2, from a simulated recording. It must never be written again.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Project } from '../../src-main/project/project';
import { undecided } from '../../src-shared/edits/decisions';
import { exportFrom } from '../support/exports';
import { copyOfFormat, digestOf } from '../support/fixtures';
import { folderMaker } from '../support/labels';
import { editing, flawsIn } from '../support/projects';

const SETS = ['generated', 'working', 'reference', 'candidates', 'decided'] as const;
const [first, second] = ['first', 'second'].map((name) => ({ name, at: expect.stringMatching(/^\d{4}-.*Z$/) }));

const newFolder = folderMaker();

function expectWhole(project: Project) {
  const { labels } = project;
  expect(project.info()).toMatchObject({
    recording: { path: '/data/street', found: false },
    run: { id: 2 },
    scheme: {
      attributes: [
        { name: 'braking', kind: 'boolean' },
        { name: 'paint', kind: 'choice', options: ['red', 'grün'] },
        { name: 'plate', kind: 'text' },
      ],
      styles: [{ name: 'Straßenbahn', colour: '#30c0ff', size: { length: 30, width: 2.4, height: 3.4 } }],
    },
    history: { undo: 'Run 2', redo: 'Undone' },
  });
  expect(SETS.map((set) => digestOf(labels.tracks(set)))).toEqual([
    [6, 60, 2490.9671],
    [7, 70, 2938.9857],
    [8, 80, 3810.0352],
    [3, 30, 1046.7571],
    [3, 21, 1008.4494],
  ]);

  const working = Object.fromEntries(labels.tracks('working').map((track) => [track.id, track]));
  expect(working).toMatchObject({
    1: { editedBy: first, acceptedBy: first, approval: { state: 'approved', ...second } },
    2: {
      attributes: { paint: 'grün', plate: 'A "1"' },
      notes: [{ text: 'A trailer?', written: first, resolved: second }],
    },
    3: { accepted: false, approval: { state: 'returned', ...second }, notes: [{ text: 'Too long', written: second }] },
    4: { dismissedFlags: ['size'] },
  });
  const framesWith = (test) => working[2].boxes.flatMap((box, i) => (test(box) ? i : []));
  expect([(box) => box.unsure, (box) => box.ignore, (box) => box.attributes?.braking].map(framesWith)).toEqual([
    [3, 4, 5],
    [5],
    [3, 4, 5],
  ]);

  const decided = new Map(labels.tracks('decided').map((track) => [track.id, track]));
  expect(Object.fromEntries(decided)).toMatchObject({
    1: { decision: 'dismissed' },
    2: { decision: 'adopted' },
    3: { dismissedFlags: ['uncovered'] },
  });
  expect(undecided(labels.tracks('candidates'), decided).map(({ id }) => id)).toEqual(['9']);
}

it('is read whole, and exported with its attributes', async () => {
  const path = copyOfFormat(2, newFolder());
  await Project.read(path, expectWhole);
  expect(await exportFrom(path, { format: 'csv', path: `${path}.csv` })).toMatchObject({ tracks: 7 });
  expect(readFileSync(`${path}.csv`, 'utf8')).toMatch(
    /,ignore,unsure,attribute:braking,attribute:paint,attribute:plate\n.*,1,1,true,grün,"A ""1"""\n/s,
  );
});

it('opens for editing, with all of its history', () => {
  const path = copyOfFormat(2, newFolder());
  editing(path, (project) => {
    const { labels } = project;
    const steps = [
      'Run 2',
      'Place',
      'Flag',
      'Adopt',
      'Dismiss',
      'Send back',
      'Approve',
      'Accept',
      'Remark',
      'Move',
      'Scheme',
    ];
    expect(labels.steps().flatMap(({ description, author }) => (author === 'second' ? description : []))).toEqual([
      'Approve',
      'Send back',
    ]);
    expect(steps.map(() => labels.travel('undo').patch?.description)).toEqual(steps);
    expect([labels.tracks('working'), labels.count('decided'), labels.history().undo]).toEqual([
      labels.tracks('generated'),
      0,
      undefined,
    ]);
    steps.forEach(() => labels.travel('redo'));
    expectWhole(project);
  });
  expect(flawsIn(path)).toEqual([]);
});
