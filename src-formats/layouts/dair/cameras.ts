import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { matrixFrom } from '../../../src-shared/camera/matrix';
import type { Camera, CameraImage, Matrix34 } from '../../../src-shared/model/camera';
import { gatherCameras, intrinsicsOf, type Described } from '../../cameras/camera';
import { findPath, locate, stemOf } from '../../files';
import { numbers, numeric, readJson } from '../../text';
import type { Frame } from './index-files';

/**
 * `cam_D` is left out, as the data set's own kit leaves it out: the published images have been freed of it. Applied
 * again, it moves points off their objects by 100 pixels and more near an image's edge.
 */
const lensSchema = z.object({
  cam_K: numbers,
  width: numeric.optional(),
  height: numeric.optional(),
});
const mountingSchema = z.object({ rotation: numbers, translation: numbers });

async function mountingAt({ side, id }: Frame, name: string): Promise<Matrix34> {
  const { rotation, translation } = await readJson(await locate(side, 'calib', name, `${id}.json`), mountingSchema);
  return matrixFrom(rotation, translation);
}

async function describe(frames: Frame[], mounting: string): Promise<Described | undefined> {
  const [first] = frames;
  // The images are a download of their own.
  if (!first?.image || !(await findPath(first.side, 'image'))) return undefined;
  const place = await locate(first.side, 'calib', 'camera_intrinsic', `${stemOf(first.image.path)}.json`);
  const { cam_K: matrix, width, height } = await readJson(place, lensSchema);
  const fromLidar = await mountingAt(first, mounting);
  const images: CameraImage[] = [];
  for (const frame of frames) {
    if (!frame.image) continue;
    const own = await mountingAt(frame, mounting);
    const source = { path: join(frame.side, frame.image.path) };
    images.push({ time: frame.image.time, source, ...(!isDeepStrictEqual(own, fromLidar) && { fromLidar: own }) });
  }
  const calibrated = width && height ? { width, height } : undefined;
  return { id: 'camera', place, intrinsics: intrinsicsOf(matrix), calibrated, fromLidar, images };
}

/** Each side has one. `mounting` names its folder of calibrations. */
export function camerasOf(frames: Frame[], mounting: string, warnings: string[]): Promise<Camera[]> {
  return gatherCameras([() => describe(frames, mounting)], warnings);
}
