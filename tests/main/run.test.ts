import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { Project } from '../../src-main/project/project';
import { IMPORT_STEP } from '../../src-main/project/labels';
import { judgementOf } from '../../src-main/training/judgement';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { cliJson, runCli, startCli } from '../support/cli';
import { folderMaker } from '../support/labels';
import { editing, patchOf, tracksIn, writeSmallRecording } from '../support/projects';

const newFolder = folderMaker();
const template = newFolder();
const RUN = ['run', 'street', '--project', 'p.gridtruth'];
let first: Awaited<ReturnType<typeof runCli>>;

beforeAll(async () => {
  await writeSmallRecording(join(template, 'street'));
  first = await runCli([...RUN, '--json'], { cwd: template });
});

/** A copy of the recording with its project and cache. */
function workplace() {
  const cwd = newFolder();
  cpSync(template, cwd, { recursive: true, preserveTimestamps: true });
  return { cwd, project: join(cwd, 'p.gridtruth') };
}

it('prints its result on standard output and its stages on standard error', async () => {
  const project = join(template, 'p.gridtruth');
  const tracks = await tracksIn(project);
  expect(first.status).toBe(0);
  expect(tracks.length).toBeGreaterThan(3);
  expect(JSON.parse(first.stdout)).toMatchObject({ project, tracks: tracks.length, settings: DEFAULT_SETTINGS });
  expect(first.stderr).toMatch(/^( *\d+% .+\n){3,}/);
  expect(readdirSync(template).sort()).toEqual(['p.gridtruth', 'p.gridtruth.cache', 'street']);
});

it("keeps the project's settings and corrections until told to reset the settings", async () => {
  const { cwd, project } = workplace();
  const [deleted, kept] = await tracksIn(project);
  const accepted = { ...kept, class: 'tractor', accepted: true };
  editing(project, ({ labels }) => labels.change(patchOf([accepted], { remove: [deleted.id] })));

  await cliJson([...RUN, '--set', 'minDuration=0.5'], { cwd });
  const again = await cliJson(RUN, { cwd });
  expect(again).toMatchObject({ settings: { minDuration: 0.5 }, tracks: again.generated - 1 });
  expect(await tracksIn(project)).toContainEqual(accepted);
  expect((await cliJson([...RUN, '--reset'], { cwd })).settings).toEqual(DEFAULT_SETTINGS);
});

it('uses only the chosen agents, and still evaluates in the whole region', async () => {
  const { cwd, project } = workplace();
  await cliJson([...RUN, '--agents', 'car-1', '--threads', '1'], { cwd });
  expect(await Project.read(project, ({ agents }) => agents.map(({ id }) => id))).toEqual(['car-1']);
  expect((await cliJson(['evaluate', project])).all.f1).toBeGreaterThan(0);
});

it('evaluates and exports without the recording and the cache', async () => {
  const { cwd, project } = workplace();
  await cliJson(RUN, { cwd });
  const scores = await cliJson(['evaluate', project]);
  for (const folder of ['street', 'p.gridtruth.cache']) rmSync(join(cwd, folder), { recursive: true });
  expect(await Project.read(project, (opened) => opened.recordingFound)).toBe(false);
  expect((await cliJson(['evaluate', project])).all).toEqual(scores.all);
  await cliJson(['export', project, '--format', 'csv', '--out', 'labels.csv'], { cwd });
  const boxes = (await tracksIn(project)).flatMap((track) => track.boxes);
  expect(readFileSync(join(cwd, 'labels.csv'), 'utf8').trim().split('\n').length).toBeGreaterThan(boxes.length);
});

it('skips an unreadable scan and a missing reference, with warnings that stay in the project', async () => {
  const { cwd, project } = workplace();
  truncateSync(join(cwd, 'street/car-1/scans/000003.bin'), 1001);
  rmSync(join(cwd, 'street/labels.csv'));
  const { status, stderr } = await runCli(RUN, { cwd });
  const { warnings, trackCounts } = await Project.read(project, (opened) => opened.info());
  expect(status).toBe(0);
  for (const name of ['000003.bin', 'labels.csv']) {
    expect(stderr).toMatch(new RegExp(`^warning: .*${name}`, 'm'));
    expect(warnings.join()).toContain(name);
  }
  expect(trackCounts.reference).toBeGreaterThan(0);
});

const ruinScans = (cwd: string) => {
  const folder = join(cwd, 'street/car-1/scans');
  for (const name of readdirSync(folder)) truncateSync(join(folder, name), 1001);
};

it.each([
  ['a misspelt setting', ['--set', 'celSize=0.3'], /celSize/, undefined],
  ['a setting out of range', ['--set', 'cellSize=-1'], /cellSize=-1/, undefined],
  ['an unknown agent', ['--agents', 'bus'], /no agent "bus".*roadside, car-1/, undefined],
  ['a bad number of threads', ['--threads', '0'], /--threads/, undefined],
  ['a missing recording', [], /street: no such file/, (cwd: string) => renameSync(join(cwd, 'street'), join(cwd, 'x'))],
  ['an agent with no poses', [], /poses\.txt/, (cwd: string) => writeFileSync(join(cwd, 'street/car-1/poses.txt'), '')],
  ['an agent with no readable scan', [], /car-1/, ruinScans],
])('answers %s with one message, status 2 and an unharmed project', async (_what, args, message, damage) => {
  const { cwd, project } = workplace();
  const bytes = readFileSync(project);
  damage?.(cwd);
  const { status, stdout, stderr } = await runCli([...RUN, ...args], { cwd });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(
    stderr
      .trim()
      .split('\n')
      .filter((line) => !/^ *\d+% /.test(line)),
  ).toEqual([expect.stringMatching(message)]);
  expect(readFileSync(project).equals(bytes)).toBe(true);
});

it.each([
  [['run', 'p.gridtruth', '--project', 'q.gridtruth'], 'p.gridtruth: is a project, not a recording'],
  [['run', 'street', '--project', 'q'], "q: a project's name must end in .gridtruth"],
  [['evaluate', 'street'], 'street: is a folder, not a Gridtruth project'],
  [['evaluate', 'p.gridtruth', '--reference', 'street/car-1/scans/000003.bin'], '000003.bin: is a cloud, not labels'],
])('says what a path is when it is given for something else (%#)', async (args, message) => {
  expect(await runCli(args, workplace())).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

it('gives training a deleted track as a negative, but not the tracks that an import replaced', async () => {
  const { project } = workplace();
  const [deleted] = (await tracksIn(project)).filter(({ agent }) => agent === undefined);
  const negatives = editing(project, (opened) => {
    opened.labels.change(patchOf([], { remove: [deleted.id] }));
    opened.labels.replace('working', { tracks: [], region: [] }, IMPORT_STEP);
    return judgementOf(opened, opened.index.frames, 'working').frames.flatMap((frame) => frame.negatives);
  });
  expect(negatives).toEqual(deleted.boxes);
});

it('does not put another recording into a reviewed project', async () => {
  const { cwd, project } = workplace();
  editing(project, ({ labels }) => labels.change(patchOf([], { classes: ['car'] })));
  renameSync(join(cwd, 'street'), join(cwd, 'other'));
  const poses = join(cwd, 'other/car-1/poses.txt');
  writeFileSync(poses, readFileSync(poses, 'utf8').replace(/^\d/gm, '1$&'));
  const { status, stderr } = await runCli(['run', 'other', '--project', project], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/holds reviewed labels.*car-1 has other times/)]);
});

it('stops cleanly on Ctrl+C, leaving no project, and resumes to the same labels', async () => {
  const { cwd, project } = workplace();
  const args = ['run', 'street', '--project', 'new.gridtruth'];
  const run = startCli(args, { cwd });
  await run.printed(/%/);
  run.child.kill('SIGINT');
  expect(await run.done).toMatchObject({ status: 130, stdout: '', stderr: expect.stringMatching(/Stopped\.\n$/) });
  expect(['new.gridtruth', 'new.gridtruth-lock'].filter((name) => existsSync(join(cwd, name)))).toEqual([]);
  await cliJson(args, { cwd });
  expect(await tracksIn(join(cwd, 'new.gridtruth'))).toEqual(await tracksIn(project));
});

it('names the commands when given none of them', async () => {
  const { status, stderr } = await runCli(['rnu', 'street', '--project', 'p.gridtruth']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: rnu: .*run, evaluate.*\n$/)]);
});
