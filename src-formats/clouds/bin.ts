import { InputError } from '../../src-shared/errors';
import type { Cloud } from '../../src-shared/model/recording';
import { checkCount, finiteCloud, type CloudContext } from './fields';

const SAMPLES = 500;

/**
 * How unlike a cloud the values are when read `stride` to a point: the mean step between neighbours in each column.
 * With the wrong stride a column runs through x, y, z and intensity in turn, and jumps far more.
 */
function roughness(values: Float32Array, stride: number): number {
  const step = Math.max(1, Math.floor(values.length / SAMPLES)) | 1;
  let total = 0;
  for (let i = 0; i + 5 < values.length; i += step % 5 ? step : step + 2)
    total += Math.log1p(Math.abs(values[i + stride] - values[i])) || 0;
  return total;
}

/** The file does not say. Four floats a point unless the name (nuScenes' `.pcd.bin`) or the values show five. */
function strideOf(values: Float32Array, path: string): number {
  if (/\.pcd\.bin$/i.test(path) && values.length % 5 === 0) return 5;
  if (values.length < 100) return values.length % 4 && values.length % 5 === 0 ? 5 : 4;
  return roughness(values, 5) < 0.85 * roughness(values, 4) ? 5 : 4;
}

/** Bare little-endian float32: x, y, z, intensity and perhaps a ring. */
export function parseBin(file: Buffer, context: CloudContext): Cloud {
  const aligned = file.byteOffset % 4 ? new Uint8Array(file) : file;
  const values = new Float32Array(aligned.buffer, aligned.byteOffset, file.length >> 2);
  const stride = strideOf(values, context.path);
  const count = file.length / (4 * stride);
  if (!Number.isInteger(count))
    throw new InputError(
      `${context.path}: is truncated: ${file.length} bytes is not a whole number of ${4 * stride}-byte points`,
    );
  checkCount(count, context.path);
  const xyz = new Float32Array(3 * count);
  for (let from = 0, to = 0; to < xyz.length; from += stride, to += 3) {
    xyz[to] = values[from];
    xyz[to + 1] = values[from + 1];
    xyz[to + 2] = values[from + 2];
  }
  return finiteCloud(xyz, undefined, context);
}
