/** The times of a folder's scans: from poses that are one to a scan, a times file, the names, or a rate. */
import { basename, dirname } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import type { LidarEntry } from '../../../src-shared/model/manifest';
import { counted } from '../../../src-shared/wording';
import { findPath, kindOf, stemOf } from '../../files';
import { soundTimes } from '../../poses/sound-times';
import { readTimes } from '../../poses/times';
import { epochUnit, timesInNames, toSeconds, usualStep } from '../../time';
import { USUAL_PERIOD } from '../layout';
import { pathFrom, type ManifestContext } from './context';
import type { SuppliedPoses } from './supplied-poses';

export interface ScanTimes {
  times: number[];
  /** In words. */
  from: string;
  /** As they go with these times: without times of their own if they are one to a scan. */
  poses?: SuppliedPoses;
}

async function timesFileBeside(folder: string): Promise<string | undefined> {
  for (const place of [folder, dirname(folder)])
    for (const name of ['times.txt', 'times', 'times.csv', 'timestamps.txt']) {
      const path = await findPath(place, name);
      if (path && (await kindOf(path)) === 'file') return path;
    }
  return undefined;
}

const REMEDY = 'Mend the times, or give the agent "timesFrom": "rate" and its "rate" in recording.json';

/** If a file of times or the scans' names give them. */
async function ownTimes(entry: LidarEntry, files: string[], context: ManifestContext): Promise<ScanTimes | undefined> {
  if (entry.timesFrom === 'rate') return undefined;
  const folder = dirname(files[0]);
  const path =
    entry.timesFrom !== 'names' &&
    (entry.times ? await pathFrom(context.file, entry.times) : await timesFileBeside(folder));
  const times = path ? await readTimes(path) : timesInNames(files.map(stemOf));
  if (!times && entry.timesFrom === 'names')
    throw new InputError(`${folder}: the scans' names, such as ${basename(files[0])}, are not times`);
  if (times && times.length !== files.length)
    throw new InputError(
      `${path}: has ${counted(times.length, 'time')} for the ${counted(files.length, 'scan')} in ${folder}`,
    );
  return (
    times && {
      times: soundTimes(times, path || folder, context, REMEDY),
      from: path ? basename(path) : 'the file names',
    }
  );
}

/** Each scan's number, if the poses are numbered by them: by the counters in the scans' names, or else in order. */
function scanNumbers(files: string[], numbers: number[] | undefined): number[] | undefined {
  if (!numbers || numbers.length < 2) return undefined;
  const stems = files.map(stemOf);
  const counters = timesInNames(stems) ? [] : stems.map((stem) => Number(/\d+$/.exec(stem)?.[0]));
  const listed = new Set(numbers);
  if (2 * counters.filter((counter) => listed.has(counter)).length > files.length) return counters;
  return numbers.length === files.length && usualStep(numbers) === 1 ? numbers : undefined;
}

/** `ticks` count the scans, with gaps where some are missing. */
function steadyTimes(entry: LidarEntry, ticks: number[], start: number, folder: string, warnings: string[]): ScanTimes {
  const { rate } = entry;
  if (!rate && ticks.length > 1)
    warnings.push(
      `${folder}: nothing gives the scans' times, so they are taken as 10 a second from ${start.toFixed(2)} s. ` +
        'Give "times" or "rate" if that is wrong',
    );
  const step = usualStep(ticks) || 1;
  const times = ticks.map((tick) => (tick - ticks[0]) / step).map((i) => start + (rate ? i / rate : i * USUAL_PERIOD));
  return { times, from: rate ? `a rate of ${rate} Hz` : 'an assumed rate of 10 Hz' };
}

/** Poses whose first column numbers the scans, as in KITTI-360, which leaves some out. */
function onNumbers({ times, from }: ScanTimes, numbers: number[], supplied: SuppliedPoses): ScanTimes {
  const timeOf = new Map(numbers.map((number, i) => [number, times[i]]));
  const kept = (supplied.frames ?? []).flatMap((frame, i) => (timeOf.has(frame) ? [{ frame, i }] : []));
  const poses = kept.map(({ i }) => supplied.poses[i]);
  return { times, from, poses: { ...supplied, poses, times: kept.map(({ frame }) => timeOf.get(frame) ?? NaN) } };
}

function posesTimes(supplied: SuppliedPoses, given: number[], files: string[], context: ManifestContext): ScanTimes {
  const { path } = supplied;
  const [times, named] = [soundTimes(toSeconds(given), path, context, REMEDY), timesInNames(files.map(stemOf))];
  if (named && epochUnit(named[0]) && named.some((time, i) => Math.abs(time - times[i]) > 0.05))
    context.warnings.push(
      `${path}: has one line per scan, so its times are used, but the scans' names give other times. "timesFrom" can say which`,
    );
  else if (times.length > 1 && times.every((time, i) => time === times[0] + i))
    context.warnings.push(
      `${path}: its times are taken as seconds, one apart. If they only count the scans, give "timesFrom": "rate"`,
    );
  return { times, from: basename(path), poses: { ...supplied, times: undefined } };
}

export async function scanTimes(
  entry: LidarEntry,
  files: string[],
  supplied: SuppliedPoses | undefined,
  context: ManifestContext,
): Promise<ScanTimes> {
  const [folder, { timesFrom }] = [dirname(files[0]), entry];
  const { poses = [], times: poseTimes, path } = supplied ?? {};
  const onePerScan = poses.length === files.length;
  const numbers = timesFrom === 'poses' ? undefined : scanNumbers(files, supplied?.frames);
  if (supplied && numbers) {
    const own = await ownTimes(entry, files, context);
    return onNumbers(
      own ?? steadyTimes(entry, numbers, context.start ?? 0, folder, context.warnings),
      numbers,
      supplied,
    );
  }
  if (supplied && poseTimes && onePerScan && (timesFrom ? timesFrom === 'poses' : !entry.times))
    return posesTimes(supplied, poseTimes, files, context);
  if (timesFrom === 'poses')
    throw new InputError(
      `${context.file}: "timesFrom" is "poses", but ${entry.id} has not one timed pose for each scan`,
    );
  const own = await ownTimes(entry, files, context);
  if (own) return { ...own, poses: supplied };
  if (poses.length > 1 && !onePerScan && !(entry.rate && poseTimes))
    throw new InputError(
      `${path}: has ${counted(poses.length, 'pose')} for the ${counted(files.length, 'scan')} in ${folder}, ` +
        'whose names are not times. Give one pose per scan, or a "times" file',
    );
  // The time of a fixed sensor's one pose is often a mere 0.
  const start = (poseTimes && (poses.length > 1 || poseTimes[0] !== 0) ? toSeconds(poseTimes)[0] : context.start) ?? 0;
  const steady = steadyTimes(entry, [...files.keys()], start, folder, context.warnings);
  return { ...steady, poses: supplied && onePerScan ? { ...supplied, times: undefined } : supplied };
}

/** Of an agent's further LiDAR: its own, or else the first's, if it has as many scans. */
export async function furtherTimes(
  entry: LidarEntry,
  files: string[],
  first: ScanTimes,
  context: ManifestContext,
): Promise<ScanTimes> {
  const own = await ownTimes(entry, files, context);
  const [start, end] = [first.times[0] - 1, first.times[first.times.length - 1] + 1];
  const isPaired = files.length === first.times.length && entry.timesFrom !== 'rate';
  if (own && (!isPaired || entry.times || entry.timeOffset || own.times.some((time) => time > start && time < end)))
    return own;
  if (isPaired) return first;
  if (entry.rate) return steadyTimes(entry, [...files.keys()], first.times[0], dirname(files[0]), context.warnings);
  throw new InputError(
    `${dirname(files[0])}: has ${counted(files.length, 'scan')}, where the first LiDAR has ${first.times.length}, ` +
      `and their names are not times. Give LiDAR ${entry.id} its "times" or "rate"`,
  );
}
