import { basename } from 'node:path';
import * as z from 'zod';
import { inverse } from '../../src-shared/camera/matrix';
import { InputError } from '../../src-shared/errors';
import type { Camera } from '../../src-shared/model/camera';
import type { Agent } from '../../src-shared/model/recording';
import { gatherCameras, intrinsicsOf, type Described } from '../cameras/camera';
import { imagesNamedAfter } from '../cameras/pairing';
import { findPath, listFolders, locate } from '../files';
import { numbers, readJson } from '../text';

/** The tool's versions name the 4×4 matrix differently. */
const calibrationSchema = z.object({
  intrinsic: numbers,
  extrinsic: numbers.optional(),
  lidar_to_camera: numbers.optional(),
  camera_to_lidar: numbers.optional(),
});

async function describe(scene: string, folder: string, agent: Agent): Promise<Described> {
  const [id, file] = [basename(folder), `${basename(folder)}.json`];
  const older = (await findPath(scene, 'calib', 'image', file)) ?? (await findPath(scene, 'calib', file));
  const place = older ?? (await locate(scene, 'calib', 'camera', file));
  const { intrinsic, extrinsic, lidar_to_camera: to, camera_to_lidar: from } = await readJson(place, calibrationSchema);
  const fromLidar = (extrinsic ?? to ?? (from && inverse(from)))?.slice(0, 12);
  if (!fromLidar) throw new InputError(`${place}: has no "extrinsic"`);
  return { id, place, intrinsics: intrinsicsOf(intrinsic), fromLidar, images: await imagesNamedAfter(folder, agent) };
}

export async function sustechCameras(scene: string, agent: Agent, warnings: string[]): Promise<Camera[]> {
  const root = (await findPath(scene, 'camera')) ?? (await findPath(scene, 'image'));
  const folders = root ? await listFolders(root).catch(() => []) : [];
  return gatherCameras(
    folders.map((folder) => () => describe(scene, folder, agent)),
    warnings,
  );
}
