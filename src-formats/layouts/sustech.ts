import { basename } from 'node:path';
import * as z from 'zod';
import { compose, poseFromEuler, type Pose } from '../../src-shared/geometry/pose';
import type { Agent } from '../../src-shared/model/recording';
import { findPath, listFiles, stemOf } from '../files';
import { readLabels } from '../labels';
import { DEGREE } from '../poses/geodetic';
import { kindByMotion, placeScans, trajectoryOf, withoutPoses, type TimedPose } from '../poses/trajectory';
import { numeric, readJson } from '../text';
import { timesInNames } from '../time';
import { USUAL_PERIOD, type Layout } from './layout';
import { hasScans, listScans } from './scan-folder';
import { sustechCameras } from './sustech-cameras';

const egoPoseSchema = z.object({ x: numeric, y: numeric, z: numeric, roll: numeric, pitch: numeric, azimuth: numeric });

/** The tool has this built in: the LiDAR is above the navigation unit, with its y to the rear. */
const MOUNTING = poseFromEuler([0, 0, 0.4], 0, 0, Math.PI);

/** NovAtel's frame has x to the right and y ahead: R = Rz(-azimuth) Rx(pitch) Ry(roll), in degrees. */
async function readEgoPose(path: string): Promise<Pose> {
  const { x, y, z, roll, pitch, azimuth } = await readJson(path, egoPoseSchema);
  const unrolled = poseFromEuler([x, y, z], pitch * DEGREE, 0, -azimuth * DEGREE);
  return compose(compose(unrolled, poseFromEuler([0, 0, 0], 0, roll * DEGREE, 0)), MOUNTING);
}

async function openScene(scene: string, folder: string, warnings: string[]): Promise<Agent[]> {
  const files = await listScans(folder, warnings);
  const stems = files.map(stemOf);
  const named = timesInNames(stems);
  // Counters keep their meaning when a scene holds only every fifth scan.
  const counters = stems.every((stem) => /^\d+$/.test(stem)) ? stems.map(Number) : stems.map((_, i) => i);
  const times = named ?? counters.map((counter) => (counter - counters[0]) * USUAL_PERIOD);
  if (!named && files.length > 1)
    warnings.push(`${folder}: the scans' names are not times, so they are taken to count at 10 a second`);
  const samples: TimedPose[] = [];
  const poses = await findPath(scene, 'ego_pose');
  const poseFiles = new Map(poses ? (await listFiles(poses, ['.json'])).map((file) => [stemOf(file), file]) : []);
  for (const [i, stem] of stems.entries()) {
    const file = poseFiles.get(stem);
    if (file) samples.push({ time: times[i], pose: await readEgoPose(file) });
  }
  const timed = files.map((path, i) => ({ time: times[i], source: { path } }));
  if (!samples.length) return [{ id: 'lidar', ...withoutPoses(timed, scene, warnings) }];
  const scans = placeScans(timed, trajectoryOf(samples), poses ?? scene, warnings);
  return [{ id: 'lidar', kind: kindByMotion(scans), scans }];
}

export const sustechLayout: Layout = {
  name: 'SUSTechPOINTS',
  async find({ path }) {
    const folder = (await findPath(path, 'lidar')) ?? (await findPath(path, 'pcd'));
    const labels = await findPath(path, 'label');
    if (!folder || !(await hasScans(folder))) return [];
    if (!labels && !(await findPath(path, 'ego_pose')) && !(await findPath(path, 'camera'))) return [];
    return [
      {
        name: basename(path),
        agents: (warnings) => openScene(path, folder, warnings),
        cameras: (agent, warnings) => sustechCameras(path, agent, warnings),
        reference: async (recording) =>
          labels && (await listFiles(labels, ['.json'])).length ? readLabels(labels, { recording }) : undefined,
      },
    ];
  },
};
