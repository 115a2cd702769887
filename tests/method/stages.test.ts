import { beforeAll, describe, expect, test } from 'vitest';
import { poseFromEuler } from '../../src-shared/geometry/pose';
import { P } from '../../src-shared/grid/background';
import { D, I } from '../../src-shared/grid/mass';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import { Random } from '../../src-shared/random';
import { median, sum } from '../../src-shared/statistics';
import { alignAgents, matchPairing } from '../../src-worker/method/alignment/alignment';
import { keyScansOf, pairingsOf } from '../../src-worker/method/alignment/key-scans';
import { structureOf } from '../../src-worker/method/alignment/structure';
import { segmentFrame } from '../../src-worker/method/detection/clusters';
import { ownTracks } from '../../src-worker/method/detection/own-tracks';
import { clusterBoxes, untrackedObjects } from '../../src-worker/method/detection/untracked';
import { EvidentialFilter } from '../../src-worker/method/dynamics/evidential-filter';
import { smoothGrids } from '../../src-worker/method/dynamics/smoothing';
import { sweep } from '../../src-worker/method/dynamics/sweep';
import { flowBetween } from '../../src-worker/method/flow/scene-flow';
import { geometryOf } from '../../src-worker/method/frames';
import { FusedFrame } from '../../src-worker/method/fusion/fused-frame';
import { blockCounter } from '../../src-worker/method/map/block-counter';
import { windowOfBlock } from '../../src-worker/method/map/blocks';
import { digestOf } from '../../src-worker/method/map/digest';
import { BackgroundMap } from '../../src-worker/method/map/map';
import { toPolarScan } from '../../src-worker/method/observation/polar-scan';
import { PlacedScan } from '../../src-worker/method/observation/scans';
import { trackSensor } from '../../src-worker/method/odometry/odometry';
import { expectedReturns, measureSensor, viewOf } from '../../src-worker/method/sensor-model';
import { spansLasting } from '../../src-worker/method/units';
import { agentAt, block, cloudOf, LIDAR } from '../support/plain-scene';

/* Each stage, called with plain values: no file, thread or cache. */

const SETTINGS = { ...DEFAULT_SETTINGS, range: 40 };
const WALLS = [block(0, 15, 40, 1, 6), block(25, 0, 1, 24, 6), block(-12, -9, 8, 6, 6), block(6, -11, 5, 5, 6)];
const SPEED = 8;
const carAt = (time) => block(6 + SPEED * time, 6, 4.4, 1.8, 1.5);
const polarOf = (cloud) => toPolarScan(cloud, agentAt([0]), 0, SETTINGS);
const cellOf = (metres) => Math.floor(metres / SETTINGS.cellSize);

test('a scan is parted into ground, returns and free space', () => {
  const scan = new PlacedScan(polarOf(cloudOf([carAt(0)])), 0, { x: 0, y: 0, yaw: 0 }, LIDAR.height, 0);
  const { bandCount, height, movable } = scan.polar.returns;
  expect(scan.polar.sensorHeight).toBeCloseTo(LIDAR.height, 1);
  expect(scan.groundAt({ x: 12, y: -7 })).toBeCloseTo(0, 1);
  expect(scan.groundAt({ x: 50, y: 0 })).toBeNaN();
  expect(bandCount).toBeGreaterThan(100);
  for (let i = 0; i < bandCount; i++) {
    expect([Math.abs(scan.xOf(i) - 6) < 2.3, Math.abs(scan.yOf(i) - 6) < 1, movable[i]]).toEqual([true, true, 1]);
    expect(height[i] * HEIGHT_STEP).toBeCloseTo(scan.zOf(i), 0);
  }
  const frame = new FusedFrame(0, [scan], new BackgroundMap(), SETTINGS);
  expect(frame.freeAt(4, 4)).toBeGreaterThan(0.3);
  expect(frame.freeAt(6, 6)).toBe(0);
});

test.each([
  [1, [204, 51]],
  [255, [204, 51]],
  [4000, [255, 64]],
])('intensity that the sensor gives up to %i stays with its returns, as bytes', (full, expected) => {
  const cloud = cloudOf(WALLS);
  const { intensity } = polarOf({ ...cloud, intensity: cloud.intensity.map((value) => value * full) }).returns;
  expect([intensity[0], median(Array.from(intensity.subarray(-100)))]).toEqual(expected);
  expect(polarOf({ ...cloud, intensity: undefined }).returns.intensity).toBeUndefined();
});

describe('the sensor model', () => {
  const random = new Random(1);
  const sensor = measureSensor([cloudOf(WALLS, { noise: () => 0.02 * random.normal() })], {
    rate: 10,
    height: LIDAR.height,
  });

  test('finds the beams, the step between returns and the noise', () => {
    expect(sensor.beams).toHaveLength(LIDAR.beams.length);
    sensor.beams.forEach((elevation, k) => expect(elevation).toBeCloseTo(LIDAR.beams[k], 2));
    expect(sensor.azimuthStep).toBeCloseTo(LIDAR.step, 5);
    expect(sensor.noise).toBeCloseTo(0.02, 2);
  });

  test.each([8, 15, 30])('expects the returns that a board at %i m gets', (range) => {
    const { count, intensity } = cloudOf([block(range, 0, 0.01, 3, 2.5)]);
    const returns = intensity.subarray(0, count).filter((value) => value > 0.5).length;
    expect(expectedReturns(sensor, { range, width: 3, bottom: 0, top: 2.5 }) / returns).toBeCloseTo(1, 0.5);
  });

  test('expects none above a tilted sensor’s beams, behind a cropped one, or out of reach', () => {
    const board = { range: 15, width: 3, bottom: 0, top: 2.5 };
    const tilted = poseFromEuler([0, 0, 0], 0, 0.3, 0);
    expect(viewOf(tilted, 0).elevation).toBeCloseTo(0.3, 5);
    expect(expectedReturns(sensor, board, viewOf(tilted, 0))).toBe(0);
    const cloud = cloudOf(WALLS);
    const ahead = cloud.xyz.filter((_, k) => cloud.xyz[k - (k % 3)] > 0);
    const cropped = measureSensor([{ count: ahead.length / 3, xyz: ahead }], sensor);
    const [front, back] = [0, 3].map((azimuth) => expectedReturns(cropped, board, { azimuth, elevation: 0 }));
    expect(front / expectedReturns(sensor, board)).toBeCloseTo(1, 1);
    expect([back, expectedReturns(sensor, { ...board, range: 60 })]).toEqual([0, 0]);
  });
});

test('odometry finds how far the sensor moved', async () => {
  const clouds = [0, 0.5, 1, 1.5].map((x) => cloudOf(WALLS, { x }));
  const motions = await trackSensor(
    agentAt([0, 0, 0, 0]),
    { first: 0, last: 3 },
    'registration',
    async (k) => clouds[k],
  );
  expect(sum(motions.map(({ motion }) => motion.x))).toBeCloseTo(1.5, 1);
});

test('alignment moves an agent whose supplied pose is off', () => {
  const agents = [agentAt([0]), agentAt([3.8])];
  const [fixed, moved] = [0, 3].map((x) => structureOf(polarOf(cloudOf(WALLS, { x })).returns));
  const keys = keyScansOf(agents, [[false], [false]]);
  const [[first], [second]] = alignAgents(agents, keys, matchPairing(pairingsOf(keys)[0], fixed, [moved]));
  expect(first).toEqual({ x: 0, y: 0, yaw: 0 });
  expect(Math.hypot(second.x - 3, second.y)).toBeLessThan(0.05);
});

test('a recording vehicle’s own track follows its poses', () => {
  const agent = { ...agentAt([0, 1, 2]), body: { length: 4.5, width: 1.8, height: 1.5, x: -1, y: 0, yaw: 0 } };
  const [{ boxes, ...track }] = ownTracks(geometryOf([agent]), [LIDAR.height]);
  expect(track).toMatchObject({ class: 'car', motion: 'dynamic', agent: 'agent' });
  expect(boxes[1]).toMatchObject({ x: 0, z: expect.closeTo(0.75), vx: expect.closeTo(10) });
});

test.each([2, 10, 20])('a span lasts as long at %i Hz', (rate) => {
  const frames = Array.from({ length: 60 * rate }, (_, k) => ({ time: k / rate }));
  expect(spansLasting(frames, 15).map(({ first }) => frames[first].time)).toEqual([0, 15, 30, 45]);
});

describe('a car that passes a standing sensor', () => {
  let map, frames;
  beforeAll(() => {
    const scans = Array.from({ length: 15 }, (_, k) => k / 10).map(
      (time) =>
        new PlacedScan(polarOf(cloudOf([...WALLS, carAt(time)])), 0, { x: 0, y: 0, yaw: 0 }, LIDAR.height, time),
    );
    const index = { column: 0, row: 0 };
    const counter = blockCounter(windowOfBlock(index), SETTINGS, 1.4);
    for (const scan of scans) counter.observe([scan], scan.time);
    map = new BackgroundMap(0, [{ ...index, digest: digestOf(counter.finish(), SETTINGS) }]);
    frames = scans.map((scan) => new FusedFrame(scan.time, [scan], map, SETTINGS));
  });

  async function gridAt(wanted, pass) {
    const source = { frames, fusedAt: async (frame) => frames[frame] };
    const filter = new EvidentialFilter(SETTINGS, new Random(1));
    for await (const { frame, grid } of sweep(source, { first: 0, last: 14 }, filter, pass))
      if (frame === wanted) return grid;
  }

  test('the map makes its lane passable, and the wall immovable', () => {
    expect(map.stateAt(cellOf(10), cellOf(5.1))).toBe(P);
    expect(map.stateAt(cellOf(1.1), cellOf(14.5))).toBe(I);
  });

  test('fusion makes the car dynamic, and nothing else', () => {
    const { set, cells } = frames[7];
    const rows = cells.row.filter((_, cell) => set[cell] === D);
    expect(rows.length).toBeGreaterThan(15);
    expect(rows.filter((row) => Math.abs(row - cellOf(6)) > 5)).toHaveLength(0);
  });

  test('flow finds its speed', () => {
    const { row, column, vx } = flowBetween(frames[7], frames[8], SETTINGS.maxSpeed);
    const own = vx.filter((_, k) => column[k] > 0 && Math.abs(row[k] - cellOf(6)) <= 5);
    expect(median(Array.from(own)) / SPEED).toBeCloseTo(1, 0.3);
  });

  test('smoothing and clustering give one box that moves its way, unless it is known already', async () => {
    const grid = smoothGrids(await gridAt(7, 'forward'), await gridAt(7, 'backward'));
    const boxes = clusterBoxes(segmentFrame(frames[7], grid).clusters, SETTINGS.cellSize);
    expect(boxes).toHaveLength(1);
    expect(Math.hypot(boxes[0].x - 11.6, boxes[0].y - 6)).toBeLessThan(0.5);
    // The cells along a car's side hardly show its speed, so their mean gives only its rough direction.
    expect(boxes[0].vx).toBeGreaterThan(Math.max(1, Math.abs(boxes[0].vy)));
    expect(untrackedObjects(boxes, [])).toMatchObject([{ class: 'car', motion: 'dynamic' }]);
    expect(untrackedObjects(boxes, boxes)).toEqual([]);
  });
});
