/** KITTI's images are rectified, so each camera is its matrix P after the rectified frame of camera 0. */
import { basename } from 'node:path';
import { matrixFrom, multiply } from '../../../src-shared/camera/matrix';
import type { Camera, CameraImage, Matrix34 } from '../../../src-shared/model/camera';
import type { Agent } from '../../../src-shared/model/recording';
import { factorised, gatherCameras, type Described } from '../../cameras/camera';
import { listImages } from '../../cameras/image-files';
import { imagesNamedAfter } from '../../cameras/pairing';
import { findPath, locate } from '../../files';
import { readCalibration } from '../../poses/calibration';
import { readTimes } from '../../poses/times';
import { entryFor } from './platform';

type Reader = (folder: string, number: number) => Promise<Omit<Described, 'id'>>;

/** The grey pair sees what the colour pair sees, so it is taken only in its absence. */
async function eachCamera(root: string, read: Reader, warnings: string[]): Promise<Camera[]> {
  for (const pair of [
    [2, 3],
    [0, 1],
  ]) {
    const readers = pair.map((number) => async () => {
      const folder = (await findPath(root, `image_0${number}`)) ?? (await findPath(root, `image_${number}`));
      return folder ? { id: basename(folder), ...(await read(folder, number)) } : undefined;
    });
    const cameras = await gatherCameras(readers, warnings);
    if (cameras.length) return cameras;
  }
  return [];
}

function calibrated(projection: number[], toRectified: Matrix34): Pick<Camera, 'intrinsics' | 'fromLidar' | 'offset'> {
  const { intrinsics, fromLidar } = factorised(projection);
  return { intrinsics, fromLidar: multiply(fromLidar, toRectified), offset: [3, 7, 11].map((at) => fromLidar[at]) };
}

async function timedImages(folder: string, agent: Agent): Promise<CameraImage[]> {
  const [data, timesPath] = [await locate(folder, 'data'), await findPath(folder, 'timestamps.txt')];
  const [named, stamps] = [await imagesNamedAfter(data, agent), timesPath && (await readTimes(timesPath))];
  if (!timesPath || !stamps) return named;
  const { files } = await listImages(data);
  return stamps.length === files.length
    ? files.map((path, i) => ({ time: stamps[i], source: { path } }))
    : named.map(({ source }) => ({ time: entryFor(source.path, stamps, timesPath), source }));
}

export function rawCameras(drive: string, agent: Agent, warnings: string[]): Promise<Camera[]> {
  const beside = async (name: string): Promise<string> => (await findPath(drive, name)) ?? locate(drive, '..', name);
  const read: Reader = async (folder, number) => {
    const place = await beside('calib_cam_to_cam.txt');
    const [lenses, lidar] = [
      await readCalibration(place),
      await readCalibration(await beside('calib_velo_to_cam.txt')),
    ];
    const toRectified = multiply(matrixFrom(lenses('R_rect_00')), matrixFrom(lidar('R'), lidar('T')));
    return { place, ...calibrated(lenses(`P_rect_0${number}`), toRectified), images: await timedImages(folder, agent) };
  };
  return eachCamera(drive, read, warnings);
}

export function trackingCameras(root: string, sequence: string, agent: Agent, warnings: string[]): Promise<Camera[]> {
  const read: Reader = async (folder, number) => {
    const place = await locate(root, 'calib', `${sequence}.txt`);
    const entry = await readCalibration(place);
    const toRectified = multiply(matrixFrom(entry('R_rect', 'R0_rect')), entry('Tr_velo_cam', 'Tr_velo_to_cam'));
    const images = await imagesNamedAfter(await locate(folder, sequence), agent);
    return { place, ...calibrated(entry(`P${number}`), toRectified), images };
  };
  return eachCamera(root, read, warnings);
}

export function odometryCameras(sequence: string, agent: Agent, warnings: string[]): Promise<Camera[]> {
  const read: Reader = async (folder, number) => {
    const place = await locate(sequence, 'calib.txt');
    const entry = await readCalibration(place);
    return { place, ...calibrated(entry(`P${number}`), entry('Tr')), images: await imagesNamedAfter(folder, agent) };
  };
  return eachCamera(sequence, read, warnings);
}
