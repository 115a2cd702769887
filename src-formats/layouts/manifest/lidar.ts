/** One LiDAR's scans, from a folder or a bag, on the poses of what it is mounted on. */
import { InputError } from '../../../src-shared/errors';
import { IDENTITY, type Pose } from '../../../src-shared/geometry/pose';
import { METRES, type AgentEntry, type LidarEntry } from '../../../src-shared/model/manifest';
import type { CloudOptions, Scan } from '../../../src-shared/model/recording';
import { scanOf, type TimedSource } from '../../poses/trajectory';
import type { CloudTopic } from '../bags/cameras';
import { isBag, openBag } from '../bags/files';
import { BY_STAMPS, scansOn, timedClouds } from '../bags/scans';
import { Topics } from '../bags/topics';
import { hasScans, layoutOfBins, listScans, withClasses } from '../scan-folder';
import { pathFrom, type ManifestContext } from './context';
import { furtherTimes, scanTimes, type ScanTimes } from './scan-times';
import { onPoses, viewpointsOf, type SuppliedPoses } from './supplied-poses';

export interface OpenedLidar {
  /** Without the entry's mounting. */
  scans: Scan[];
  /** Its folder or bag. */
  path: string;
  clock: ScanTimes;
  /** Nothing places it: its poses are the identity. */
  odometry?: boolean;
  /** Its place on the vehicle by tf, where the scans' poses lack it. */
  mounting?: Pose;
  /** In a bag. */
  topic?: CloudTopic;
}

interface Job {
  entry: LidarEntry;
  agent: AgentEntry;
  supplied?: SuppliedPoses;
  /** The agent's first LiDAR, for the others. */
  first?: OpenedLidar;
}

function optionsOf({ columns, dtype, pointTime, scanUnit = 'm' }: LidarEntry): CloudOptions {
  const options = { columns, dtype, pointTime, scale: scanUnit === 'm' ? undefined : METRES[scanUnit] };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

const mayLackPoses = ({ kind }: AgentEntry, { alone }: ManifestContext): boolean => alone && kind !== 'roadside';

const unplaced = (timed: TimedSource[]): Pick<OpenedLidar, 'scans' | 'odometry'> => ({
  odometry: true,
  scans: timed.map(({ time, source }) => scanOf(time, IDENTITY, source)),
});

/** The poses with times, which those that are one to a scan take from their scans. */
function trajectoryBy({ times, poses }: ScanTimes): SuppliedPoses | undefined {
  return poses && (poses.times || poses.poses.length === 1 ? poses : { ...poses, times });
}

async function fromFolder(job: Job, folder: string, context: ManifestContext): Promise<OpenedLidar> {
  const [{ entry, agent, first }, { file, warnings }] = [job, context];
  const files = await listScans(folder, warnings);
  const supplied = job.supplied ?? (first ? undefined : await viewpointsOf(files, folder));
  if (!(supplied ?? first) && !mayLackPoses(agent, context))
    throw new InputError(`${file}: agent ${agent.id} has no "poses", nor the one "pose" of a fixed sensor`);
  const sources = await withClasses(files, entry.classes && (await pathFrom(file, entry.classes)));
  const clock = await (first
    ? furtherTimes(entry, files, first.clock, context)
    : scanTimes(entry, files, supplied, context));
  const layout = layoutOfBins(files, entry);
  const delay = entry.timeOffset ?? 0;
  const timed = sources.map((source, i) => ({
    time: clock.times[i] + delay,
    source: { ...source, ...layout, detail: { time: clock.times[i] } },
  }));
  const poses = first || delay ? trajectoryBy(first?.clock ?? clock) : clock.poses;
  if (poses) return { path: folder, clock, scans: onPoses(timed, poses, warnings) };
  if (first && !first.odometry)
    throw new InputError(`${file}: LiDAR ${entry.id} is a folder, so ${agent.id} needs "poses"`);
  return { path: folder, clock, ...unplaced(timed) };
}

async function fromBag(job: Job, path: string, context: ManifestContext): Promise<OpenedLidar> {
  const [{ entry, agent, supplied, first }, { file, warnings }] = [job, context];
  const topics = context.topics ?? new Topics(await openBag(path));
  const only = (candidates: string[], key: string): string | undefined => {
    if (candidates.length < 2) return candidates[0];
    throw new InputError(`${file}: agent ${agent.id} needs a "${key}", one of ${candidates.join(', ')}`);
  };
  const cloud = entry.topic ?? only([...topics.clouds.keys()], 'topic');
  if (cloud === undefined) throw topics.missing();
  const poses = supplied ? undefined : (agent.poseTopic ?? only(topics.poseCandidates(cloud), 'poseTopic'));
  const choice = { cloud, poses, mounted: !!entry.mounting, delay: entry.timeOffset, frameStated: !!entry.frame };
  const clockOf = (timed: TimedSource[]): ScanTimes => ({
    times: timed.map(({ time }) => time),
    from: BY_STAMPS,
    poses: supplied,
  });
  if (!supplied && (poses || !mayLackPoses(agent, context) || !topics.lacksPoses(cloud))) {
    const scans = scansOn(topics, choice, context);
    return { path, scans, clock: clockOf(scans), topic: { topics, cloud } };
  }
  const timed = timedClouds(topics, choice, context);
  const trajectory = first ? trajectoryBy(first.clock) : supplied;
  const placed = trajectory ? { scans: onPoses(timed, trajectory, warnings) } : unplaced(timed);
  const { mounting } = topics.transforms.graphFor(cloud).bodyOf(topics.frameOf(cloud));
  return { path, clock: clockOf(timed), topic: { topics, cloud }, ...placed, ...(agent.lidars && { mounting }) };
}

export async function openLidar(job: Job, context: ManifestContext): Promise<OpenedLidar> {
  const { entry } = job;
  const path = await pathFrom(context.file, entry.scans);
  const inBag = (await isBag(path)) && (entry.topic !== undefined || !(await hasScans(path)));
  const opened = await (inBag ? fromBag : fromFolder)(job, path, context);
  const options = optionsOf(entry);
  return { ...opened, scans: opened.scans.map((scan) => ({ ...scan, source: { ...scan.source, ...options } })) };
}
