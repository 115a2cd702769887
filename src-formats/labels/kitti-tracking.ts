import { basename, dirname, join } from 'node:path';
import { InputError } from '../../src-shared/errors';
import { compose, headingOf, invert, poseFromEuler, type Pose } from '../../src-shared/geometry/pose';
import type { ImportedLabels } from '../../src-shared/model/recording';
import { findPath, kindOf } from '../files';
import { readCalibration } from '../poses/calibration';
import { poseFromMatrix, poseFromRotation } from '../poses/matrix';
import { readRows } from '../rows';
import { classOf } from './classes';
import { toWorld } from './placement';
import { provenanceAbove } from './provenance';
import { NO_SCAN, Reading, type LabelContext } from './reading';

export const KITTI_LABELS = 'label_02';

/** Of a row: frame, track, type, truncated, occluded, alpha, four of the image box, then these, and perhaps a score. */
const FIRST_OF_BOX = 10;
const COLUMNS = 17;

const TYPES = new Map(
  ['Car', 'Van', 'Truck', 'Bus', 'Motorcycle', 'Cyclist', 'Pedestrian'].map((type) => [type.toLowerCase(), type]),
).set('other', 'Misc');

/** Blanks separate columns, so a class cannot hold any. */
export function kittiType(name: string): string {
  return TYPES.get(name) ?? (name.replace(/[\s"#,;|]/g, '_').replace(/^dontcare$/i, '$&_') || 'Misc');
}

export function looksLikeKitti(text: string): boolean {
  return /^\W*\d+[\s,;"]+-?\d+[\s,;"]+[^\s,;\d-][^\s,;]*([\s,;"]+[-+−]?\d[\d.e+-]*){14}/im.test(text);
}

/** Beside the labels, or else in the KITTI folder that the scans lie in. */
async function calibrationFor(file: string, reading: Reading): Promise<string> {
  const [folder, name] = [dirname(file), basename(file)];
  const scans = reading.scanner && dirname(reading.scanner.scans[0].source.path);
  const places = [
    [folder, '..', 'calib', name],
    [folder, 'calib', name],
    [folder, 'calib.txt'],
    ...(scans ? [[scans, '..', '..', 'calib', `${basename(scans)}.txt`]] : []),
  ];
  for (const [first, ...rest] of places) {
    const path = await findPath(first, ...rest);
    if (path && (await kindOf(path)) === 'file') return path;
  }
  throw new InputError(
    `${file}: KITTI labels are in the camera's frame, and need their calibration: put it in ${join(folder, 'calib', name)}`,
  );
}

async function readCameraToLidar(path: string): Promise<Pose> {
  const entry = await readCalibration(path);
  const rectification = poseFromRotation(entry('R0_rect', 'R_rect'), [0, 0, 0], path);
  return invert(compose(rectification, poseFromMatrix(entry('Tr_velo_to_cam', 'Tr_velo_cam'), path)));
}

/** Boxes are in the rectified camera's frame (x right, y down, z ahead), placed by their bottom and turned about y. */
export async function readKittiTracking(path: string, context: LabelContext = {}): Promise<ImportedLabels> {
  const reading = new Reading(path, context, await provenanceAbove(dirname(path)));
  const rows = await readRows(path);
  const cameraToLidar = await readCameraToLidar(await calibrationFor(path, reading));
  const titles = rows.findIndex((row) => !Number.isNaN(row.tryNumber(0)) || !Number.isNaN(row.tryNumber(FIRST_OF_BOX)));
  for (const row of rows.slice(Math.max(0, titles))) {
    if (row.cells.length !== COLUMNS && row.cells.length !== COLUMNS + 1)
      throw row.error(`has ${row.cells.length} columns, where KITTI's tracking format has 17, or 18 with a score`);
    const [time, track, type] = [reading.timeOf(row.number(0)), row.number(1), row.text(2)];
    const [height, width, length, right, down, ahead, rotation, score] = row.numbers(FIRST_OF_BOX);
    reading.labelled(time);
    if (type.toLowerCase() === 'dontcare') reading.skip('marked DontCare, which have no place in 3D');
    else if (time === undefined) reading.skip(NO_SCAN);
    else {
      const bottom = compose(cameraToLidar, poseFromEuler([right, down, ahead], 0, rotation, 0));
      const box = { time, x: bottom.x, y: bottom.y, z: bottom.z + height / 2, yaw: headingOf(bottom) };
      const object = {
        track: track < 0 ? undefined : String(track),
        class: classOf(type),
        length,
        width,
        height,
        score,
      };
      reading.add(toWorld({ ...box, ...object }, reading.sensor));
    }
  }
  return reading.finish('kitti-tracking');
}
