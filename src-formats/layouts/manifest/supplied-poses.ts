import { InputError } from '../../../src-shared/errors';
import { IDENTITY, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import { METRES, type AgentEntry, type Placement } from '../../../src-shared/model/manifest';
import type { Scan } from '../../../src-shared/model/recording';
import { counted } from '../../../src-shared/wording';
import { readViewpoint } from '../../clouds/pcd';
import { spread } from '../../evidence/samples';
import { extensionOf } from '../../files';
import { readPoseFile, type PoseFile } from '../../poses/file';
import { isUnset } from '../../poses/sound-times';
import { poseTimesInSeconds } from '../../poses/times';
import {
  apart,
  placeScans,
  scaled,
  scanOf,
  spanOf,
  trajectoryOf,
  turnBetween,
  type TimedSource,
} from '../../poses/trajectory';
import { pathFrom, type ManifestContext } from './context';

export interface SuppliedPoses extends PoseFile {
  path: string;
  /** They are the clouds' own VIEWPOINTs. */
  inClouds?: boolean;
}

export function poseOf(placement: Placement, key: string, { file, warnings }: ManifestContext): Pose {
  const { x, y, z, roll, pitch, yaw } = placement;
  if ([roll, pitch, yaw].some((angle) => Math.abs(angle) > 2 * Math.PI + 0.01))
    warnings.push(`${file}: the angles of ${key} look like degrees, but are read as radians`);
  return poseFromEuler([x, y, z], roll, pitch, yaw);
}

export async function suppliedPoses(entry: AgentEntry, context: ManifestContext): Promise<SuppliedPoses | undefined> {
  const { file, frame, warnings } = context;
  if (entry.poses && entry.pose)
    throw new InputError(`${file}: agent ${entry.id} has both "poses" and "pose"; keep one`);
  if (entry.poses) {
    const path = await pathFrom(file, entry.poses);
    return { path, ...(await readPoseFile(path, { frame, warnings, angles: entry.angles })) };
  }
  if (!entry.pose) return undefined;
  const { latitude, longitude, altitude = 0 } = entry.pose;
  const pose = poseOf(entry.pose, `${entry.id}'s pose`, context);
  if (latitude === undefined && longitude === undefined) return { path: file, poses: [pose] };
  if (latitude === undefined || longitude === undefined)
    throw new InputError(`${file}: the pose of agent ${entry.id} needs both latitude and longitude`);
  return { path: file, poses: [frame.poseOf({ latitude, longitude, altitude }, pose)], geodetic: true };
}

export function inMetres(supplied: SuppliedPoses, unit: keyof typeof METRES = 'm'): SuppliedPoses {
  return unit === 'm' ? supplied : { ...supplied, poses: supplied.poses.map((pose) => scaled(pose, METRES[unit])) };
}

/** Of PCD files, unless they have the identity that every writer puts there by default. */
export async function viewpointsOf(files: string[], folder: string): Promise<SuppliedPoses | undefined> {
  if (extensionOf(files[0]) !== '.pcd') return undefined;
  const isGiven = async (path: string): Promise<boolean> => {
    const pose = await readViewpoint(path);
    return pose !== undefined && apart(pose, IDENTITY) + turnBetween(pose, IDENTITY) > 1e-6;
  };
  if (!(await Promise.all(spread(files, 3).map(isGiven))).includes(true)) return undefined;
  const poses: Pose[] = [];
  // A file whose header cannot be read is skipped by the run, so any pose will do for it.
  for (const path of files) poses.push((await readViewpoint(path)) ?? poses.at(-1) ?? IDENTITY);
  return { path: folder, poses, inClouds: true };
}

/** Without the lines from before the clock was set. */
function timedPoses(
  { path, poses }: SuppliedPoses,
  times: number[],
  warnings: string[],
): { time: number; pose: Pose }[] {
  const unset = isUnset(times);
  const kept = poses.map((pose, i) => ({ time: times[i], pose })).filter(({ time }) => !unset(time));
  if (kept.length < poses.length)
    warnings.push(
      `${path}: left out ${counted(poses.length - kept.length, 'pose')} with a time such as ${times.find(unset)} among epoch times`,
    );
  const back = kept.findIndex(({ time }, i) => time < kept[i - 1]?.time);
  if (back > 0)
    warnings.push(
      `${path}: time goes backwards after ${kept[back - 1].time}. The poses are taken in the order of their times`,
    );
  return kept;
}

/** Scans at their own times, on poses that are interpolated, fixed, or one to a scan if they have no times. */
export function onPoses(scans: TimedSource[], supplied: SuppliedPoses, warnings: string[]): Scan[] {
  const { poses, times, path } = supplied;
  if (poses.length === 1 || (!times && poses.length === scans.length))
    return scans.map(({ time, source }, i) => scanOf(time, poses[i] ?? poses[0], source));
  if (!times)
    throw new InputError(
      `${path}: has ${counted(poses.length, 'pose')} without times for ${counted(scans.length, 'scan')}`,
    );
  const timed = timedPoses(supplied, times, warnings);
  const seconds = poseTimesInSeconds(
    timed.map(({ time }) => time),
    scans.map(({ time }) => time),
  );
  const samples = timed.map(({ pose }, i) => ({ time: seconds[i], pose }));
  return placeScans(scans, trajectoryOf(samples), `${path} (${spanOf(samples)})`, warnings);
}
