/** The demo in memory, to be written in other layouts. Its algebra is plain 4×4 matrices, apart from the product's. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { readCloud } from '../../../src-formats/clouds';
import { diagnose } from '../../../src-formats/diagnosis';
import { openRecording, readReference } from '../../../src-formats/recordings';
import { rotationMatrix, type Pose } from '../../../src-shared/geometry/pose';
import type { Box } from '../../../src-shared/model/labels';
import type { Recording } from '../../../src-shared/model/recording';
import { junction, writeScenario } from '../../../src-worker/simulator';

export type Matrix = number[][];

export const times = (...all: Matrix[]): Matrix =>
  all.reduce((a, b) =>
    a.map((row) => [0, 1, 2, 3].map((j) => row.reduce((sum, value, k) => sum + value * b[k][j], 0))),
  );
export const apply = (m: Matrix, [x, y, z]: number[]) =>
  m.slice(0, 3).map((row) => row[0] * x + row[1] * y + row[2] * z + row[3]);
export const rigid = (r: number[], t = [0, 0, 0]): Matrix => [
  ...t.map((value, i) => [...r.slice(3 * i, 3 * i + 3), value]),
  [0, 0, 0, 1],
];
/** The points, interleaved, in another frame. */
export const movedBy = (m: Matrix, xyz: ArrayLike<number>) =>
  Array.from({ length: xyz.length / 3 }, (_, i) => apply(m, [xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]])).flat();
export const shift = (...t: number[]) => rigid([1, 0, 0, 0, 1, 0, 0, 0, 1], t);
export const aboutX = (a: number) => rigid([1, 0, 0, 0, Math.cos(a), -Math.sin(a), 0, Math.sin(a), Math.cos(a)]);
export const aboutY = (a: number) => rigid([Math.cos(a), 0, Math.sin(a), 0, 1, 0, -Math.sin(a), 0, Math.cos(a)]);
export const aboutZ = (a: number) => rigid([Math.cos(a), -Math.sin(a), 0, Math.sin(a), Math.cos(a), 0, 0, 0, 1]);
export const matrixOf = (pose: Pose) => rigid(rotationMatrix(pose), [pose.x, pose.y, pose.z]);
export const placeOf = (m: Matrix) => apply(m, [0, 0, 0]);
export const yawOf = (m: Matrix) => Math.atan2(m[1][0], m[0][0]);
export const toDegrees = (angle: number) => (angle * 180) / Math.PI;

export function inverse(m: Matrix): Matrix {
  const turned = rigid([0, 1, 2].flatMap((j) => [0, 1, 2].map((i) => m[i][j])));
  return times(turned, shift(...placeOf(m).map((value) => -value)));
}

/** Roll, pitch and yaw of R = Rz Ry Rx. */
export const eulerOf = (m: Matrix) => [Math.atan2(m[2][1], m[2][2]), -Math.asin(m[2][0]), yawOf(m)];

/** x, y, z, w. */
export function quaternionOf(m: Matrix) {
  const [[sr, cr], [sp, cp], [sy, cy]] = eulerOf(m).map((angle) => [Math.sin(angle / 2), Math.cos(angle / 2)]);
  return [
    sr * cp * cy - cr * sp * sy,
    cr * sp * cy + sr * cp * sy,
    cr * cp * sy - sr * sp * cy,
    cr * cp * cy + sr * sp * sy,
  ];
}

export interface DemoScan {
  time: number;
  pose: Matrix;
  /** x, y, z interleaved. */
  xyz: Float32Array;
}

export interface DemoBox extends Box {
  track: number;
  class: string;
  /** Box to world. */
  pose: Matrix;
}

export interface Demo {
  folder: string;
  roadside: DemoScan[];
  cars: DemoScan[][];
  /** By scan, without the recording vehicles. */
  frames: DemoBox[][];
}

export const EPOCH = 1_700_000_000;

/** Every agent scans at the same times, as most data sets assume. */
export async function makeDemo(folder: string, duration = 1.2): Promise<Demo> {
  const scenario = junction({ duration, sparse: true });
  await writeScenario(folder, {
    ...scenario,
    epoch: EPOCH,
    agents: scenario.agents.slice(0, 3).map((agent) => ({ ...agent, phase: 0 })),
  });
  const { agents } = await openRecording(folder);
  const [roadside, ...cars] = await Promise.all(
    agents.map(({ scans }) =>
      Promise.all(
        scans.map(async ({ time, pose, source }) => ({
          time,
          pose: matrixOf(pose),
          xyz: (await readCloud(source)).xyz,
        })),
      ),
    ),
  );
  const boxes = ((await readReference(folder))?.tracks ?? [])
    .filter(({ id }) => !agents.some((agent) => agent.id === id))
    .flatMap(({ class: name, boxes }, track) =>
      boxes.map((box) => ({ ...box, track, class: name, pose: times(shift(box.x, box.y, box.z), aboutZ(box.yaw)) })),
    );
  const frames = roadside.map(({ time }) => boxes.filter((box) => !box.ignore && Math.abs(box.time - time) < 1e-3));
  return { folder, roadside, cars, frames };
}

/** Writes a file and its folders; anything but text and bytes as JSON. */
export function put(folder: string, name: string, contents: unknown): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(
    path,
    typeof contents === 'string' || contents instanceof Uint8Array ? contents : JSON.stringify(contents),
  );
  return path;
}

export const textOf = (...parts: string[]) => readFileSync(join(...parts), 'utf8');
export const padded = (number: number, width = 6) => String(number).padStart(width, '0');
export const lines = (rows: unknown[][], separator = ' ') => rows.map((row) => `${row.join(separator)}\n`).join('');
export const capitalised = (name: string) => name[0].toUpperCase() + name.slice(1);

export function binOf(xyz: ArrayLike<number>, floats = 4): Buffer {
  const values = Float32Array.from({ length: (xyz.length / 3) * floats }, (_, i) => {
    const [point, field] = [Math.floor(i / floats), i % floats];
    return field < 3 ? xyz[3 * point + field] : field === 3 ? 0.5 : point % 32;
  });
  return Buffer.from(values.buffer);
}

export function pcdOf(xyz: ArrayLike<number>): Buffer {
  const count = xyz.length / 3;
  const header = `VERSION 0.7\nFIELDS x y z intensity\nSIZE 4 4 4 4\nTYPE F F F F\nCOUNT 1 1 1 1\nWIDTH ${count}\nHEIGHT 1\nPOINTS ${count}\nDATA binary\n`;
  return Buffer.concat([Buffer.from(header), binOf(xyz)]);
}

export function pointsIn(
  { pose, length, width, height }: Pick<DemoBox, 'pose' | 'length' | 'width' | 'height'>,
  scan: DemoScan,
) {
  const toBox = times(inverse(pose), scan.pose);
  let count = 0;
  for (let i = 0; i < scan.xyz.length; i += 3) {
    const [x, y, z] = apply(toBox, [scan.xyz[i], scan.xyz[i + 1], scan.xyz[i + 2]]).map(Math.abs);
    if (x <= length / 2 && y <= width / 2 && z <= height / 2) count++;
  }
  return count;
}

const gap = (a: number[], b: number[]) => Math.hypot(...a.map((value, i) => value - b[i]));

/**
 * The recording's agents are these, with their times, poses and points. A layout may have a world and a clock of its
 * own, so both are tied to the demo's at the first scan. Returns the way from its world to the demo's.
 */
export async function expectAgents({ agents }: Recording, expected: DemoScan[][], tolerance = 0.005): Promise<Matrix> {
  expect(agents.map(({ scans }) => scans.length)).toEqual(expected.map((scans) => scans.length));
  const toDemo = times(expected[0][0].pose, inverse(matrixOf(agents[0].scans[0].pose)));
  for (const [a, { scans }] of agents.entries()) {
    for (const [i, { time, pose }] of scans.entries()) {
      expect(time - agents[0].scans[0].time).toBeCloseTo(expected[a][i].time - expected[0][0].time, 4);
      for (const probe of [
        [0, 0, 0],
        [10, 0, 0],
        [0, 10, 0],
      ])
        expect(gap(apply(times(toDemo, matrixOf(pose)), probe), apply(expected[a][i].pose, probe))).toBeLessThan(
          tolerance,
        );
    }
    const { xyz } = await readCloud(scans[scans.length - 1].source);
    expect(Buffer.from(xyz.buffer).equals(Buffer.from(expected[a][scans.length - 1].xyz.buffer))).toBe(true);
  }
  return toDemo;
}

/** Opens the path, and finds the demo's scans and boxes in it with nothing to warn of. */
export async function expectDemo(path: string, agents: DemoScan[][], frames: DemoBox[][]) {
  const recording = await openRecording(path);
  const toDemo = await expectAgents(recording, agents);
  const reference = await readReference(path);
  const tracks = reference?.tracks.filter(({ agent }) => !agent) ?? [];
  const read = tracks.flatMap((track) => track.boxes.map((box) => ({ ...box, track })));
  expect(frames.flat().length).toBeGreaterThan(20);
  expect(read).toHaveLength(frames.flat().length);
  const identities = new Set<string>();
  for (const box of frames.flat()) {
    const time = box.time - agents[0][0].time + recording.agents[0].scans[0].time;
    const match = read.find(
      (other) =>
        Math.abs(other.time - time) < 1e-3 && gap(apply(toDemo, [other.x, other.y, other.z]), placeOf(box.pose)) < 0.05,
    );
    if (!match) throw new Error(`No box was read for track ${box.track} at ${box.time}`);
    expect(gap([match.length, match.width, match.height], [box.length, box.width, box.height])).toBeLessThan(0.01);
    expect(Math.cos(yawOf(times(toDemo, aboutZ(match.yaw))) - box.yaw)).toBeGreaterThan(0.9999);
    expect(match.track.class).toBe(box.class);
    identities.add(`${box.track} ${match.track.id}`);
  }
  expect(identities.size).toBe(tracks.length);
  expect(await diagnose({ ...recording, warnings: [] }, reference)).toEqual([]);
  return { recording, reference, toDemo };
}
