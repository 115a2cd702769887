import { basename } from 'node:path';
import { compose, invert } from '../../../src-shared/geometry/pose';
import type { Agent } from '../../../src-shared/model/recording';
import { findPath, locate } from '../../files';
import { readCalibration } from '../../poses/calibration';
import { readPoseFile } from '../../poses/file';
import { LocalFrame } from '../../poses/geodetic';
import { poseFromMatrix } from '../../poses/matrix';
import { readTimes } from '../../poses/times';
import { scanOf, withoutPoses } from '../../poses/trajectory';
import { USUAL_PERIOD, type Layout } from '../layout';
import { listScans, withClasses } from '../scan-folder';
import { odometryCameras } from './cameras';
import { entryFor, frameOf, kittiCar } from './platform';

async function openSequence(folder: string, warnings: string[]): Promise<Agent[]> {
  const timesPath = await findPath(folder, 'times.txt');
  const times = timesPath ? await readTimes(timesPath) : [];
  const sources = await withClasses(await listScans(await locate(folder, 'velodyne'), warnings));
  const timed = sources.map((source) => ({
    time: timesPath ? entryFor(source.path, times, timesPath) : frameOf(source.path) * USUAL_PERIOD,
    source,
  }));
  const posesPath =
    (await findPath(folder, 'poses.txt')) ?? (await findPath(folder, '..', '..', 'poses', `${basename(folder)}.txt`));
  if (!posesPath) return [kittiCar(withoutPoses(timed, folder, warnings))];
  const { poses } = await readPoseFile(posesPath, { frame: new LocalFrame(), warnings });
  const calibration = await locate(folder, 'calib.txt');
  const lidarToCamera = poseFromMatrix((await readCalibration(calibration))('Tr'), calibration);
  const scans = timed.map(({ time, source }) => {
    // The poses are the camera's, whose y points down. The world is the LiDAR's frame at the start instead.
    const pose = compose(invert(lidarToCamera), compose(entryFor(source.path, poses, posesPath), lidarToCamera));
    return scanOf(time, pose, source);
  });
  return [kittiCar({ scans })];
}

export const kittiOdometryLayout: Layout = {
  name: 'KITTI odometry',
  async find({ path }) {
    const has = async (name: string): Promise<boolean> => (await findPath(path, name)) !== undefined;
    const isSequence =
      (await has('velodyne')) && ((await has('calib.txt')) || basename(await locate(path, '..')) === 'sequences');
    return isSequence
      ? [
          {
            name: basename(path),
            agents: (warnings) => openSequence(path, warnings),
            cameras: (agent, warnings) => odometryCameras(path, agent, warnings),
          },
        ]
      : [];
  },
};
