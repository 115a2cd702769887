import { decode } from 'fast-png';
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { reachOf, sheetsOf } from '../../src-formats/exports/grids/windows';
import { atInstant } from '../../src-renderer/scene/at-instant';
import { toLocal } from '../../src-shared/geometry/planar';
import { D, F, I } from '../../src-shared/grid/mass';
import { Project } from '../../src-main/project/project';
import { writeScenario } from '../../src-worker/simulator';
import { cliJson } from '../support/cli';
import { folderMaker } from '../support/labels';
import { readMcap } from '../support/mcap';
import { startServer } from '../support/server';
import { carBox } from '../support/tracks';

const cwd = folderMaker()();
const [EAST, NORTH] = [691_000, 5_334_000];
const PYTHON = '/usr/bin/python3';
const hasNumpy = spawnSync(PYTHON, ['-c', 'import numpy']).status === 0;
const gridtruth = (command: string, ...flags: string[]) => cliJson([command, 'wall.gridtruth', ...flags], { cwd });

// A wall along y = 10. The car stands south of it and the mast north, and a van drives by on either side.
const WALL = { x: EAST + 3, y: NORTH + 9.85 };
const ROAD = { x: EAST - 6, y: NORTH + 2 };

beforeAll(async () => {
  const lidar = { columns: 600, range: 35 };
  // prettier-ignore
  await writeScenario(join(cwd, 'wall'), {
    name: 'wall',
    duration: 2,
    origin: [EAST, NORTH, 0],
    scenery: [{ kind: 'solid', x: 0, y: 10, length: 60, width: 0.3, yaw: 0, height: 6 }],
    roadUsers: [
      { id: 'car', class: 'car', place: { x: 0, y: 0, yaw: Math.PI / 2 } },
      { id: 'near', class: 'van', place: { path: [[-8, 5], [0, 5]], speed: 8 } },
      { id: 'hidden', class: 'van', place: { path: [[8, 15], [0, 15]], speed: 8 } },
    ],
    agents: [{ id: 'mast', mast: { x: 0, y: 22, yaw: 0, height: 4 }, lidar }, { id: 'car', phase: 0.03, lidar }],
  });
  // The poses are exact. Alignment has only the wall's two faces to go by, and would lay one on the other.
  const settings = ['--set', 'range=35', '--set', 'refinePoses=false'];
  await cliJson(['run', 'wall', '--project', 'wall.gridtruth', '--threads', '1', ...settings], { cwd });
});

test("a vehicle's tracker, in its own frame and on its own ticks, is judged on what that vehicle saw", async () => {
  const rows = Array.from({ length: 21 }, (_, i) => i / 10 - 0.07).map(
    (time) => `${time},1,van,5,${8 - 8 * time},-0.85,5.3,2,2.2,${-Math.PI / 2}`,
  );
  writeFileSync(join(cwd, 'tracker.csv'), ['time,track,class,x,y,z,length,width,height,yaw', ...rows].join('\n'));
  const flags = ['--predictions', 'tracker.csv', '--frame', 'car', '--reference', 'wall'];
  expect((await gridtruth('evaluate', ...flags)).moving).toMatchObject({ tp: 20, fp: 0, fn: 20 });
  const { moving, details } = await gridtruth('evaluate', ...flags, '--agent', 'car');
  expect(moving).toMatchObject({ tp: 20, fp: 0, fn: 0, centreError: 0, velocityRmse: 0 });
  expect(details.moving.unseen).toMatchObject({ onlyOthers: 20, nobody: 0, objects: [{ track: 'hidden', boxes: 20 }] });
});

test('a tracker is not blamed for a time just after its vehicle’s last scan', async () => {
  const van = (time: number) => `${time},1,van,${EAST - 8 + 8 * time},${NORTH + 5},1.1,5.3,2,2.2,0`;
  const write = (name: string, times: number[]) =>
    writeFileSync(join(cwd, name), ['time,track,class,x,y,z,length,width,height,yaw', ...times.map(van)].join('\n'));
  write('last-scans.csv', [1.83, 1.93]);
  write('later.csv', [1.9, 2]);
  const { all } = await gridtruth(
    'evaluate',
    '--predictions',
    'last-scans.csv',
    '--reference',
    'later.csv',
    '--agent',
    'car',
  );
  expect(all).toMatchObject({ tp: 1, fp: 0, fn: 0 });
});

/** Prints the values of a file's layers in the cells around a point, found as the documentation says. */
const LOOK_UP = `
import json, sys, numpy as np
grid = np.load(sys.argv[1])
dx, dy = np.array([float(value) for value in sys.argv[2:4]]) - grid['origin']
cos, sin, reach = np.cos(grid['yaw']), np.sin(grid['yaw']), int(sys.argv[4])
column, row = int((cos * dx + sin * dy) // grid['cell_size']), int((cos * dy - sin * dx) // grid['cell_size'])
cells = np.s_[row - reach:row + reach + 1, column - reach:column + reach + 1]
print(json.dumps({name: grid[name][cells].ravel().tolist() if grid[name].ndim == 2 else grid[name].tolist() for name in grid}))
`;

function lookUp(file: string, { x, y }: { x: number; y: number }, reach = 0) {
  return JSON.parse(
    execFileSync(PYTHON, ['-c', LOOK_UP, join(cwd, file), ...[x, y, reach].map(String)], { encoding: 'utf8' }),
  );
}

test.runIf(hasNumpy)('NumPy finds the wall, the road and the moving van where they are', async () => {
  await gridtruth('export', '--format', 'grids', '--out', 'grids');
  expect(readdirSync(join(cwd, 'grids/frames'))).toHaveLength(20);
  expect(lookUp('grids/background.npz', WALL, 1).state).toContain(I);
  expect(lookUp('grids/background.npz', ROAD)).toMatchObject({ state: [F | D], cell_size: 0.2 });
  const van = lookUp('grids/frames/000010.npz', { x: EAST, y: NORTH + 4 }, 5);
  expect([van.time, Math.max(...van.fused_D) > 100, Math.max(...van.fused_I)]).toEqual([1, true, 0]);

  await gridtruth('export', '--format', 'grids', '--out', 'own', '--frame', 'car');
  expect(Math.max(...lookUp('own/frames/000010.npz', { x: 9.85, y: -12 }, 1).fused_I)).toBeGreaterThan(100);
  const { vx, vy } = lookUp('own/frames/000010.npz', { x: 4, y: 0 }, 15);
  const total = (values: number[]) => values.reduce((a, b) => a + b);
  expect(Math.atan2(total(vy), total(vx))).toBeCloseTo(-Math.PI / 2, 0);
});

test('the ROS map has its top row to the north', async () => {
  await gridtruth('export', '--format', 'grids', '--out', 'grids', '--force');
  const { image, resolution, origin } = parse(readFileSync(join(cwd, 'grids/map.yaml'), 'utf8'));
  const { data, width, height } = decode(readFileSync(join(cwd, 'grids', image)));
  const greyAt = (point: typeof WALL, dy = 0) => {
    const { x, y } = toLocal({ x: origin[0], y: origin[1], yaw: origin[2] }, point);
    return data[(height - 1 - Math.floor((y + dy) / resolution)) * width + Math.floor(x / resolution)];
  };
  expect([-0.2, 0, 0.2].map((dy) => greyAt(WALL, dy))).toContain(0);
  expect([greyAt(ROAD), data[0]]).toEqual([254, 205]);
});

test("the MCAP library reads boxes, transforms and grids, in Foxglove's schemas", async () => {
  await gridtruth('export', '--format', 'mcap', '--out', 'wall.mcap');
  const { topics, schemas } = await readMcap(join(cwd, 'wall.mcap'));
  expect(schemas).toEqual(['foxglove.FrameTransform', 'foxglove.SceneUpdate', 'foxglove.Grid']);
  expect(Object.values(topics).map((messages) => messages.length)).toEqual([60, 20, 1, 20]);
  const { translation: local } = topics['/tf'][0];
  const { pose, cell_size: cell, row_stride: stride, data } = topics['/grids/fused'][10];
  const colourAt = ({ x, y }: typeof WALL, dy = 0) => {
    const at = toLocal(
      { ...pose.position, yaw: 2 * Math.atan2(pose.orientation.z, pose.orientation.w) },
      { x: x - local.x, y: y + dy - local.y },
    );
    return Buffer.from(data, 'base64').readUInt32BE(Math.floor(at.y / cell.y) * stride + 4 * Math.floor(at.x / cell.x));
  };
  expect([-0.2, 0, 0.2].map((dy) => colourAt(WALL, dy))).toContain(0xc8d0daff);
  expect([0x4e6076ff, 0x343e4cff]).toContain(colourAt(ROAD));
});

test('a long drive is cut into sheets that cover each cell once', async () => {
  const index = await Project.read(join(cwd, 'wall.gridtruth'), (project) => project.index);
  const extent = { column: -5000, row: -4000, columns: 9000, rows: 8000, step: 1 };
  const sheets = sheetsOf(extent, 4096);
  expect(sheets.map(({ suffix }) => suffix)).toEqual(['-0-0', '-1-0', '-2-0', '-0-1', '-1-1', '-2-1']);
  expect(sheets[5].window).toEqual({ column: 3192, row: 96, columns: 808, rows: 3904, step: 1 });
  // 35 m around both sensors, which are 22 m apart.
  expect(index && reachOf({ ...index, extent }, 0)).toMatchObject({
    columns: expect.closeTo(350, -1),
    rows: expect.closeTo(460, -1),
  });
});

test('the scene shows a moving van’s points where its own views do, and a box drawn on the wall stands', async () => {
  const { api, stop } = await startServer({ cwd, project: 'wall.gridtruth' });
  try {
    const { time } = (await api.call('project/timeline')).run.frames[10];
    const van = carBox(time, { x: EAST - 8 + 8 * time, y: NORTH + 5, z: 1.1, length: 5.3, height: 2.2, vx: 8 });
    const bounds = { minX: van.x - 5, maxX: van.x + 5, minY: van.y - 1.4, maxY: van.y + 1.4 };
    const measured = await api.call('scene/points', { first: 10, last: 10, limit: 50_000, bounds });
    const own = await api.call('scene/pointsInBoxes', { boxes: [van], margin: 0.4, limit: 50_000 });
    const nose = ({ xyz, height }) =>
      Math.max(...[...height.keys()].filter((i) => height[i] > 0).map((i) => xyz[3 * i]));
    const offset = measured.origin[0] - van.x;
    expect(nose(atInstant(measured, [van])) + offset).toBeCloseTo(nose(own), 1);
    expect(nose(measured) + offset).not.toBeCloseTo(nose(own), 1);

    const whole = await api.call('scene/points', { first: 10, last: 10, limit: 50_000, bounds, whole: true });
    const ground = ({ height }) => height.filter((steps) => steps === 0).length;
    expect(ground(whole)).toBeGreaterThan(2 * ground(measured));
    expect(nose(atInstant(whole, [van])) + offset).toBeCloseTo(nose(own), 0);
    expect(new Set(whole.intensity).size).toBeGreaterThan(1);

    const box = carBox(time, { ...WALL, yaw: Math.PI });
    const followed = await api.call('scene/followBox', { box, direction: 'both' });
    expect(followed.length).toBeGreaterThan(15);
    expect(followed).toEqual(followed.map(({ time }) => ({ ...box, time })));
  } finally {
    await stop();
  }
});
