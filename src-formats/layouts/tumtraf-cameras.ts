import { basename } from 'node:path';
import * as z from 'zod';
import { multiply } from '../../src-shared/camera/matrix';
import { InputError } from '../../src-shared/errors';
import { groupBy } from '../../src-shared/groups';
import type { Camera, CameraImage } from '../../src-shared/model/camera';
import type { Agent } from '../../src-shared/model/recording';
import { factorised, gatherCameras, type Described } from '../cameras/camera';
import { IMAGE_EXTENSIONS } from '../cameras/image-files';
import { findPath, listFiles, listFolders } from '../files';
import { numbers, readJson } from '../text';

const FILE_NAME = /^(\d{10})_(\d{1,9})_(.*camera.*)\.\w+$/i;
const ON_THE_WAY = /^((train|val|test)(ing|idation)?|_?images|.*camera.*)$/i;

const pinhole = z.object({ camera_matrix_3x4: numbers });
const labelSchema = z.object({
  openlabel: z.object({
    coordinate_systems: z
      .record(
        z.string(),
        z.object({ parent: z.string().optional(), pose_wrt_parent: z.object({ matrix4x4: numbers }).optional() }),
      )
      .optional(),
    streams: z
      .record(
        z.string(),
        z.object({ stream_properties: z.object({ intrinsics_pinhole: pinhole.optional() }).optional() }),
      )
      .optional(),
  }),
});

/** From a LiDAR's frame to pixels, and the file that says so. */
type Calibration = { lidar: string; projection: number[]; place: string } | undefined;

async function imagesBelow(folder: string, depth: number): Promise<string[]> {
  const below = depth > 0 ? (await listFolders(folder)).filter((each) => ON_THE_WAY.test(basename(each))) : [];
  const deeper = await Promise.all(below.map((each) => imagesBelow(each, depth - 1)));
  return [await listFiles(folder, IMAGE_EXTENSIONS), ...deeper].flat();
}

/** A camera's `pose_wrt_parent` is from its LiDAR to the camera, the reverse of what OpenLABEL means by it. */
async function inLabels(files: string[], camera: string): Promise<Calibration> {
  for (const place of files) {
    const { coordinate_systems: systems, streams } = (await readJson(place, labelSchema)).openlabel;
    const { parent: lidar, pose_wrt_parent: pose } = systems?.[camera] ?? {};
    const lens = streams?.[camera]?.stream_properties?.intrinsics_pinhole?.camera_matrix_3x4;
    if (lidar?.includes('lidar') && pose && lens) return { lidar, projection: multiply(lens, pose.matrix4x4), place };
  }
  return undefined;
}

/** In the development kit's calib folder, where that has been put into the data set. */
async function inKit(root: string, lidar: string, camera: string): Promise<Calibration> {
  const place = await findPath(root, 'calib', `${lidar}.json`);
  const key = `projection_matrix_into_${camera}`;
  const projection = place && (await readJson(place, z.object({ [key]: numbers.optional() })))[key];
  return place && projection ? { lidar, projection, place } : undefined;
}

/** `labels` has one file of each sensor. The published images are not distorted. */
export async function tumtrafCameras(
  root: string,
  labels: string[],
  agent: Agent,
  warnings: string[],
): Promise<Camera[]> {
  const [start, end] = [agent.scans[0].time - 1, agent.scans[agent.scans.length - 1].time + 1];
  const timed = (await imagesBelow(root, 3)).flatMap((path) => {
    const [, seconds, nanoseconds, camera] = FILE_NAME.exec(basename(path)) ?? [];
    const time = Number(seconds) + Number(nanoseconds) / 1e9;
    return time > start && time < end ? [{ camera: camera.toLowerCase(), time, path }] : [];
  });
  const describe = async (id: string, images: CameraImage[]): Promise<Described | undefined> => {
    const labelled = await inLabels(labels, id);
    // The merged clouds are named after the LiDAR whose frame they are in, and then the other.
    const calibration = labelled ?? (await inKit(root, agent.id.split('_and_')[0], id));
    if (calibration)
      return agent.id.startsWith(calibration.lidar)
        ? { id, place: calibration.place, ...factorised(calibration.projection), images }
        : undefined;
    if (id.startsWith('vehicle') !== (agent.kind === 'vehicle')) return undefined;
    throw new InputError(`${root}: neither a label file nor calib/${agent.id}.json calibrates ${id}`);
  };
  const readers = [...groupBy(timed, ({ camera }) => camera)].map(([id, own]) => {
    const images = own.map(({ time, path }) => ({ time, source: { path } }));
    return () => describe(id, images);
  });
  return gatherCameras(readers, warnings);
}
