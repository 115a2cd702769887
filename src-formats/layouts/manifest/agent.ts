import { dirname, isAbsolute, parse, resolve } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import { compose, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import type { AgentEntry, Placement } from '../../../src-shared/model/manifest';
import type { Agent, Scan } from '../../../src-shared/model/recording';
import { counted } from '../../../src-shared/wording';
import { findPath, kindOf, locate, stemOf } from '../../files';
import { readPoseFile, type PoseFile } from '../../poses/file';
import type { LocalFrame } from '../../poses/geodetic';
import { poseTimesInSeconds, readTimes } from '../../poses/times';
import {
  kindByMotion,
  placeScans,
  scanOf,
  spanOf,
  trajectoryOf,
  withoutPoses,
  type TimedSource,
} from '../../poses/trajectory';
import { epochUnit, timesInNames, toSeconds } from '../../time';
import { isBag, openBag } from '../bags/files';
import { Topics } from '../bags/topics';
import { USUAL_PERIOD } from '../layout';
import { hasScans, listScans, withClasses } from '../scan-folder';

export interface ManifestContext {
  /** Of recording.json, which need not be saved yet. */
  file: string;
  frame: LocalFrame;
  warnings: string[];
  /** When the first agent starts, for an agent that has no clock. */
  start?: number;
  /** The recording has one agent. */
  alone: boolean;
}

type SuppliedPoses = PoseFile & { path: string };

/** A path in recording.json, which may have been written on a system with other separators and no regard for case. */
export async function pathFrom(file: string, written: string): Promise<string> {
  const plain = resolve(dirname(file), written);
  if (await kindOf(plain)) return plain;
  const root = isAbsolute(written) ? parse(written).root : '';
  return locate(
    root || dirname(file),
    ...written
      .slice(root.length)
      .split(/[\\/]/)
      .filter((part) => part && part !== '.'),
  );
}

function poseOf(placement: Placement, key: string, { file, warnings }: ManifestContext): Pose {
  const { x, y, z, roll, pitch, yaw } = placement;
  if ([roll, pitch, yaw].some((angle) => Math.abs(angle) > 2 * Math.PI + 0.01))
    warnings.push(`${file}: the angles of ${key} look like degrees, but are read as radians`);
  return poseFromEuler([x, y, z], roll, pitch, yaw);
}

async function suppliedPoses(entry: AgentEntry, context: ManifestContext): Promise<SuppliedPoses | undefined> {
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

async function timesFileBeside(folder: string): Promise<string | undefined> {
  for (const place of [folder, dirname(folder)])
    for (const name of ['times.txt', 'times', 'times.csv', 'timestamps.txt']) {
      const path = await findPath(place, name);
      if (path && (await kindOf(path)) === 'file') return path;
    }
  return undefined;
}

/** The scans' own times, if anything but the poses gives them. */
async function scanTimes(files: string[], timesFile: string | undefined): Promise<number[] | undefined> {
  const path = timesFile ?? (await timesFileBeside(dirname(files[0])));
  if (!path) return timesInNames(files.map(stemOf));
  const times = await readTimes(path);
  if (times.length !== files.length)
    throw new InputError(
      `${path}: has ${counted(times.length, 'time')} for the ${counted(files.length, 'scan')} in ${dirname(files[0])}`,
    );
  return times;
}

/** Scans at their own times, on poses that are interpolated or fixed. */
function onPoses(scans: TimedSource[], supplied: SuppliedPoses, warnings: string[]): Scan[] {
  const { poses, times, path } = supplied;
  if (poses.length === 1 || (!times && poses.length === scans.length))
    return scans.map(({ time, source }, i) => scanOf(time, poses[i] ?? poses[0], source));
  if (!times)
    throw new InputError(
      `${path}: has ${counted(poses.length, 'pose')} without times for ${counted(scans.length, 'scan')}`,
    );
  const seconds = poseTimesInSeconds(
    times,
    scans.map(({ time }) => time),
  );
  const samples = poses.map((pose, i) => ({ time: seconds[i], pose }));
  return placeScans(scans, trajectoryOf(samples), `${path} (${spanOf(samples)})`, warnings);
}

/** A folder's scans with their times: from poses that are one to a scan, a times file, the names, or a rate. */
async function timedFiles(
  entry: AgentEntry,
  folder: string,
  supplied: SuppliedPoses | undefined,
  context: ManifestContext,
): Promise<TimedSource[]> {
  const { file, warnings } = context;
  const files = await listScans(folder, warnings);
  const sources = await withClasses(files, entry.classes && (await pathFrom(file, entry.classes)));
  const timed = (times: number[]): TimedSource[] => sources.map((source, i) => ({ time: times[i], source }));
  const { poses = [], times: poseTimes, path } = supplied ?? {};
  if (poseTimes && onePerScan(entry, supplied, files.length)) {
    const [times, named] = [toSeconds(poseTimes), timesInNames(files.map(stemOf))];
    if (named && epochUnit(named[0]) && named.some((time, i) => Math.abs(time - times[i]) > 0.05))
      warnings.push(`${path}: has one line per scan, so its times are used, but the scans' names give other times`);
    return timed(times);
  }
  const own = await scanTimes(files, entry.times && (await pathFrom(file, entry.times)));
  if (own) return timed(own);
  if (poses.length > 1 && poses.length !== files.length && !(entry.rate && poseTimes))
    throw new InputError(
      `${path}: has ${counted(poses.length, 'pose')} for the ${counted(files.length, 'scan')} in ${folder}, ` +
        'whose names are not times. Give one pose per scan, or a "times" file',
    );
  // The time of a fixed sensor's one pose is often a mere 0.
  const start = (poseTimes && (poses.length > 1 || poseTimes[0] !== 0) ? toSeconds(poseTimes)[0] : context.start) ?? 0;
  if (!entry.rate && files.length > 1)
    warnings.push(
      `${folder}: nothing gives the scans' times, so they are taken as 10 a second from ${start.toFixed(2)} s. ` +
        'Give "times" or "rate" if that is wrong',
    );
  return timed(files.map((_, i) => start + (entry.rate ? i / entry.rate : i * USUAL_PERIOD)));
}

function onePerScan(entry: AgentEntry, supplied: SuppliedPoses | undefined, scans: number): boolean {
  return supplied?.poses.length === scans && !entry.times;
}

type Placed = Pick<Agent, 'scans' | 'odometry'>;

const mayLackPoses = (entry: AgentEntry, { alone }: ManifestContext): boolean => alone && entry.kind !== 'roadside';

async function folderScans(
  entry: AgentEntry,
  folder: string,
  supplied: SuppliedPoses | undefined,
  context: ManifestContext,
): Promise<Placed> {
  const { file, warnings } = context;
  if (!supplied && !mayLackPoses(entry, context))
    throw new InputError(`${file}: agent ${entry.id} has no "poses", nor the one "pose" of a fixed sensor`);
  const timed = await timedFiles(entry, folder, supplied, context);
  if (!supplied) return withoutPoses(timed, folder, warnings);
  return {
    scans: onPoses(
      timed,
      onePerScan(entry, supplied, timed.length) ? { ...supplied, times: undefined } : supplied,
      warnings,
    ),
  };
}

async function bagScans(
  entry: AgentEntry,
  path: string,
  supplied: SuppliedPoses | undefined,
  context: ManifestContext,
): Promise<Placed> {
  const { file, warnings } = context;
  const topics = new Topics(await openBag(path));
  const only = (candidates: string[], key: string): string | undefined => {
    if (candidates.length < 2) return candidates[0];
    throw new InputError(`${file}: agent ${entry.id} needs a "${key}", one of ${candidates.join(', ')}`);
  };
  const topic = entry.topic ?? only([...topics.clouds.keys()], 'topic');
  if (topic === undefined) throw topics.missing('point clouds (PointCloud2)');
  if (supplied) return { scans: onPoses(topics.timedClouds(topic), supplied, warnings) };
  const poseTopic = entry.poseTopic ?? only(topics.poseCandidates(topic), 'poseTopic');
  if (!poseTopic && mayLackPoses(entry, context) && topics.lacksPoses(topic))
    return withoutPoses(topics.timedClouds(topic), path, warnings);
  return { scans: topics.scans(topic, poseTopic, warnings, entry.mounting !== undefined) };
}

export async function openAgent(entry: AgentEntry, context: ManifestContext): Promise<Agent & { geodetic: boolean }> {
  const { id, body, timeOffset = 0 } = entry;
  const supplied = await suppliedPoses(entry, context);
  const path = await pathFrom(context.file, entry.scans);
  const inBag = (await isBag(path)) && (entry.topic !== undefined || !(await hasScans(path)));
  const { scans: placed, odometry } = await (inBag ? bagScans : folderScans)(entry, path, supplied, context);
  const mounting = entry.mounting && !odometry && poseOf(entry.mounting, `${id}'s mounting`, context);
  const scans = placed.map(({ time, pose, source }) => ({
    time: time + timeOffset,
    pose: mounting ? compose(pose, mounting) : pose,
    source,
  }));
  const kind = entry.kind ?? (odometry ? 'vehicle' : kindByMotion(scans));
  return { id, kind, ...(body && { body }), ...(odometry && { odometry }), scans, geodetic: !!supplied?.geodetic };
}
