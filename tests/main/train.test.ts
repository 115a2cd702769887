import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { appIn } from '../support/app';
import { cliJson, runCli, startCli } from '../support/cli';
import { canTrain } from '../support/detector';
import { folderMaker, trackOf } from '../support/labels';
import { patchOf, tracksIn, writeSmallRecording } from '../support/projects';

const CAN_TRAIN = await canTrain('training on the command line');
const newFolder = folderMaker();
const cwd = newFolder();
const project = join(cwd, 'p.gridtruth');

beforeAll(async () => {
  await writeSmallRecording(join(cwd, 'recording'));
  await cliJson(['run', 'recording', '--project', project], { cwd });
});

it('refuses bad usage, and without PyTorch gives the command that installs it', async () => {
  writeFileSync(join(cwd, 'taken.onnx'), 'mine');
  const before = readdirSync(cwd);
  const cases: [string[], RegExp][] = [
    [[project], /--out/],
    [[project, '--out', 'm.pt'], /m\.pt: .* must end in \.onnx/],
    [[project, '--out', 'taken.onnx'], /taken\.onnx: exists already/],
    [[project, '--out', 'm.onnx', '--steps', '0'], /whole number from 1/],
    [['absent.gridtruth', '--out', 'm.onnx'], /absent\.gridtruth: no such/],
    [[project, '--out', 'm.onnx'], /PyTorch.* run:\n.*home.runtimes.pytorch.* onnxscript\n$/s],
  ];
  for (const [args, message] of cases) {
    const outcome = await runCli(['train', ...args], { cwd, env: { GRIDTRUTH_PYTHON: './no-python' } });
    expect(outcome).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  }
  expect(readdirSync(cwd)).toEqual(before);
});

it('takes only chosen paths in the app, and tells a failure from what can be resumed', async () => {
  vi.stubEnv('GRIDTRUTH_PYTHON', './no-python');
  onTestFinished(() => void vi.unstubAllEnvs());
  const [api, outside, out] = [appIn(cwd), newFolder(), join(cwd, 'm.onnx')];
  for (const request of [
    { projects: [project], out: join(outside, 'm.onnx') },
    { projects: [project, join(outside, 'p.gridtruth')], out },
  ])
    await expect(api.call('training/start', request)).rejects.toMatchObject({ status: 403 });
  writeFileSync(join(cwd, 'taken.onnx'), 'mine');
  expect(await api.call('training/start', { projects: [project], out: join(cwd, 'taken') })).toEqual({
    exists: join(cwd, 'taken.onnx'),
  });
  expect((await api.call('training/python')).missing?.command).toContain('onnxscript');

  // A folder of the user's own under the name of a training's is not deleted with it.
  mkdirSync(`${out}.training`);
  await api.call('training/start', { projects: [project], out });
  const training = async () => (await api.call('app/state')).training;
  await expect
    .poll(training, { timeout: 60_000 })
    .toMatchObject({ status: 'failed', error: expect.stringMatching(/PyTorch/) });
  await api.call('training/discard');
  expect([await training(), existsSync(`${out}.training`)]).toEqual([undefined, true]);
});

it('counts as reviewed what was accepted, but not what was sent back', async () => {
  const folder = newFolder();
  const [api, path] = [appIn(folder), join(folder, 'p.gridtruth')];
  copyFileSync(project, path);
  const { history } = await api.call('project/open', { path });
  const approval = { state: 'returned', name: 'second', at: new Date(0).toISOString() };
  const tracks = [trackOf('a', [{}], { accepted: true }), trackOf('b', [{}], { edited: true, approval })];
  await api.call('labels/change', { revision: history.revision, patch: patchOf(tracks) });
  expect(await api.call('training/stock', { project: path })).toMatchObject({ reviewed: 1 });
});

it.runIf(CAN_TRAIN)(
  'gives the same model after a kill; from an unreviewed project, one that changes no label',
  async () => {
    // A little beyond the first checkpoint.
    const train = (out: string) => ['train', project, '--out', out, '--steps', '60', '--threads', '1'];
    const killedAndResumed = async () => {
      const { child, done } = startCli(train('resumed.onnx'), { cwd });
      const isOver = () => child.exitCode !== null || existsSync(join(cwd, 'resumed.onnx.training/checkpoint.pt'));
      await expect.poll(isOver, { timeout: 280_000 }).toBe(true);
      child.kill('SIGTERM');
      expect(await done).toMatchObject({ status: 143, stdout: '' });
      return cliJson(train('resumed.onnx'), { cwd });
    };
    const [whole, resumed] = await Promise.all([cliJson(train('whole.onnx'), { cwd }), killedAndResumed()]);
    expect([whole.resumedAt, resumed.resumedAt]).toEqual([0, 50]);
    expect(readFileSync(resumed.path).equals(readFileSync(whole.path))).toBe(true);
    expect(readdirSync(cwd).filter((name) => name.startsWith('resumed'))).toEqual(['resumed.onnx']);

    expect(whole.warnings).toEqual([expect.stringMatching(/p\.gridtruth: nobody has reviewed its labels/)]);
    const labels = await tracksIn(project, 'generated');
    const { timings } = await cliJson(['run', 'recording', '--project', project, '--set', 'detector=whole.onnx'], {
      cwd,
    });
    expect(timings).toHaveProperty('Detector');
    expect(await tracksIn(project, 'generated')).toEqual(labels);
  },
);
