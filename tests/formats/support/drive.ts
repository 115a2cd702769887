/** One car's short drive as a recording.json, to be varied. */
import { join } from 'node:path';
import { expect } from 'vitest';
import { openRecording } from '../../../src-formats/recordings';
import { folderMaker } from '../../support/labels';
import {
  aboutX,
  aboutY,
  aboutZ,
  apply,
  binOf,
  EPOCH,
  eulerOf,
  lines,
  matrixOf,
  padded,
  placeOf,
  put,
  quaternionOf,
  shift,
  times,
} from './demo';

export const newFolder = folderMaker();
const SCAN = binOf([1, 2, 3]);
export const STEPS = [...Array(12).keys()];
export const timeAt = (step: number) => EPOCH + step / 10;
export const poseAt = (step: number) =>
  times(shift(500_000 + step * 1.25, 5_400_000 - step / 4, 0.5), aboutZ(0.5 + step / 100), aboutY(0.02), aboutX(-0.01));
export const tum = (step: number) => [timeAt(step), ...placeOf(poseAt(step)), ...quaternionOf(poseAt(step))];
export const TUM = lines(STEPS.map(tum));
export const table = (header: string, row: (step: number) => unknown[]) => `${header}\n${lines(STEPS.map(row), ',')}`;
export const CSV = table('time,x,y,z,roll,pitch,yaw', (step) => [
  timeAt(step),
  ...placeOf(poseAt(step)),
  ...eulerOf(poseAt(step)),
]);

interface Setup {
  poses?: string | Buffer;
  names?: string[];
  times?: string;
  entry?: object;
  manifest?: object;
}

export function write({ poses = TUM, names = STEPS.map((step) => padded(step)), times, entry, manifest }: Setup = {}) {
  const folder = join(newFolder(), 'Straße à l’été #2');
  for (const name of names) put(folder, `car/scans/${name}.bin`, SCAN);
  put(folder, 'car/poses.txt', poses);
  if (times) put(folder, 'car/times.txt', times);
  put(folder, 'recording.json', {
    version: 1,
    agents: [{ id: 'car', kind: 'vehicle', scans: 'car/scans', poses: 'car/poses.txt', ...entry }],
    ...manifest,
  });
  return folder;
}

export const open = (setup: Setup) => openRecording(write(setup));

export async function expectDrive(setup: Setup, { steps = STEPS, start = EPOCH, warnings = [] as string[] } = {}) {
  const recording = await open(setup);
  const { scans } = recording.agents[0];
  expect(scans.map(({ time }) => time)).toEqual(steps.map((step) => expect.closeTo(start + step / 10, 5)));
  expect(scans.map(({ pose }) => apply(matrixOf(pose), [5, 5, 5]))).toEqual(
    steps.map((step) => apply(poseAt(step), [5, 5, 5]).map((value) => expect.closeTo(value, 3))),
  );
  expect(recording.warnings).toEqual(warnings.map((warning) => expect.stringContaining(warning)));
  return scans;
}
