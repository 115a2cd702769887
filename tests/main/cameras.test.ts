import Sqlite from 'better-sqlite3';
import { renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inspect } from '../../src-main/commands/inspection';
import { Project } from '../../src-main/project/project';
import { junction, writeScenario } from '../../src-worker/simulator';
import { put, textOf } from '../formats/support/demo';
import { appIn } from '../support/app';
import { cliJson } from '../support/cli';
import { folderMaker } from '../support/labels';

const newFolder = folderMaker();

it('serves a project’s images, whenever it was made and wherever it has moved, and keeps them from the method', async () => {
  const root = newFolder();
  const [cwd, scenario] = [join(root, 'here'), junction({ duration: 0.5, sparse: true, cameras: true })];
  const [recording, path] = [join(cwd, 'drive'), join(cwd, 'a.gridtruth')];
  await writeScenario(recording, { ...scenario, agents: scenario.agents.slice(0, 1) });
  const { result, lines } = await inspect(recording);
  expect(result.agents).toMatchObject([{ cameras: [{ id: 'camera', images: 5 }] }]);
  expect(lines.join('\n')).toMatch(/roadside\/camera +5 +640 × 360/);

  const run = async () => {
    await cliJson(['run', 'drive', '--project', path], { cwd });
    return Project.read(path, ({ index }) => index.stages);
  };
  const api = appIn(root);
  const namesIn = async (project: string) => {
    await api.call('project/close');
    await api.call('project/open', { path: project });
    return (await api.call('cameras/list')).flat().map(({ id }) => id);
  };
  const stages = await run();
  const rename = (from: string, to: string) =>
    put(recording, 'recording.json', textOf(recording, 'recording.json').replace(`"id": "${from}"`, `"id": "${to}"`));
  rename('camera', 'mast');
  expect(await namesIn(path)).toEqual(['mast']);
  await api.call('project/close');
  expect(await run()).toEqual(stages);

  renameSync(cwd, join(root, 'there'));
  const [moved, images] = [join(root, 'there/a.gridtruth'), join(root, 'there/drive/roadside/camera')];
  rmSync(join(images, '000001.png'));
  put(images, '000002.png', 'not a picture');
  expect(await namesIn(moved)).toEqual(['mast']);
  const image = (index: number) => api.call('cameras/image', { agent: 0, camera: 0, image: index });
  expect(Buffer.from((await image(0)).bytes).toString('latin1', 1, 4)).toBe('PNG');
  expect(await image(1)).toEqual({ problem: `${join(images, '000001.png')}: no such file or folder` });
  expect(await image(2)).toEqual({ problem: expect.stringContaining('000002.png: is damaged') });
  await expect(image(5)).rejects.toThrow('no such image');

  // As version 0.1.0 stored it.
  await api.call('project/close');
  const db = new Sqlite(moved);
  const forget = "UPDATE properties SET value = json_remove(value, '$.agents[0].cameras') WHERE name = 'recording'";
  expect(db.prepare(forget).run().changes).toBe(1);
  db.close();
  utimesSync(join(root, 'there/drive/recording.json'), 0, 0);
  expect(await namesIn(moved)).toEqual(['mast']);
});
