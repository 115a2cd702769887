import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LOOKING_AHEAD, matrixOf, multiply } from '../../src-shared/camera/matrix';
import type { Extent } from '../../src-shared/camera/projection';
import { poseFromEuler } from '../../src-shared/geometry/pose';
import type { Matrix34 } from '../../src-shared/model/camera';
import type { Box } from '../../src-shared/model/labels';
import { KITTI_LABELS } from '../labels/kitti-tracking';
import { boxColumns, calibrationText, extentIn, STAND_IN, toLabelsFrame, viewAt } from '../labels/kitti-view';
import { writePieces, type LabelExport } from '../labels/writing';

const SEQUENCE = '0000';
/** The shares of a box outside the image from which its truncation is 1, and 2. */
const TRUNCATED = [0.15, 0.5];

/**
 * Evaluators match by the 2D box, and pass over a false one without height. So without a camera, four stand-ins look
 * ahead, right, back and left, with their images side by side, and a box is in the one that faces it.
 */
function extentAllRound(box: Box): Extent {
  const side = Math.round(Math.atan2(-box.y, box.x) / (Math.PI / 2)) & 3;
  const toCamera = multiply(LOOKING_AHEAD, matrixOf(poseFromEuler([0, 0, 0], 0, 0, (side * Math.PI) / 2)));
  const { width, height } = STAND_IN;
  const underfoot = { rect: { left: 0, top: height - 1, right: width, bottom: height }, truncation: 1, depth: 0 };
  const { rect, ...rest } = extentIn({ lens: STAND_IN, toCamera }, box) ?? underfoot;
  return { ...rest, rect: { ...rect, left: rect.left + side * width, right: rect.right + side * width } };
}

function isRigid(m: Matrix34): boolean {
  const dot = (a: number, b: number): number => m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2];
  return [0, 4, 8].every((a) => [0, 4, 8].every((b) => Math.abs(dot(a, b) - Number(a === b)) < 1e-3));
}

/** The rotation about the camera's y axis that, seen from above, points along `yaw`. */
function rotationOf(m: Matrix34, yaw: number): number {
  const [x, y] = [Math.cos(yaw), Math.sin(yaw)];
  const z = -(m[4] * x + m[5] * y) / m[6];
  return Math.atan2(-(m[8] * x + m[9] * y + m[10] * z), m[0] * x + m[1] * y + m[2] * z);
}

function* labelLines(labels: LabelExport, toLabels: Matrix34): Generator<string> {
  for (const { time, number, objects } of labels.frames) {
    const view = viewAt(labels, time);
    for (const { track, box } of objects) {
      const extent = (labels.camera && extentIn(view, box)) ?? extentAllRound(box);
      const truncation = TRUNCATED.filter((share) => extent.truncation >= share).length;
      const columns = boxColumns(box, extent, toLabels, rotationOf(toLabels, box.yaw));
      yield `${number} ${track.id} ${track.class} ${truncation} ${columns} ${(box.score ?? 1).toFixed(6)}\n`;
    }
  }
}

export async function writeKittiTracking(folder: string, labels: LabelExport): Promise<void> {
  const { camera, frames } = labels;
  const view = { lens: camera ?? STAND_IN, toCamera: camera?.fromLidar ?? LOOKING_AHEAD };
  // Sizes mean nothing in a frame that is stretched, so such a camera's whole matrix goes into P2.
  const toLabels = isRigid(view.toCamera) ? toLabelsFrame(view.toCamera, camera) : LOOKING_AHEAD;
  for (const name of [KITTI_LABELS, 'calib']) await mkdir(join(folder, name));
  const calibration = calibrationText(view, toLabels, ['R_rect', 'Tr_velo_cam', 'Tr_imu_velo']);
  await writeFile(join(folder, 'calib', `${SEQUENCE}.txt`), calibration);
  await writePieces(join(folder, KITTI_LABELS, `${SEQUENCE}.txt`), labelLines(labels, toLabels));
  const length = String(frames[frames.length - 1].number + 1).padStart(6, '0');
  // TrackEval reads the first, and AB3DMOT the second.
  for (const split of ['training', 'val'])
    await writeFile(join(folder, `evaluate_tracking.seqmap.${split}`), `${SEQUENCE} empty 000000 ${length}\n`);
}
