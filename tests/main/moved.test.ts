import Sqlite from 'better-sqlite3';
import { cpSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { openRecording } from '../../src-formats/recordings';
import { Project } from '../../src-main/project/project';
import { cloudOn, writeDb3 } from '../formats/support/bags';
import { appIn } from '../support/app';
import { cliJson } from '../support/cli';
import { folderMaker } from '../support/labels';
import { writeSmallRecording } from '../support/projects';
import { jobEnd, startServer } from '../support/server';

const newFolder = folderMaker();
const template = newFolder();

beforeAll(async () => {
  await writeSmallRecording(join(template, 'street'));
  await cliJson(['run', 'street', '--project', 'p.gridtruth'], { cwd: template });
  // Tests copy both, as if they had moved them.
  renameSync(join(template, 'street'), join(template, 'hidden'));
});

function workplace() {
  const cwd = newFolder();
  cpSync(join(template, 'hidden'), join(cwd, 'street'), { recursive: true });
  cpSync(join(template, 'p.gridtruth'), join(cwd, 'p.gridtruth'));
  const at = (path: string) => join(cwd, path);
  const api = appIn(cwd);
  const locate = async (path: string) => (await api.call('project/relocate', { recording: at(path) })).recording;
  return { cwd, at, api, locate, move: (from: string, to: string) => renameSync(at(from), at(to)) };
}

it('a project finds the recording that moved with it, also when it is only read, and takes no other for it', async () => {
  const { at } = workplace();
  const recording = () => Project.read(at('p.gridtruth'), (project) => project.info().recording);
  expect(await recording()).toMatchObject({ found: true, path: at('street') });
  cpSync(at('street/car-1/scans/000005.bin'), at('street/car-1/scans/000000.bin'));
  expect(await recording()).toMatchObject({ found: false });
});

it("scans that moved alone are located agent by agent, never taken for another's, and can be run again", async () => {
  const { at, api, locate, move } = workplace();
  await api.call('project/open', { path: at('p.gridtruth') });
  move('street/roadside/scans', 'a');
  move('street/car-1/scans', 'b');
  await expect(locate('home')).rejects.toThrow('does not hold the missing scans');
  expect(await locate('b')).toMatchObject({ found: false, missing: { path: at('street/roadside/scans') } });
  expect(await locate('a')).toMatchObject({ found: true, path: at('street') });
  await api.call('run/start', {});
  expect(await jobEnd(api)).toMatchObject({ status: 'done' });
  expect((await api.call('app/state')).project?.warnings.join()).toContain('that the project has stored');
});

it('a bare folder is located under another name', async () => {
  const { at, api, locate, move } = workplace();
  await api.call('project/create', { recording: at('street/car-1/scans') });
  move('street/car-1/scans', 'renamed');
  await expect(locate('street/roadside/scans')).rejects.toThrow('is not the recording');
  expect(await locate('renamed')).toMatchObject({ found: true, path: at('renamed') });
});

it('a bag is located under another name, with the topic that was chosen in it', async () => {
  const { cwd, at, api, locate, move } = workplace();
  const bag = (name: string, x: number) =>
    writeDb3(
      cwd,
      name,
      [0, 0.1].flatMap((time) =>
        ['/a', '/b'].map((topic) => cloudOn(topic, 'lidar', { time: 100 + time, xyz: Float32Array.of(x, 1, 1) })),
      ),
    );
  bag('other.db3', 2);
  await api.call('project/create', { recording: `${bag('drive.db3', 1)}#/b` });
  move('drive.db3', 'monday.db3');
  expect((await api.call('app/state')).project?.recording.missing).toEqual({ path: at('drive.db3'), kind: 'file' });
  await expect(locate('other.db3')).rejects.toThrow('is not the recording');
  expect(await locate('monday.db3')).toMatchObject({ found: true, path: `${at('monday.db3')}#/b` });
});

it('a project without marks of its scans is checked by its fingerprint', async () => {
  const { at, api, locate, move } = workplace();
  new Sqlite(at('p.gridtruth')).exec("DELETE FROM properties WHERE name = 'scanMarks'").close();
  await api.call('project/open', { path: at('p.gridtruth') });
  move('street/car-1/scans', 'b');
  await expect(locate('street/roadside/scans')).rejects.toThrow('is not the recording');
  expect(await locate('b')).toMatchObject({ found: true });
});

it('a recording names the projects that it already has, and only those', async () => {
  const { at, api } = workplace();
  const projectsOf = async (path: string) => (await api.call('recording/preview', { path: at(path) })).projects;
  const { path } = await api.call('project/create', { recording: at('street') });
  expect(await projectsOf('street/recording.json')).toEqual([path, at('p.gridtruth')]);
  expect(await projectsOf('street/car-1/scans')).toEqual([]);
});

it('a folder that is no recording is told by what it holds', async () => {
  const { at } = workplace();
  mkdirSync(at('empty'));
  mkdirSync(at('photos'));
  writeFileSync(at('photos/1.JPG'), '');
  rmSync(at('street/recording.json'));
  await expect(openRecording(at('empty'))).rejects.toThrow('empty: is empty');
  await expect(openRecording(at('photos'))).rejects.toThrow('photos: holds 1 picture but no scans');
  await expect(openRecording(at('street'))).rejects.toThrow(/has scans in car-1.scans, roadside.scans/);
});

it("the server's picker reaches the projects folder", async () => {
  const home = newFolder();
  mkdirSync(join(home, 'projects'));
  const { api, stop } = await startServer({ cwd: newFolder(), env: { GRIDTRUTH_HOME: home } });
  const { entries } = await api.call('paths/list', {}).finally(stop);
  expect(entries.map(({ path }) => path)).toContain(join(home, 'projects'));
});

it('a cache that cannot be written is made elsewhere, and removed afterwards', async () => {
  const { cwd, at } = workplace();
  writeFileSync(at('p.gridtruth.cache'), 'in the way');
  const env = { TMPDIR: newFolder() };
  const { all } = await cliJson(['evaluate', 'p.gridtruth', '--agent', 'car-1'], { cwd, env });
  expect([all.tp > 0, readdirSync(env.TMPDIR).filter((name) => name.startsWith('gridtruth'))]).toEqual([true, []]);
});
