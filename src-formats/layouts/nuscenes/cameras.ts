import { dirname, join } from 'node:path';
import type { z } from 'zod';
import { poseAt } from '../../../src-shared/camera/images';
import { matrixOf } from '../../../src-shared/camera/matrix';
import { compose, invert, type Pose } from '../../../src-shared/geometry/pose';
import type { Camera } from '../../../src-shared/model/camera';
import type { Scan } from '../../../src-shared/model/recording';
import { gatherCameras, intrinsicsOf, type Described } from '../../cameras/camera';
import { kindOf } from '../../files';
import { inOrder } from '../../poses/trajectory';
import { calibratedCamera, indexed, poseOf, readTable, type sampleData, type sensor } from './tables';

/** What has been read for a scene's LiDAR. The tables are too large to be read twice. */
interface Scene {
  folder: string;
  sensors: z.output<typeof sensor>[];
  data: z.output<typeof sampleData>[];
  egoPose: (token: string) => Pose;
  scans: Scan[];
}

/** The images are not distorted. Each has the car's pose at its own time, which is more exact than one between scans. */
async function describe(scene: Scene, { token, channel }: Scene['sensors'][number]): Promise<Described | undefined> {
  const { folder, data, egoPose } = scene;
  const wanted = { key: 'sensor_token', tokens: new Set([token]) };
  const records = await readTable(folder, 'calibrated_sensor', calibratedCamera, wanted);
  const [own, calibration] = [
    new Set(records.map((each) => each.token)),
    indexed(records, folder, 'calibrated_sensor'),
  ];
  const listed = data
    .filter((record) => own.has(record.calibrated_sensor_token))
    .map((record) => ({ ...record, path: join(dirname(folder), record.filename) }));
  // Cameras, and the images between key frames, are downloads of their own.
  const kinds = await Promise.all(listed.map(({ path }) => kindOf(path)));
  const present = listed.filter((_, i) => kinds[i]);
  if (!present.length) return undefined;
  const scans = inOrder(scene.scans);
  const images = present.map(({ timestamp, path, ego_pose_token: ego, calibrated_sensor_token: mounting }) => {
    const [time, camera] = [timestamp / 1e6, compose(egoPose(ego), poseOf(calibration(mounting), folder))];
    return { time, source: { path }, fromLidar: matrixOf(compose(invert(camera), poseAt(scans, time))) };
  });
  return {
    id: channel,
    place: `${folder}, camera ${channel}`,
    intrinsics: intrinsicsOf(calibration(present[0].calibrated_sensor_token).camera_intrinsic),
    fromLidar: images[images.length >> 1].fromLidar,
    images,
  };
}

export function camerasOf(scene: Scene, warnings: string[]): Promise<Camera[]> {
  const cameras = scene.sensors.filter(({ modality }) => modality === 'camera');
  return gatherCameras(
    cameras.map((camera) => () => describe(scene, camera)),
    warnings,
  );
}
