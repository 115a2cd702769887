import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatCsv } from '../../src-formats/labels/csv';
import { DEFAULT_MATCHING } from '../../src-shared/metrics/matching';
import { appIn } from '../support/app';
import { cliJson, runCli } from '../support/cli';
import { projectWith } from '../support/exports';
import { agentOf, folderMaker, trackOf } from '../support/labels';
import { editing, tracksIn } from '../support/projects';

const newFolder = folderMaker();
const agents = [
  agentOf(
    'car',
    [0, 0.1].map((time) => [time, 100, 0, 2, 0]),
  ),
];
const at = (id: string, x: number, changes = {}) =>
  trackOf(
    id,
    [
      { time: 0, x },
      { time: 0.1, x },
    ],
    changes,
  );

function setUp(contents: Partial<Parameters<typeof projectWith>[1]> = {}) {
  const cwd = newFolder();
  const project = projectWith(cwd, {
    agents,
    tracks: [at('1', 111.5), at('2', 130)],
    reference: { tracks: [at('a', 110)] },
    ...contents,
  });
  writeFileSync(join(cwd, 'world.csv'), formatCsv([at('p', 130), at('q', 150), at('r', 170)]));
  writeFileSync(join(cwd, 'sensor.csv'), formatCsv([at('p', 30)]));
  return { cwd, project };
}

test('prints the same keys for both scopes, and takes any labels as reference or predictions', async () => {
  const { cwd, project } = setUp();
  const counts = async (...flags: string[]) => {
    const { tp, fp, fn } = (await cliJson(['evaluate', project, ...flags], { cwd })).moving;
    return [tp, fp, fn];
  };
  const figures = {
    tp: 2,
    fp: 2,
    fn: 0,
    precision: 0.5,
    recall: 1,
    f1: 0.667,
    f1Iou50: 0,
    idf1: 0.667,
    centreError: 1.5,
    velocityRmse: 0,
    classAccuracy: 1,
    headingAccuracy: 1,
  };
  const { moving, all } = await cliJson(['evaluate', project]);
  expect([moving, all]).toEqual([figures, figures]);
  expect(await counts('--gate', '1')).toEqual([0, 4, 2]);
  expect(await counts('--match', 'iou', '--gate', '0.4')).toEqual([2, 2, 0]);
  expect(await counts('--reference', 'world.csv')).toEqual([2, 2, 4]);
  expect(await counts('--predictions', 'world.csv')).toEqual([2, 4, 2]);
  expect(await counts('--predictions', 'sensor.csv', '--frame', 'car', '--reference', 'world.csv')).toEqual([2, 0, 4]);
  expect(await counts('--reference', project)).toEqual([4, 0, 0]);
});

test.each([
  [{ reference: undefined }, [], /no box in the reference labels\. Give labels with --reference PATH/],
  [
    { reference: { tracks: [at('a', 110)], region: [{ agent: 'car', range: 5 }] } },
    [],
    /region holds no box.*--everywhere/,
  ],
  [{ reference: { tracks: [trackOf('a', [{ ignore: true }])] } }, [], /marked as ignored/],
  [{ reference: { tracks: [trackOf('a', [{ time: 500 }])] } }, [], /never meet .*from 500\.00/],
  [{}, ['--reference', 'missing.csv'], /missing\.csv: no such file/],
  [{}, ['--predictions', 'world.csv', '--frame', 'bus'], /no agent "bus"\. Its agents are car/],
  [{}, ['--match', 'iou', '--gate', '2'], /an IoU is at most 1/],
])('says what to do next in place of a meaningless score: %#', async (contents, flags, message) => {
  const { cwd, project } = setUp(contents);
  const { status, stdout, stderr } = await runCli(['evaluate', project, ...flags], { cwd });
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
});

test('warns of predictions in milliseconds, or in the wrong frame', async () => {
  const { cwd, project } = setUp();
  writeFileSync(
    join(cwd, 'ms.csv'),
    formatCsv([
      trackOf(
        'p',
        [0, 50, 100].map((time) => ({ time, x: 130 })),
      ),
    ]),
  );
  const warning = async (file: string) => (await runCli(['evaluate', project, '--predictions', file], { cwd })).stderr;
  expect(await warning('ms.csv')).toContain("ms.csv (from 0.00 to 100.00 s) lie outside the recording's time");
  expect(await warning('sensor.csv')).toContain('No prediction pairs with any reference box');
});

test('labels in the frame of a misaligned agent are placed where alignment put it', async () => {
  const mast = agentOf(
    'mast',
    [0, 0.1].map((time) => [time, 97, 0, 2, 0]),
  );
  const { cwd, project } = setUp({ agents: [...agents, mast], tracks: [at('1', 130)] });
  editing(project, (opened) => {
    const { index, recording } = opened;
    const placements = [index.placements[0], index.placements[1].map((pose) => ({ ...pose, x: pose.x + 3 }))];
    const result = { index: { ...index, placements }, tracks: [at('1', 130)], candidates: [], warnings: [] };
    opened.saveRun({ recording, agents: recording.agents, referenceWarnings: [] }, { ...result, timings: {} });
  });
  const { all } = await cliJson(['evaluate', project, '--predictions', 'sensor.csv', '--frame', 'mast'], { cwd });
  expect(all).toMatchObject({ tp: 2, fp: 0 });

  const api = appIn(cwd);
  await api.call('project/open', { path: project });
  for (const set of ['reference', 'working'] as const) {
    await api.call('evaluation/import', { set, path: join(cwd, 'sensor.csv'), frame: 'mast' });
    expect((await tracksIn(project, set))[0].boxes[0].x).toBeCloseTo(130);
  }
});

test('where nothing moves, it gives the figures of all objects only', async () => {
  const { project } = setUp({ reference: { tracks: [at('a', 110, { motion: 'static' })] } });
  const { stdout } = await runCli(['evaluate', project]);
  expect(stdout).toMatch(/^F1 +0\.667$/m);
  expect(stdout).toContain('Moving objects. No reference object that counts moves, yet 4 predicted boxes did.');
});

test('the report holds names as text, the rules and the settings, and replaces nothing unasked', async () => {
  const { cwd, project } = setUp({ name: '<script>=1+1', tracks: [at('"><b>', 130, { class: '<script>' })] });
  const write = (...flags: string[]) =>
    runCli(['evaluate', project, '--gate', '1.25', '--report', 'report.html', ...flags], { cwd });
  expect((await write()).status).toBe(0);
  const page = readFileSync(join(cwd, 'report.html'), 'utf8');
  expect(page).not.toMatch(/<script|"><b>|NaN|https?:/);
  for (const text of [
    '<h1>&lt;script&gt;=1+1</h1>',
    '<td>&lt;script&gt;</td>',
    'centres within 1.25 m',
    'cellSize',
    'Heading accuracy',
  ])
    expect(page).toContain(text);
  expect([(await write()).status, (await write('--force')).status]).toEqual([2, 0]);
});

describe('in the app', () => {
  const request = { predictions: 'working', reference: 'reference', matching: DEFAULT_MATCHING, scope: 'all' } as const;

  async function opened(contents?: Parameters<typeof setUp>[0]) {
    const { cwd, project } = setUp(contents);
    const api = appIn(cwd);
    await api.call('project/open', { path: project });
    const counts = async (changes = {}) => {
      const { tp, fp, fn } = (await api.call('evaluation/figures', { ...request, ...changes })).evaluation.score;
      return [tp, fp, fn];
    };
    return { cwd, api, counts };
  }

  test('imported frames that are labelled as empty count, until the import is undone', async () => {
    const { cwd, api, counts } = await opened({ reference: { tracks: [trackOf('a', [{ x: 110 }])] } });
    const box = { translation: [110, 0, 0], size: [2, 4, 1.5], rotation: [1, 0, 0, 0], tracking_name: 'car' };
    writeFileSync(join(cwd, 'truth.json'), JSON.stringify({ results: { 0: [box], 100000: [] } }));
    await api.call('evaluation/import', { set: 'reference', path: join(cwd, 'truth.json'), frame: null });
    expect(await counts()).toEqual([1, 3, 0]);
    await api.call('labels/undo', (await api.call('app/state')).project.history);
    expect(await counts()).toEqual([1, 1, 0]);
  });

  test("the project's labels are scored as they are exported, and speak for every frame", async () => {
    const times = [0, 0.1, 0.2, 0.3];
    const along = (id: string, x: number, ...at: number[]) =>
      trackOf(
        id,
        at.map((time) => ({ time, x })),
      );
    const { counts } = await opened({
      times,
      agents: [
        agentOf(
          'car',
          times.map((time) => [time, 100, 0, 2, 0]),
        ),
      ],
      tracks: [along('1', 110, 0, 0.2), along('2', 130, 0.1)],
      reference: { tracks: [along('a', 110, ...times)] },
    });
    expect(await counts()).toEqual([3, 1, 1]);
    expect(await counts({ predictions: 'reference', reference: 'working' })).toEqual([3, 1, 1]);
  });

  test('other requests are answered during a scoring, and one of them can cancel it', async () => {
    const { api, counts } = await opened();
    const cancelled = expect(counts({ ticket: 'a' })).rejects.toMatchObject({ status: 409 });
    await api.call('evaluation/cancel', { ticket: 'a' });
    await cancelled;
    expect(await api.call('evaluation/progress', { ticket: 'a' })).toBeNull();
    await expect(counts({ agent: 'bus' })).rejects.toMatchObject({ status: 400 });
  });
});

test('the demo refuses a folder that holds anything', async () => {
  const { cwd } = setUp();
  const names = readdirSync(cwd);
  expect(await runCli(['demo', cwd])).toMatchObject({ status: 2, stderr: expect.stringContaining('is not empty') });
  expect(readdirSync(cwd)).toEqual(names);
});
