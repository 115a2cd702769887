import { basename, dirname } from 'node:path';
import type { Agent } from '../../../src-shared/model/recording';
import { findPath, listFolders, locate } from '../../files';
import { readLabels } from '../../labels';
import { readCalibration } from '../../poses/calibration';
import { dataRows } from '../../poses/file';
import { poseFromMatrix } from '../../poses/matrix';
import { scanOf, withoutPoses } from '../../poses/trajectory';
import { readRows } from '../../rows';
import { USUAL_PERIOD, type Found, type Layout } from '../layout';
import { listScans } from '../scan-folder';
import { trackingCameras } from './cameras';
import { CAMERA_VIEW, entryFor, frameOf, kittiCar, lidarPoses } from './platform';

async function openSequence(root: string, folder: string, warnings: string[]): Promise<Agent[]> {
  const files = await listScans(folder, warnings);
  const timed = files.map((path) => ({ time: frameOf(path) * USUAL_PERIOD, source: { path } }));
  if (!(await findPath(root, 'oxts'))) return [kittiCar(withoutPoses(timed, root, warnings))];
  const name = `${basename(folder)}.txt`;
  const [calibration, oxts] = [await locate(root, 'calib', name), await locate(root, 'oxts', name)];
  const imuToLidar = poseFromMatrix((await readCalibration(calibration))('Tr_imu_velo', 'Tr_imu_to_velo'), calibration);
  const poses = lidarPoses(dataRows(await readRows(oxts)), imuToLidar);
  return [
    kittiCar({ scans: timed.map(({ time, source }) => scanOf(time, entryFor(source.path, poses, oxts), source)) }),
  ];
}

function sequence(root: string, folder: string): Found {
  const name = basename(folder);
  return {
    name,
    agents: (warnings) => openSequence(root, folder, warnings),
    cameras: (agent, warnings) => trackingCameras(root, name, agent, warnings),
    async reference(recording) {
      const labels = await findPath(root, 'label_02', `${name}.txt`);
      return labels ? { ...(await readLabels(labels, { recording })), region: CAMERA_VIEW } : undefined;
    },
  };
}

/** Opened at the folder that holds velodyne, oxts and calib, or at one sequence's scans. */
export const kittiTrackingLayout: Layout = {
  name: 'KITTI tracking',
  async find({ path }) {
    const isSequence = basename(dirname(path)).toLowerCase() === 'velodyne';
    const root = isSequence ? dirname(dirname(path)) : path;
    const scans = await findPath(root, 'velodyne');
    if (!scans || !((await findPath(root, 'oxts')) ?? (await findPath(root, 'label_02')))) return [];
    return (isSequence ? [path] : await listFolders(scans)).map((folder) => sequence(root, folder));
  },
};
