import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { beforeAll, expect, it } from 'vitest';
import { readModelFile, withCard } from '../../src-formats/detector/model-file';
import { standingOf } from '../../src-main/batch/job';
import { inspect } from '../../src-main/commands/inspection';
import { cardInWords } from '../../src-shared/api/training';
import { junction, writeScenario } from '../../src-worker/simulator';
import { appIn } from '../support/app';
import { cliJson, runCli } from '../support/cli';
import { MODEL } from '../support/detector';
import { folderMaker } from '../support/labels';
import { jobEnd } from '../support/server';

const newFolder = folderMaker();
const cwd = newFolder();
const recording = join(cwd, 'drive');
const SETTINGS = ['detector=work/models/m.onnx', 'flowSource=detector', 'flow=true'];

/** The project and its model, moved together to a new folder. */
function moved() {
  const folder = newFolder();
  cpSync(join(cwd, 'away'), folder, { recursive: true });
  return { folder, project: join(folder, 'drive.gridtruth'), model: join(folder, 'models', 'm.onnx') };
}

beforeAll(async () => {
  const scenario = junction({ duration: 1, sparse: true });
  await writeScenario(recording, { ...scenario, agents: scenario.agents.slice(0, 1) });
  mkdirSync(join(cwd, 'work/models'), { recursive: true });
  copyFileSync(MODEL, join(cwd, 'work/models/m.onnx'));
  await cliJson(['batch', 'drive', '--out', 'work', ...SETTINGS.flatMap((setting) => ['--set', setting])], { cwd });
  renameSync(join(cwd, 'work'), join(cwd, 'away'));
});

const layersIn = (grids: string) =>
  readdirSync(grids, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.npz'))
    .flatMap((file) => Object.keys(unzipSync(readFileSync(join(grids, file)))));

it('follows a model that moved with its project, exports its flow, and names it without its folder', async () => {
  const { folder, project, model } = moved();
  const [api, { card, digest }] = [appIn(folder), await readModelFile(MODEL)];
  expect((await api.call('project/open', { path: project })).settings.detector).toBe(model);
  expect((await api.call('scene/flow', { frame: 5 })).vx.length).toBeGreaterThan(0);
  await api.call('export/write', { format: 'grids', path: join(folder, 'grids') });
  expect(layersIn(join(folder, 'grids'))).toContain('flow_vx.npy');

  const provenance = readFileSync(join(folder, 'grids/provenance.json'), 'utf8');
  expect(JSON.parse(provenance).detector).toEqual({ name: 'm.onnx', digest });
  expect(provenance).not.toContain('models');
  expect((await inspect(model)).lines).toEqual(expect.arrayContaining([`Digest: ${digest}`, ...cardInWords(card)]));
});

it('does all but run without its model, and says how to run', async () => {
  const { folder, project, model } = moved();
  rmSync(model);
  expect((await cliJson(['evaluate', project], { cwd })).all.tp).toBeGreaterThan(0);
  const grids = join(folder, 'grids');
  const { warnings } = await cliJson(['export', project, '--format', 'grids', '--out', grids], { cwd });
  expect(warnings).toEqual([expect.stringMatching(/scene flow is left out.*m\.onnx/)]);
  expect(layersIn(grids)).not.toContain('flow_vx.npy');

  const run = (...more: string[]) => runCli(['run', 'drive', '--project', project, ...more], { cwd });
  const { status, stderr } = await run();
  expect([status, stderr]).toEqual([2, expect.stringMatching(/m\.onnx: there is no such model/)]);
  expect(await run('--set', 'detector=none')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/flowSource=detector: needs a model/),
  });
  const [advice] = /--set detector=none.*(?=\.)/.exec(stderr) ?? [''];
  expect((await run(...advice.split(' '))).status).toBe(0);
});

it("runs in the app only with a model that was chosen, or is the project's", async () => {
  const { folder, project, model } = moved();
  const api = appIn(newFolder());
  await expect(api.call('detector/card', { path: model })).rejects.toMatchObject({ status: 403 });
  const own = appIn(folder);
  const { settings } = await own.call('project/open', { path: project });
  await expect(own.call('run/start', { settings: { ...settings, detector: MODEL } })).rejects.toMatchObject({
    status: 403,
  });
  // As a script sends them that knows neither key.
  await own.call('run/start', { settings: { freeRun: 3 } });
  expect(await jobEnd(own)).toMatchObject({ status: 'done' });
});

it("in a batch, goes by a model's content, and refuses a bad one before any run", async () => {
  const { project, model } = moved();
  const standing = (...assignments: string[]) => standingOf({ recording, project, assignments });
  expect(await standing(`detector=${MODEL}`)).toMatchObject({ status: 'skipped' });
  const { bytes, card } = await readModelFile(MODEL);
  writeFileSync(model, withCard(bytes, { ...card, steps: card.steps + 1 }));
  expect([await standing(), await standing(`detector=${model}`)]).toEqual(['outdated', 'outdated']);
  rmSync(model);
  expect(await standing()).toMatchObject({ status: 'skipped' });

  writeFileSync(model, readFileSync(MODEL).subarray(0, 5000));
  const outcome = await runCli(['batch', 'drive', '--out', 'never', '--set', `detector=${model}`], { cwd });
  expect(outcome).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^error: .*m\.onnx: is damaged.*\n$/),
  });
  expect(existsSync(join(cwd, 'never'))).toBe(false);
});
