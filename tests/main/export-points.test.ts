import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { readCloud } from '../../src-formats/clouds';
import { FIELDS, VoxelThinner } from '../../src-formats/exports/static-map/voxels';
import { readLabels } from '../../src-formats/labels';
import { openRecording } from '../../src-formats/recordings';
import { previewExport } from '../../src-main/export/preview';
import { startEngine } from '../../src-main/jobs/engine';
import { runRecording } from '../../src-main/jobs/generate';
import { Project } from '../../src-main/project/project';
import type { ExportRequest } from '../../src-shared/api/export';
import { withMark } from '../../src-shared/edits/marks';
import { compose, invert, poseFromEuler } from '../../src-shared/geometry/pose';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Agent } from '../../src-shared/model/recording';
import { sum } from '../../src-shared/statistics';
import { writeScenario } from '../../src-worker/simulator';
import {
  bytesOf,
  isIn,
  linesOf,
  pointsOf,
  readCustomSample,
  readKittiObjects,
  readSemanticSequence,
  scoreKittiCars,
} from '../support/consumers';
import { exportWith, projectWith } from '../support/exports';
import { folderMaker } from '../support/labels';
import { editing, patchOf, tracksIn } from '../support/projects';
import { block } from '../support/street';

const newFolder = folderMaker();
const [home, engine] = [newFolder(), startEngine(1)];
const [recording, project] = [join(home, 'street'), join(home, 'street.gridtruth')];
const [EAST, NORTH] = [691_000, 5_334_000];
let truth: Track[];
let agents: Agent[];

// The car drives east with a camera that looks left, on poses that are a metre off. The mast defines the world.
beforeAll(async () => {
  const lidar = { columns: 500, range: 35 };
  // prettier-ignore
  await writeScenario(recording, {
    name: 'street', duration: 1.5, origin: [EAST, NORTH, 0],
    scenery: [block(0, 16, 40, 4, 6), block(0, -16, 40, 4, 6), block(-14, -9, 3, 5, 5), block(17, -8, 3, 6, 5), block(16, 11, 3, 6, 5)],
    roadUsers: [
      { id: 'car', class: 'car', place: { path: [[-3, -3], [30, -3]], speed: 4 } },
      { id: 'passing', class: 'car', place: { path: [[7, 3], [-30, 3]], speed: 9 } },
      { id: 'walker', class: 'pedestrian', place: { path: [[-5, 7], [-5, -6]], speed: 1.5 } },
      { id: 'parked', class: 'van', place: { x: 3, y: 10, yaw: 0.5 } },
      { id: 'behind', class: 'car', place: { x: -2, y: -11, yaw: 0 } },
    ],
    agents: [
      { id: 'mast', mast: { x: -12, y: 0, yaw: 0, height: 4 }, lidar },
      { id: 'car', phase: 0.03, lidar, poseOffset: { x: 0.6, y: -0.8, yaw: 0.01 }, cameras: [{ id: 'left', fieldOfView: 1.7, yaw: Math.PI / 2 }] },
    ],
  });
  await runRecording(engine, { recording, project, assignments: ['range=35'] }, {});
  agents = (await openRecording(recording)).agents;
  // The true boxes become the working labels, so that nothing here rests on how well the method did.
  const ids = (await tracksIn(project)).map(({ id }) => id);
  truth = (await tracksIn(project, 'reference')).map((track) =>
    withMark(track.id === 'car' ? { ...track, agent: 'car' } : track, 'ignore', false),
  );
  editing(project, ({ labels }) => labels.change(patchOf(truth, { remove: ids })));
});
afterAll(() => engine.close());

async function exported(request: Omit<ExportRequest, 'path'>, name = 'out', from = project) {
  const path = join(newFolder(), name);
  return { path, ...(await exportWith(engine, from, { ...request, path })) };
}

const asLidarBox = ({ x, y, z, length, width, height, yaw }: Box) => [x, y, z, length, width, height, yaw];
const boxesOf = (id: string) => truth.find((track) => track.id === id)?.boxes ?? [];

/** Of the points about a box and off the ground, the share that lies in it. */
function fit(box: number[], points: number[][]): number {
  const around = points.filter((point) => isIn(box, point, 0.8) && point[2] > box[2] - box[5] / 2 + 0.3);
  return around.filter((point) => isIn(box, point, 0.2)).length / around.length;
}

function copyOfProject(): string {
  const copy = join(newFolder(), 'copy.gridtruth');
  cpSync(project, copy);
  return copy;
}

test('in an agent’s frame, boxes lie on its scan however wrong its poses were, and count its points', async () => {
  const { path } = await exported({ format: 'csv', frame: 'car', vehicles: 'others', every: 5 });
  const boxes = (await readLabels(path)).tracks.flatMap((track) => track.boxes);
  expect(boxes.length).toBeGreaterThan(8);
  for (const box of boxes) {
    const points = pointsOf(bytesOf(agents[1].scans[Math.round((box.time - 0.03) * 10)].source.path));
    expect(box.points).toBe(points.filter((point) => isIn(asLidarBox(box), point)).length);
    expect(fit(asLidarBox(box), points)).toBeGreaterThan(0.95);
  }
  const [parked] = (await readLabels(path, { recording: { agents } })).tracks.filter(({ id }) => id === 'parked');
  expect([parked.boxes[0].x, parked.boxes[0].y]).toEqual([expect.closeTo(EAST + 3, 3), expect.closeTo(NORTH + 10, 3)]);
});

test('in the world, a box counts all agents’ points, and too few leave it out', async () => {
  const countIn = async (frame: string | null, minPoints = 0) => {
    const { path } = await exported({ format: 'csv', frame, to: 0.05, classes: ['van'], minPoints });
    return Number(linesOf(path)[1]?.split(',')[14] ?? 0);
  };
  const [mast, car, both] = [await countIn('mast'), await countIn('car'), await countIn(null)];
  expect(Math.min(mast, car)).toBeGreaterThan(20);
  expect(Math.abs(both - mast - car)).toBeLessThan(3);
  expect([await countIn('mast', mast), await countIn('mast', mast + 1)]).toEqual([mast, 0]);
});

describe('openpcdet', () => {
  const lists = (path: string) => ['train', 'val'].map((name) => linesOf(path, 'ImageSets', `${name}.txt`).map(Number));

  test('has each box on its points and in the range, and validates on the end', async () => {
    const { path, boxes } = await exported({ format: 'openpcdet', frame: 'car', every: 3 });
    const config = parse(readFileSync(join(path, 'custom_dataset.yaml'), 'utf8'), { version: '1.1' });
    const [range, voxel] = [config.POINT_CLOUD_RANGE, config.DATA_PROCESSOR.at(-1).VOXEL_SIZE];
    const [columns, , layers] = voxel.map((size: number, k: number) => Math.round((range[k + 3] - range[k]) / size));
    expect([columns % 16, layers, config.CLASS_NAMES, config.MAP_CLASS_TO_KITTI.Van]).toEqual([
      0,
      40,
      expect.arrayContaining(['Car', 'Van', 'Pedestrian']),
      'Car',
    ]);
    expect(config.ANCHOR_GENERATOR_CONFIG.find((anchor) => anchor.class_name === 'Van').anchor_sizes[0][0]).toBeCloseTo(
      boxesOf('parked')[0].length,
      2,
    );
    expect(lists(path)).toEqual([[0, 1, 2, 3], [4]]);
    for (const id of linesOf(path, 'ImageSets/trainval.txt')) {
      const { points, objects } = readCustomSample(path, id);
      expect(points.every((point) => point[3] >= 0 && point[3] <= 1)).toBe(true);
      for (const { box } of objects) {
        expect(fit(box, points)).toBeGreaterThan(0.95);
        expect([0, 1, 2].every((k) => box[k] > range[k] && box[k] < range[k + 3])).toBe(true);
      }
    }
    const preview = await Project.read(project, (opened) =>
      previewExport(opened, { format: 'openpcdet', frame: 'car', every: 3 }, { scene: () => opened.scene(engine) }),
    );
    const size = sum(readdirSync(join(path, 'points')).map((name) => bytesOf(path, 'points', name).byteLength));
    expect([sum(preview.classes.flatMap((row) => row.boxes)), preview.bytes / size]).toEqual([
      boxes,
      expect.closeTo(1, 1),
    ]);
  });

  test('splits several projects by recording, or each by time', async () => {
    const other = projectWith(newFolder(), { agents, tracks: truth, name: 'other' });
    const request = {
      format: 'openpcdet',
      every: 5,
      validation: 0.3,
      projects: [other],
    } satisfies Partial<ExportRequest>;
    const { path } = await exported(request);
    expect(lists(path)).toEqual([
      [0, 1, 2],
      [3, 4, 5],
    ]);
    expect(linesOf(path, 'samples.csv')[5]).toBe('000004,other,mast,000005,0.5');
    expect(lists((await exported({ ...request, split: 'time' })).path)).toEqual([
      [0, 1, 3, 4],
      [2, 5],
    ]);
    // Two projects of one recording must not put the same scans on both sides.
    expect(lists((await exported({ ...request, projects: [copyOfProject()] })).path)).toEqual([
      [0, 1, 3, 4],
      [2, 5],
    ]);
  });

  test('levels a tilted sensor, and joins a second LiDAR to the first', async () => {
    const tilt = poseFromEuler([0, 0, 0], 0.2, 0.5, 1);
    const scans = agents[0].scans.map((scan) => ({
      ...scan,
      pose: compose(scan.pose, invert(tilt)),
      source: { ...scan.source, transform: tilt },
    }));
    const otherLidars = [{ id: 'twin', mounting: tilt, scans: agents[0].scans }];
    const tilted = projectWith(newFolder(), { agents: [{ ...agents[0], scans, otherLidars }], tracks: truth });
    const { path, warnings } = await exported({ format: 'openpcdet', to: 0 }, 'out', tilted);
    const { points, objects } = readCustomSample(path, '000000');
    expect([points.length, objects.length, warnings]).toEqual([
      2 * pointsOf(bytesOf(scans[0].source.path)).length,
      5,
      [expect.stringContaining('turned to be level')],
    ]);
    for (const { box } of objects) expect(fit(box, points)).toBeGreaterThan(0.95);
  });
});

test.each([
  ['car', ['Car', 'Pedestrian', 'Van']],
  ['mast', ['Car', 'Car', 'Car', 'Pedestrian', 'Van']],
])(
  'kitti-object from %s keeps its boxes in the loaders, on their points and around their pixels',
  async (frame, names) => {
    const { path } = await exported({ format: 'kitti-object', frame, from: 0.5, every: 5 });
    expect(linesOf(path, 'ImageSets/test.txt')).toEqual([]);
    const { image, points, objects, pixelOf } = readKittiObjects(path, 0);
    expect(objects.map(({ name }) => name).sort()).toEqual(names);
    expect(image.data.some(Boolean)).toBe(frame === 'car');
    expect(objects.filter(({ hasDifficulty }) => hasDifficulty).length).toBeGreaterThan(1);
    for (const { box, columns } of objects) {
      expect(fit(box, points)).toBeGreaterThan(0.95);
      const pixels = points.filter((point) => isIn(box, point)).map(pixelOf);
      expect(
        pixels.every(([u, v]) => u > columns[3] - 1 && v > columns[4] - 1 && u < columns[5] + 1 && v < columns[6] + 1),
      ).toBe(true);
    }
    // The passing car hides the van's lower half from the car's roof at most, and from the mast not at all.
    expect(objects.find(({ name }) => name === 'Van')?.columns[1]).toBeLessThan(2);
  },
);

test('kitti-object puts an ignored box last, as DontCare', async () => {
  // In the reference, the recording car is ignored.
  const { path } = await exported({ format: 'kitti-object', labels: 'reference', frame: 'mast', from: 0.5, every: 50 });
  const names = linesOf(path, 'training/label_2/000000.txt').map((line) => line.split(' ')[0]);
  expect([names.length, names.indexOf('DontCare')]).toEqual([5, 4]);
});

test.each(['left', 'none'])(
  'kitti-tracking through camera %s is matched, has false boxes counted, and reads back',
  async (camera) => {
    const request = { format: 'kitti-tracking', frame: 'car', camera, vehicles: 'others' } as const;
    const [all, fewer] = [await exported(request), await exported({ ...request, classes: ['car'], range: 7 })];
    const whole = scoreKittiCars(all.path, all.path);
    expect(whole).toEqual({ tp: expect.toSatisfy((tp) => tp > (camera === 'none' ? 20 : 3)), fn: 0, fp: 0 });
    expect(scoreKittiCars(fewer.path, all.path).fp).toBeGreaterThan(0);
    const { tracks } = await readLabels(all.path, { recording: { agents } });
    for (const id of ['parked', 'behind']) {
      const { x, y, yaw } = boxesOf(id)[0];
      expect(tracks.find((track) => track.id === id)?.boxes[7]).toMatchObject({
        x: expect.closeTo(x, 3),
        y: expect.closeTo(y, 3),
        yaw: expect.closeTo(yaw, 3),
      });
    }
  },
);

describe('semantic-kitti', () => {
  const sequence = async (request: Partial<ExportRequest>, from = project) =>
    readSemanticSequence(
      join((await exported({ format: 'semantic-kitti', every: 7, ...request }, 'out', from)).path, 'sequences/00'),
    );
  const classesIn = (scan: { semantic: number }[]) =>
    [...new Set(scan.map(({ semantic }) => semantic))].sort((a, b) => a - b);

  test('labels each point of the scan, and can leave out those that move', async () => {
    const [[, scan], [, still]] = [await sequence({}), await sequence({ withoutMoving: true })];
    expect(scan.map(({ point }) => point.slice(0, 3))).toEqual(
      pointsOf(bytesOf(agents[0].scans[7].source.path)).map((point) => point.slice(0, 3)),
    );
    expect(classesIn(scan).filter(Boolean)).toEqual([10, 49, 99, 252, 254]);
    const inWorld = ([x, y, z]: number[]) => [EAST - 12 + x, NORTH + y, 4 + z];
    const onCar = scan.filter(
      ({ point }) => point[2] > -3.85 && isIn(asLidarBox(boxesOf('passing')[7]), inWorld(point), 0.1),
    );
    expect([
      classesIn(onCar),
      onCar.length > 30,
      scan.filter(({ instance }) => instance === onCar[0].instance).length / onCar.length,
    ]).toEqual([[252], true, expect.closeTo(1, 1)]);
    expect(scan.every(({ semantic, point }) => semantic !== 49 || Math.abs(point[2] + 4) < 0.3)).toBe(true);
    expect(still).toEqual(scan.filter(({ semantic }) => semantic < 252));
  });

  test('has a sequence for each project, and none left over from the export that it replaces', async () => {
    const request = { format: 'semantic-kitti', to: 0 } as const;
    const { path } = await exported({ ...request, projects: [copyOfProject()] });
    expect(readdirSync(join(path, 'sequences'))).toEqual(['00', '01']);
    await exportWith(engine, project, { ...request, path, replace: true });
    expect(readdirSync(join(path, 'sequences'))).toEqual(['00']);
  });

  test('has poses that bring a parked van together, and follows a correction', async () => {
    const copy = copyOfProject();
    const corrected = truth.filter(({ id }) => id === 'parked').map((track) => ({ ...track, class: 'truck' }));
    editing(copy, ({ labels }) => labels.change(patchOf(corrected, { remove: ['walker'] })));
    const scans = await sequence({ frame: 'car' }, copy);
    expect(classesIn(scans[0]).filter((number) => number > 1)).toEqual([10, 18, 49, 99, 252]);
    const { length, width } = boxesOf('parked')[0];
    const van = scans.flat().filter(({ semantic }) => semantic === 18);
    expect(van.every(({ placed }) => isIn([3 + 2.88, 13, 0, length, width, 9, 0.5], placed, 0.35))).toBe(true);
  });
});

describe('static-map', () => {
  /** Gridtruth's readers give float32, so the digits are read here. */
  function verticesOf(path: string): number[][] {
    const file = readFileSync(path);
    const start = file.indexOf('end_header\n') + 11;
    expect(file.toString('latin1', 0, start)).toMatch(`vertex ${(file.length - start) / 28}\nproperty double x`);
    return Array.from({ length: (file.length - start) / 28 }, (_, i) =>
      [0, 8, 16].map((at) => file.readDoubleLE(start + 28 * i + at)),
    );
  }
  const on = (id: string, points: number[][]) =>
    points.filter((point) => point[2] > 0.25 && boxesOf(id).some((box) => isIn(asLidarBox(box), point, 0.3))).length;

  test('has thin walls at UTM coordinates and no trails, with or without what is parked', async () => {
    const points = verticesOf((await exported({ format: 'static-map' }, 'map.ply')).path);
    const wall = points.filter(([x, y, z]) => z > 1 && Math.abs(x - EAST) < 8 && y < NORTH - 13);
    expect([wall.length > 1000, wall.every(([, y]) => Math.abs(y - (NORTH - 14)) < 0.2)]).toEqual([true, true]);
    expect([on('passing', points), on('walker', points), on('car', points), on('parked', points) > 200]).toEqual([
      0,
      0,
      0,
      true,
    ]);
    const bare = verticesOf((await exported({ format: 'static-map', withoutParked: true, every: 5 }, 'map.ply')).path);
    expect([on('parked', bare), bare.length > 10_000]).toEqual([0, true]);
  });

  test('is the same cloud as PCD, LAS and LAZ', async () => {
    const clouds = [];
    for (const name of ['map.pcd', 'map.las', 'map.laz']) {
      const { path, points } = await exported({ format: 'static-map', frame: 'car', voxel: 0.05, every: 3 }, name);
      clouds.push(await readCloud({ path }));
      expect(clouds.at(-1)?.count).toBe(points);
    }
    const [pcd, las, laz] = clouds;
    // More than one of LAZ's chunks.
    expect(laz.count).toBeGreaterThan(50_000);
    expect([laz.xyz, laz.intensity].map((values) => values?.join())).toEqual(
      [las.xyz, las.intensity].map((values) => values?.join()),
    );
    expect(pcd.xyz.every((value, i) => Math.abs(value - las.xyz[i]) < 0.0006)).toBe(true);
  });

  test('thins alike whether its tiles fit in memory or wait on disk', async () => {
    const thinned = async (mostHeld: number) => {
      const [thinner, kept] = [new VoxelThinner(0.1, newFolder(), mostHeld), [] as number[]];
      for (let pass = 0; pass < 3; pass++) {
        for (let i = -2000; i < 2000; i++) thinner.add(i / 20 + 0.01, -0.01, (i & 2) - 1.05, pass, 0);
        await thinner.makeRoom();
      }
      for await (const [values] of thinner.thinned()) kept.push(...values);
      return kept;
    };
    const kept = await thinned(Infinity);
    expect([kept.length / FIELDS, await thinned(10)]).toEqual([2000, kept]);
  });
});

test('progress only grows, and a cancelled map leaves nothing behind', async () => {
  const [folder, controller, fractions] = [newFolder(), new AbortController(), [] as number[]];
  await exportWith(
    engine,
    project,
    { format: 'openpcdet', every: 3, path: join(newFolder(), 'set') },
    { onProgress: ({ fraction }) => fractions.push(fraction) },
  );
  expect([fractions.length > 9, fractions.at(-1), fractions]).toEqual([true, 1, [...fractions].sort()]);
  const options = { signal: controller.signal, onProgress: ({ fraction }) => fraction > 0.2 && controller.abort() };
  await expect(
    exportWith(engine, project, { format: 'static-map', path: join(folder, 'map.laz') }, options),
  ).rejects.toThrow('aborted');
  expect(readdirSync(folder)).toEqual([]);
});

// Last, since it takes the recording away.
test('without recording and cache, MCAP goes out without grids, and a training set is refused', async () => {
  const copy = copyOfProject();
  rmSync(recording, { recursive: true });
  expect((await exported({ format: 'mcap' }, 'out.mcap', copy)).warnings).toEqual([
    expect.stringMatching(/^The grids are left out. The recording is no longer/),
  ]);
  await expect(exported({ format: 'openpcdet' }, 'out', copy)).rejects.toThrow('The recording is no longer');
});
