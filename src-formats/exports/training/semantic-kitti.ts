import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inverse, LOOKING_AHEAD, matrixOf, multiply } from '../../../src-shared/camera/matrix';
import { compose, invert } from '../../../src-shared/geometry/pose';
import type { Track } from '../../../src-shared/model/labels';
import { SURFACE, type LabelledSweep } from '../../../src-shared/model/sweep';
import { listed } from '../../../src-shared/wording';
import { classOf } from '../../labels/classes';
import { calibrationText, matrixText, STAND_IN } from '../../labels/kitti-view';
import { toWorld } from '../../labels/placement';
import { counterName } from '../../labels/scan-names';
import type { LabelFrame } from '../../labels/writing';
import { sweepsOf } from '../counting';
import type { ExportJob } from '../job';
import { interleaved, readable } from './samples';

/** The data set's numbers for a class, standing and moving: by our names, and by those of its own that we lack. */
const NUMBERS = new Map<string, number[]>([
  ['car', [10, 252]],
  ['van', [10, 252]],
  ['truck', [18, 258]],
  ['bus', [13, 257]],
  ['motorcycle', [15, 255]],
  ['cyclist', [31, 253]],
  ['pedestrian', [30, 254]],
  ['other', [99, 259]],
  ['bicycle', [11, 253]],
  ['bicyclist', [31, 253]],
  ['motorcyclist', [32, 255]],
  ['on-rails', [16, 256]],
  ['other-vehicle', [20, 259]],
]);
const FIRST_MOVING = 252;

/** Its benchmark of moving objects passes over 0 and 1, so the surroundings need another number to count as static. */
const [UNLABELED, OUTLIER, OTHER_GROUND, OTHER_OBJECT] = [0, 1, 49, 99];
const OF_SURFACE: Record<number, number> = {
  [SURFACE.unknown]: UNLABELED,
  [SURFACE.own]: OUTLIER,
  [SURFACE.ground]: OTHER_GROUND,
  [SURFACE.structure]: OTHER_OBJECT,
};

/** Metres beyond its box that an object's returns scatter. */
const MARGIN = 0.15;

const numbersOf = (name: string): number[] | undefined => NUMBERS.get(name) ?? NUMBERS.get(classOf(name));

/** The instance in the high half, and the class in the low. As in the data set, what ever moves is always moving. */
function labelOf({ id, class: name, motion }: Track): number {
  return Number(id) * 2 ** 16 + (numbersOf(name) ?? numbersOf('other') ?? [])[motion === 'dynamic' ? 1 : 0];
}

function contentsOf(
  sweep: LabelledSweep,
  { objects }: LabelFrame,
  withoutMoving?: boolean,
): [Float32Array, Uint32Array] {
  const ofBox = objects.map(({ track }) => labelOf(track));
  const labels = new Uint32Array(sweep.box.length).map((_, i) =>
    sweep.box[i] < 0 ? OF_SURFACE[sweep.surface[i]] : ofBox[sweep.box[i]],
  );
  const points = interleaved(sweep);
  if (!withoutMoving) return [points, labels];
  const stays = (label: number): boolean => (label & 0xffff) < FIRST_MOVING && label !== OUTLIER;
  return [points.filter((_, at) => stays(labels[at >> 2])), labels.filter(stays)];
}

async function writeSequence(folder: string, job: ExportJob): Promise<void> {
  const { source, sensor = source.agents[0] } = job;
  const unknown = [...new Set(job.tracks.map((track) => track.class))].filter((name) => !numbersOf(name));
  if (unknown.length > 0) job.warn(`SemanticKITTI has no number for ${listed(unknown)}, which go out as "other".`);
  for (const name of ['velodyne', 'labels']) await mkdir(join(folder, name), { recursive: true });

  const ask = (frame: LabelFrame): Promise<LabelledSweep | null> => {
    const boxes = frame.objects.map(({ box }) => toWorld(box, sensor));
    return source.ask('labelledSweep', { ...sweepsOf(frame, job, source)[0], boxes, margin: MARGIN });
  };
  const scans = [];
  for await (const [frame, sweep] of readable(job, ask)) {
    const [points, labels] = contentsOf(sweep, frame, job.choices.withoutMoving);
    await writeFile(join(folder, 'velodyne', `${counterName(scans.length)}.bin`), points);
    await writeFile(join(folder, 'labels', `${counterName(scans.length)}.label`), labels);
    scans.push(sensor.scans[frame.place]);
  }

  // The poses are those of a camera, from its first; `Tr` leads there from the LiDAR.
  const [first] = scans;
  const poses = scans.map(({ pose }) =>
    multiply(LOOKING_AHEAD, multiply(matrixOf(compose(invert(first.pose), pose)), inverse(LOOKING_AHEAD))),
  );
  const cameras = calibrationText({ lens: STAND_IN, toCamera: LOOKING_AHEAD }, LOOKING_AHEAD, []);
  await writeFile(join(folder, 'calib.txt'), `${cameras}Tr: ${matrixText(LOOKING_AHEAD)}\n`);
  await writeFile(join(folder, 'poses.txt'), poses.map((pose) => `${matrixText(pose)}\n`).join(''));
  await writeFile(join(folder, 'times.txt'), scans.map(({ time }) => `${(time - first.time).toFixed(6)}\n`).join(''));
}

/** A sequence for each project. */
export async function writeSemanticKitti(folder: string, jobs: ExportJob[]): Promise<void> {
  for (const [i, job] of jobs.entries())
    await writeSequence(join(folder, 'sequences', String(i).padStart(2, '0')), job);
}
