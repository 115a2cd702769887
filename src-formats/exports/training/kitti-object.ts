import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isInputError } from '../../../src-shared/errors';
import { entryOf } from '../../../src-shared/groups';
import type { Lens } from '../../../src-shared/model/camera';
import { counted } from '../../../src-shared/wording';
import {
  boxColumns,
  calibrationText,
  extentIn,
  pinhole,
  toLabelsFrame,
  viewAt,
  type View,
} from '../../labels/kitti-view';
import type { ExportJob } from '../job';
import { writeSamples } from './samples';

const FOLDERS = ['velodyne', 'calib', 'label_2', 'image_2'] as const;

export async function writeKittiObject(folder: string, jobs: ExportJob[]): Promise<void> {
  const { blackPng, pngOf } = await import('./pictures');
  const blacks = new Map<Lens, Uint8Array>();
  const lacking = new Map<ExportJob, string[]>();
  const pictureOf = async (job: ExportJob, { lens, image }: View, time: number): Promise<Uint8Array> => {
    let cause = `camera ${job.camera?.id} has no image at ${time}`;
    try {
      if (image) return await pngOf(image.source, lens);
    } catch (error) {
      if (!isInputError(error)) throw error;
      cause = error.message;
    }
    if (job.camera) entryOf(lacking, job, () => []).push(cause);
    return entryOf(blacks, lens, () => blackPng(lens));
  };

  for (const name of FOLDERS) await mkdir(join(folder, 'training', name), { recursive: true });
  await writeSamples(folder, jobs, async ({ id, job, frame }, points) => {
    const write = (
      kind: (typeof FOLDERS)[number],
      extension: string,
      data: string | Uint8Array | Float32Array,
    ): Promise<void> => writeFile(join(folder, 'training', kind, `${id}.${extension}`), data);
    const view = viewAt(job, frame.time);
    const [straight, toLabels] = [{ ...view, lens: pinhole(view.lens) }, toLabelsFrame(view.toCamera, job.camera)];
    // Loaders take it that those to be ignored come last.
    const objects = [...frame.objects].sort((a, b) => Number(a.box.ignore ?? 0) - Number(b.box.ignore ?? 0));
    const lines = objects.map(({ track, box }) => {
      const extent = extentIn(straight, box);
      // Loaders undo the rotation by this rule, not by the calibration.
      const columns = extent && boxColumns(box, extent, toLabels, -box.yaw - Math.PI / 2);
      return extent ? `${box.ignore ? 'DontCare' : track.class} ${extent.truncation.toFixed(2)} ${columns}\n` : '';
    });
    await write('velodyne', 'bin', points);
    await write('calib', 'txt', calibrationText(view, toLabels, ['R0_rect:', 'Tr_velo_to_cam:', 'Tr_imu_to_velo:']));
    await write('label_2', 'txt', lines.join(''));
    await write('image_2', 'png', await pictureOf(job, view, frame.time));
  });
  for (const [job, causes] of lacking)
    job.warn(`Black stands in for ${counted(causes.length, 'image')}. The first: ${causes[0]}.`);
}
