/* A vehicle's scans and nothing else, through the command line, to the export of every optional layer. */
import { unzipSync } from 'fflate';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readLabels } from '../../src-formats/labels';
import { openRecording } from '../../src-formats/recordings';
import { covers } from '../../src-shared/geometry/footprint';
import { toLocal, type Point2 } from '../../src-shared/geometry/planar';
import { regionAt } from '../../src-shared/metrics/region';
import type { Box } from '../../src-shared/model/labels';
import { median } from '../../src-shared/statistics';
import { writeScenario, type Scenario } from '../../src-worker/simulator';
import { cliJson, runCli } from '../support/cli';
import { folderMaker } from '../support/labels';
import { block, STREET } from '../support/street';

const newFolder = folderMaker();
const SPEED = 5;
const FRAME = 10;
const CRATE = block(12, -3, 2, 2, 1);
const SETTINGS = ['range=30', 'segmentation=components'].concat(
  ['elevation', 'observability', 'drivability', 'flow'].map((layer) => `${layer}=true`),
);
/** It starts at the origin, along x, so that the frame of its first scan is the world but for the height. */
// prettier-ignore
const EGO: Scenario['roadUsers'][number] = { id: 'ego', class: 'car', place: { path: [[0, 0], [50, 0]], speed: SPEED } };

async function runBlind(scenario: Scenario, settings: string[]) {
  const cwd = newFolder();
  await writeScenario(cwd, scenario);
  const manifest = { version: 1, agents: [{ id: 'ego', scans: 'ego/scans', rate: 10 }] };
  writeFileSync(join(cwd, 'recording.json'), JSON.stringify(manifest));
  const assignments = settings.flatMap((setting) => ['--set', setting]);
  return { cwd, ...(await runCli(['run', '.', '--project', 'p.gridtruth', ...assignments], { cwd })) };
}

let run: Awaited<ReturnType<typeof runBlind>>;
let car: Box;
const exported = (name: string) => readFileSync(join(run.cwd, 'grids', name));

/** Looks up an .npz file's layers at points of the world. */
function layersOf(name: string): (layer: string, point: Point2) => number {
  const files = unzipSync(exported(name));
  const arrayOf = (layer: string) => {
    const file = Buffer.from(files[`${layer}.npy`]);
    const start = 10 + file.readUInt16LE(8);
    const [, size, columns] = /'descr': '..(\d)'.*?(\d*),?\)/.exec(file.toString('latin1', 10, start)) ?? [];
    const Type = size === '1' ? Uint8Array : size === '4' ? Float32Array : Float64Array;
    return { columns: Number(columns), data: new Type(new Uint8Array(file.subarray(start)).buffer) };
  };
  const [[x, y], [yaw], [cellSize]] = ['origin', 'yaw', 'cell_size'].map((layer) => [...arrayOf(layer).data]);
  const arrays: Record<string, ReturnType<typeof arrayOf>> = {};
  return (layer, point) => {
    const [{ columns, data }, local] = [(arrays[layer] ??= arrayOf(layer)), toLocal({ x, y, yaw }, point)];
    return data[Math.floor(local.y / cellSize) * columns + Math.floor(local.x / cellSize)];
  };
}

/** A point for each cell of the square of 6 m about the centre. */
const around = ({ x, y }: Point2): Point2[] =>
  Array.from({ length: 900 }, (_, k) => ({ x: x - 3 + 0.2 * (k % 30), y: y - 3 + 0.2 * Math.floor(k / 30) }));

beforeAll(async () => {
  const scenery = [CRATE, block(24, 10, 4, 8, 5), block(-20, -10, 4, 8, 5), ...(STREET.scenery ?? [])];
  const roadUsers = [...STREET.roadUsers.filter(({ id }) => id !== 'ego' && id !== 'cyclist'), EGO];
  run = await runBlind({ ...STREET, duration: 2, scenery, roadUsers }, SETTINGS);
  await cliJson(['export', 'p.gridtruth', '--format', 'grids', '--out', 'grids'], run);
  const { tracks } = await readLabels(join(run.cwd, 'labels.csv'));
  car = tracks.filter(({ id }) => id === 'car')[0].boxes[FRAME];
});

test('the run says that it estimates the poses, finds them and the movers, and exports them', async () => {
  expect(run.stderr).toContain('has no poses, so they will be estimated');
  expect(run.stderr).not.toContain('Odometry has');
  const { moving } = await cliJson(['evaluate', 'p.gridtruth', '--reference', 'labels.csv'], run);
  expect(moving.f1).toBeGreaterThan(0.9);
  const [time, x, y] = (exported('odometry.txt').toString().trim().split('\n').at(-1) ?? '').split(' ').map(Number);
  expect(time).toBeCloseTo(1.9);
  expect(Math.hypot(x - SPEED * time, y)).toBeLessThan(0.02 * SPEED * time);
});

test("the map holds the ground and the crate's height", () => {
  const at = layersOf('background.npz');
  // The sensor is 0.45 m above a roof of 1.5 m.
  expect(at('ground_z', { x: 5, y: 3 })).toBeCloseTo(-1.95, 1);
  const onCrate = around(CRATE).filter((point) => at('height', point) > 0);
  expect(Math.abs(median(onCrate.map((point) => at('height', point))) - CRATE.height)).toBeLessThan(0.12);
});

test('a frame holds free space and flow', () => {
  const at = layersOf(`frames/0000${FRAME}.npz`);
  const seen = (point: Point2) => ['observability', 'drivability'].map((layer) => at(layer, point) > 191);
  // The open road, and just before the crate.
  // prettier-ignore
  expect([{ x: 14, y: 2 }, { x: 10.4, y: -3 }].map(seen)).toEqual([[true, true], [true, false]]);
  const flow = around(car).map((point) => at('flow_vx', point));
  expect(Math.abs(median(flow.filter((speed) => !Number.isNaN(speed))) - car.vx)).toBeLessThan(0.7);
});

test('the polygons hold free space, and each hull beside the box of its track', async () => {
  const { features } = JSON.parse(exported(`frames/0000${FRAME}.geojson`).toString()) as {
    features: { properties: Point2 & { kind: string; track?: string }; geometry: { coordinates: number[][][] } }[];
  };
  const ofKind = (kind: string) => features.filter(({ properties }) => properties.kind === kind);
  for (const kind of ['observable', 'drivable']) {
    const outlines = ofKind(kind).map(({ geometry }) => ({ polygon: geometry.coordinates[0] as [number, number][] }));
    const holds = regionAt(outlines, [], 0);
    expect([holds({ x: 14, y: 2 }), holds({ x: 5, y: 20 })], kind).toEqual([true, false]);
  }
  const [hull] = ofKind('hull').filter(({ properties }) => covers(car, properties, 0.2));
  const [box] = ofKind('box').filter(({ properties }) => properties.track === hull.properties.track);
  for (const { geometry } of [hull, box])
    expect(geometry.coordinates[0].filter(([x, y]) => !covers(car, { x, y }, 0.5))).toEqual([]);

  const { agents } = await openRecording(run.cwd);
  const trusted = regionAt(JSON.parse(exported('region.json').toString()), agents, 0);
  expect([trusted({ x: 8, y: 2 }), trusted({ x: 0, y: 25 })]).toEqual([true, false]);
});

test('on open ground the run warns that it cannot tell how the vehicle moved', async () => {
  const { status, stderr } = await runBlind({ ...STREET, duration: 0.5, scenery: [], roadUsers: [EGO] }, ['range=30']);
  expect(status).toBe(0);
  expect(stderr).toMatch(/too little structure to go by in 4 of 5 scans, first .*000001\.bin/);
});
