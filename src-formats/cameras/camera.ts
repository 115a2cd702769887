/** What all readers of cameras share: the checks, and that a faulty camera never keeps a recording from opening. */
import { determinant } from '../../src-shared/camera/matrix';
import { InputError, isInputError } from '../../src-shared/errors';
import type { Camera, Intrinsics, Lens } from '../../src-shared/model/camera';
import { spread } from '../evidence/samples';
import { inOrder } from '../poses/trajectory';
import { readImage } from './read-image';

type Size = Pick<Lens, 'width' | 'height'>;

export interface Described extends Omit<Camera, 'width' | 'height'> {
  /** The file that calibrates it. */
  place: string;
  /** Of the images that it was calibrated with, where that is stated. */
  calibrated?: Size;
}

/** From a row-major 3×3. */
export function intrinsicsOf(k: number[]): Intrinsics {
  return { fx: k[0], fy: k[4], cx: k[2], cy: k[5] };
}

async function sizeOf({ images }: Described): Promise<Size | undefined> {
  for (const { source } of spread(images, 5)) {
    const image = await readImage(source).catch((error) => (isInputError(error) ? undefined : Promise.reject(error)));
    if (image) return { width: image.width, height: image.height };
  }
  return undefined;
}

function check({ place, intrinsics: { fx, fy, cx, cy }, fromLidar: m, distortion = [] }: Described): void {
  if (!(fx > 0 && fy > 0 && [fx, fy, cx, cy, ...distortion].every(Number.isFinite)))
    throw new InputError(`${place}: has no valid focal lengths and image centre`);
  if (m.length !== 12 || !m.every(Number.isFinite))
    throw new InputError(`${place}: the matrix from the LiDAR needs 12 numbers`);
  if (determinant(m) < 0) throw new InputError(`${place}: the matrix from the LiDAR mirrors`);
  // DAIR-V2X's roadside matrices have a row of length 0.83. One that includes the intrinsics has rows of hundreds.
  const rows = [0, 4, 8].map((row) => Math.hypot(m[row], m[row + 1], m[row + 2]));
  if (determinant(m) < 0.5 || rows.some((length) => Math.abs(length - 1) > 0.3))
    throw new InputError(`${place}: the matrix from the LiDAR is not a rotation and a translation, row by row`);
}

function scaledTo({ width, height }: Size, { fx, fy, cx, cy }: Intrinsics, calibrated: Size): Intrinsics {
  const [across, down] = [width / calibrated.width, height / calibrated.height];
  return { fx: fx * across, fy: fy * down, cx: (cx + 0.5) * across - 0.5, cy: (cy + 0.5) * down - 0.5 };
}

async function completed(described: Described, warnings: string[]): Promise<Camera> {
  check(described);
  const { id, place, calibrated, distortion, fisheye, fromLidar, offset, images } = described;
  let { intrinsics } = described;
  const measured = await sizeOf(described);
  if (!measured) warnings.push(`${images[0].source.path}: this and other images of camera ${id} cannot be read`);
  const size = measured ?? calibrated ?? { width: Math.ceil(2 * intrinsics.cx), height: Math.ceil(2 * intrinsics.cy) };
  const inWords = `${size.width} × ${size.height}`;
  if (calibrated && (calibrated.width !== size.width || calibrated.height !== size.height)) {
    intrinsics = scaledTo(size, intrinsics, calibrated);
    warnings.push(
      `${place}: camera ${id} is calibrated at ${calibrated.width} × ${calibrated.height}, and its images of ${inWords} are taken to be resized`,
    );
  } else if (Math.abs(intrinsics.cx / size.width - 0.5) > 0.2)
    warnings.push(
      `${place}: the centre of camera ${id} is far from the middle of its images of ${inWords}. If they were resized, scale the intrinsics too`,
    );
  const bent = distortion?.some(Boolean) && { distortion };
  return {
    id,
    ...size,
    intrinsics,
    ...bent,
    ...(fisheye && { fisheye }),
    fromLidar,
    ...(offset && { offset }),
    images: inOrder(images),
  };
}

/** Each reader gives a camera, or nothing where there is none. A camera without images is none. */
export async function gatherCameras(
  readers: (() => Described | undefined | Promise<Described | undefined>)[],
  warnings: string[],
): Promise<Camera[]> {
  const cameras: Camera[] = [];
  for (const read of readers) {
    try {
      const described = await read();
      if (described && cameras.some(({ id }) => id === described.id))
        throw new InputError(`${described.place}: two cameras are named ${described.id}`);
      if (described?.images.length) cameras.push(await completed(described, warnings));
    } catch (error) {
      if (!isInputError(error)) throw error;
      warnings.push(`${error.message}. The camera is left out`);
    }
  }
  return cameras;
}

/** Takes apart a 3×4 matrix that gives pixels. Any skew stays in `fromLidar`. */
export function factorised(projection: number[]): Pick<Camera, 'intrinsics' | 'fromLidar'> {
  const scale = Math.hypot(...projection.slice(8, 11));
  const [across, down, ahead] = [0, 4, 8].map((row) => projection.slice(row, row + 4).map((value) => value / scale));
  const [x, y] = [across, down].map((row) => {
    const centre = row[0] * ahead[0] + row[1] * ahead[1] + row[2] * ahead[2];
    const rest = row.map((value, i) => value - centre * ahead[i]);
    const focal = Math.hypot(...rest.slice(0, 3));
    return { centre, focal, axis: rest.map((value) => value / focal) };
  });
  return {
    intrinsics: { fx: x.focal, fy: y.focal, cx: x.centre, cy: y.centre },
    fromLidar: [...x.axis, ...y.axis, ...ahead],
  };
}
