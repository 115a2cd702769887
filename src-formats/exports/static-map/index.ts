import { mkdtemp } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import { movedPoints } from '../../../src-shared/geometry/points';
import {
  compose,
  invert,
  poseFromEuler,
  rotationMatrix,
  transformPoint,
  type Pose,
} from '../../../src-shared/geometry/pose';
import { SURFACE, type LabelledSweep, type SweepIndex } from '../../../src-shared/model/sweep';
import { nearestInTime } from '../../../src-shared/timeline';
import { writeCloud } from '../../clouds/writing';
import type { PointBatch } from '../../clouds/writing/encoding';
import { extensionOf } from '../../files';
import type { LabelFrame } from '../../labels/writing';
import { sweepsOf } from '../counting';
import { answered, type ExportJob } from '../job';
import { FIELDS, VoxelThinner } from './voxels';

/** Metres about a box. It is generous, since other scans fill in what one loses, while a stray point stays for good. */
const MARGIN = 0.5;
/** Metres from the origin beyond which float32 is coarser than a millimetre. */
const FAR = 8000;
/** The share of the time that gathering the points takes. */
const GATHERING = 0.85;

function gridPoseAt({ source: { index } }: ExportJob, time: number): Pose {
  const { x, y, yaw } = index.frames[nearestInTime(index.frames, time)].gridPose;
  return poseFromEuler([x, y, 0], 0, 0, yaw);
}

/** The scan's pose in the grid's plane, where scans agree with each other even if the world's poses drift. */
function placeOf({ agent, scan }: SweepIndex, job: ExportJob): Pose {
  const { time, pose } = job.source.agents[agent].scans[scan];
  return compose(invert(gridPoseAt(job, time)), pose);
}

function gather(
  thinner: VoxelThinner,
  sweep: LabelledSweep,
  place: Pose,
  { objects }: LabelFrame,
  job: ExportJob,
): void {
  const { withoutParked, range = Infinity } = job.choices;
  const stays = objects.map(({ track }) => track.motion === 'static' && !withoutParked);
  const xyz = movedPoints(sweep.xyz, { ...place, x: 0, y: 0, z: 0 });
  for (let i = 0; i < sweep.box.length; i++) {
    const [x, y, box, surface] = [xyz[3 * i], xyz[3 * i + 1], sweep.box[i], sweep.surface[i]];
    const isGround = surface === SURFACE.ground && box < 0;
    if (!(box < 0 ? isGround || surface === SURFACE.structure : stays[box]) || x * x + y * y > range * range) continue;
    thinner.add(place.x + x, place.y + y, place.z + xyz[3 * i + 2], sweep.intensity[i], Number(isGround));
  }
}

/** From the grid's plane to the world as it is in the first frame, or to an agent's sensor at its first scan. */
function toMap(job: ExportJob): Pose {
  const { agents, index } = job.source;
  if (typeof job.choices.frame !== 'string') return gridPoseAt(job, index.frames[0].time);
  const agent = agents.findIndex(({ id }) => id === job.choices.frame);
  if (agent < 0) throw new InputError(`The run did not use ${job.choices.frame}: run the project with that agent.`);
  return invert(placeOf({ agent, scan: 0 }, job));
}

async function* batchesOf(thinner: VoxelThinner, pose: Pose, job: ExportJob): AsyncGenerator<PointBatch> {
  const [r, shift] = [rotationMatrix(pose), [pose.x, pose.y, pose.z]];
  for await (const [v, done] of thinner.thinned()) {
    job.progress(GATHERING + (1 - GATHERING) * done);
    const count = v.length / FIELDS;
    const batch = {
      xyz: new Float64Array(3 * count),
      intensity: new Float32Array(count),
      ground: new Uint8Array(count),
    };
    for (let i = 0, at = 0; i < count; i++, at += FIELDS) {
      for (let k = 0; k < 3; k++)
        batch.xyz[3 * i + k] = shift[k] + r[3 * k] * v[at] + r[3 * k + 1] * v[at + 1] + r[3 * k + 2] * v[at + 2];
      [batch.intensity[i], batch.ground[i]] = [v[at + 3], v[at + 4]];
    }
    yield batch;
  }
}

/** Returns the number of points. The file's folder must be a temporary one, as the tiles are left in it. */
export async function writeStaticMap(path: string, job: ExportJob): Promise<number> {
  const { source } = job;
  const pose = toMap(job);
  const thinner = new VoxelThinner(job.choices.voxel, await mkdtemp(join(dirname(path), 'tiles-')));
  const scans = job.frames.flatMap((frame) => sweepsOf(frame, job, source).map((index) => ({ frame, index })));
  const ask = ({ frame, index }: (typeof scans)[number]): Promise<LabelledSweep | null> =>
    source.ask('labelledSweep', {
      ...index,
      boxes: frame.objects.map(({ box }) => box),
      margin: MARGIN,
      transients: true,
    });
  const reporter = { progress: (fraction: number) => job.progress(GATHERING * fraction) };
  for await (const [{ frame, index }, sweep] of answered(scans, ask, reporter)) {
    if (sweep) gather(thinner, sweep, placeOf(index, job), frame, job);
    await thinner.makeRoom();
  }

  const places = scans.map(({ index }) => placeOf(index, job)).map(({ x, y, z }) => transformPoint(pose, [x, y, z]));
  const far = places.some((place) => Math.hypot(...place) > FAR);
  if (far && extensionOf(path) === '.pcd')
    job.warn(
      "Far from the origin, coordinates need 8 bytes, which PCL's point types lack. For those, export in an agent's frame.",
    );
  return writeCloud(path, { origin: places[0] ?? [0, 0, 0], far }, batchesOf(thinner, pose, job));
}
