import { basename } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import type { Pose } from '../../../src-shared/geometry/pose';
import type { Agent } from '../../../src-shared/model/recording';
import { findPath, listFiles, locate } from '../../files';
import { readCalibration } from '../../poses/calibration';
import { poseFromRotation } from '../../poses/matrix';
import { readTimes } from '../../poses/times';
import { placeScans, withoutPoses } from '../../poses/trajectory';
import { readRows, type Row } from '../../rows';
import type { Layout } from '../layout';
import { listScans } from '../scan-folder';
import { rawCameras } from './cameras';
import { entryFor, frameOf, kittiCar, lidarPoses } from './platform';
import { readTracklets } from './tracklets';

const CALIBRATION = 'calib_imu_to_velo.txt';

async function imuToLidar(drive: string): Promise<Pose> {
  const path = (await findPath(drive, CALIBRATION)) ?? (await locate(drive, '..', CALIBRATION));
  const entry = await readCalibration(path);
  return poseFromRotation(entry('R'), entry('T'), path);
}

async function readPacket(path: string): Promise<Row> {
  const row = (await readRows(path)).at(-1);
  if (!row) throw new InputError(`${path}: is empty`);
  return row;
}

async function openDrive(drive: string, warnings: string[]): Promise<Agent[]> {
  const files = await listScans(await locate(drive, 'velodyne_points', 'data'), warnings);
  const timesPath = await locate(drive, 'velodyne_points', 'timestamps.txt');
  const stamps = await readTimes(timesPath);
  const scans = files.map((path, i) => ({
    time: stamps.length === files.length ? stamps[i] : entryFor(path, stamps, timesPath),
    source: { path },
  }));

  if (!(await findPath(drive, 'oxts'))) return [kittiCar(withoutPoses(scans, drive, warnings))];
  const oxts = await locate(drive, 'oxts', 'data');
  const packetFiles = await listFiles(oxts, ['.txt']);
  const packets: Row[] = [];
  for (const file of packetFiles) packets.push(await readPacket(file));
  const poses = lidarPoses(packets, await imuToLidar(drive));
  const byFrame = new Map(packetFiles.map((file, i) => [frameOf(file), poses[i]]));
  const byTime = new Map(scans.map(({ time, source }) => [time, byFrame.get(frameOf(source.path))]));
  return [kittiCar({ scans: placeScans(scans, (time) => byTime.get(time), oxts, warnings) })];
}

export const kittiRawLayout: Layout = {
  name: 'KITTI raw',
  async find({ path }) {
    if (!(await findPath(path, 'velodyne_points'))) return [];
    const labels = await findPath(path, 'tracklet_labels.xml');
    return [
      {
        name: basename(path),
        agents: (warnings) => openDrive(path, warnings),
        cameras: (agent, warnings) => rawCameras(path, agent, warnings),
        reference: async (recording) => (labels ? readTracklets(labels, recording) : undefined),
      },
    ];
  },
};
