/** What KITTI's object and tracking formats share: a camera, its calibration, and a box as that camera sees it. */
import { imageAt, poseAt } from '../../src-shared/camera/images';
import { apply, inverse, LOOKING_AHEAD, matrixFrom, matrixOf, multiply } from '../../src-shared/camera/matrix';
import { Projection, type Extent } from '../../src-shared/camera/projection';
import { wrapAngle } from '../../src-shared/geometry/planar';
import { compose, IDENTITY, invert } from '../../src-shared/geometry/pose';
import type { Camera, CameraImage, Lens, Matrix34 } from '../../src-shared/model/camera';
import type { ExportedBox, LabelExport } from './writing';

/** Where there is no camera: one at the sensor's origin that looks along its x axis, 121° wide and 71° high. */
export const STAND_IN: Lens = { width: 2560, height: 1024, intrinsics: { fx: 720, fy: 720, cx: 1280, cy: 512 } };

/** An image within so many seconds of a scan counts as triggered by it, as KITTI's own do. */
const SYNCHRONOUS = 0.03;
/** The shares of a box's rays that end before it, from which it is partly, and largely, occluded. */
const OCCLUDED = [0.1, 0.35];

/** One frame's camera. */
export interface View {
  lens: Lens;
  /** From the boxes' frame. */
  toCamera: Matrix34;
  image?: CameraImage;
}

/** The lens without its distortion. */
export const pinhole = ({ width, height, intrinsics }: Lens): Lens => ({ width, height, intrinsics });

/** Without an image near that time, the camera still has its place. */
export function viewAt(
  { camera, sensor, turn = IDENTITY }: Pick<LabelExport, 'camera' | 'sensor' | 'turn'>,
  time: number,
): View {
  if (!camera || !sensor) return { lens: STAND_IN, toCamera: LOOKING_AHEAD };
  const image: CameraImage | undefined = camera.images[imageAt(camera, time) ?? -1];
  const toCamera = multiply(image?.fromLidar ?? camera.fromLidar, matrixOf(invert(turn)));
  if (!image || Math.abs(image.time - time) <= SYNCHRONOUS) return { lens: camera, toCamera, image };
  const meanwhile = compose(invert(poseAt(sensor.scans, image.time)), poseAt(sensor.scans, time));
  return { lens: camera, toCamera: multiply(toCamera, matrixOf(meanwhile)), image };
}

export const extentIn = ({ lens, toCamera }: View, box: ExportedBox): Extent | undefined =>
  new Projection(lens, toCamera, IDENTITY).extent(box);

/** To the frame that the labels are in: the camera's, or on a KITTI rig that of its camera 0. */
export function toLabelsFrame(toCamera: Matrix34, camera?: Camera): Matrix34 {
  return toCamera.map((value, i) => (i % 4 === 3 ? value - (camera?.offset?.[i >> 2] ?? 0) : value));
}

/** In the order that readers count on. `keys` name the rectification and the two transforms. */
export function calibrationText({ lens, toCamera }: View, toLabels: Matrix34, keys: string[]): string {
  const { fx, fy, cx, cy } = lens.intrinsics;
  const projection = multiply(matrixFrom([fx, 0, cx, 0, fy, cy, 0, 0, 1]), multiply(toCamera, inverse(toLabels)));
  const matrices = [...Array(4).fill(projection), [1, 0, 0, 0, 1, 0, 0, 0, 1], toLabels, matrixOf(IDENTITY)];
  return ['P0:', 'P1:', 'P2:', 'P3:', ...keys].map((key, i) => `${key} ${matrixText(matrices[i])}\n`).join('');
}

export const matrixText = (values: number[]): string => values.map((value) => Number(value.toFixed(9))).join(' ');

/** From occlusion to rotation: the columns that both formats have. `rotation` is about the camera's y axis. */
export function boxColumns(box: ExportedBox, { rect }: Extent, toLabels: Matrix34, rotation: number): string {
  const [right, down, ahead] = apply(toLabels, [box.x, box.y, box.z - box.height / 2]);
  const occlusion = OCCLUDED.filter((share) => (box.hidden ?? 0) >= share).length;
  const values = [
    ...[wrapAngle(rotation - Math.atan2(right, ahead)), rect.left, rect.top, rect.right, rect.bottom],
    ...[box.height, box.width, box.length, right, down, ahead, wrapAngle(rotation)],
  ];
  return `${occlusion} ${values.map((value) => value.toFixed(6)).join(' ')}`;
}
