/** KITTI's loaders want a PNG that a plain projection fits. */
import { convertIndexedToRgb, decode as decodePng, encode } from 'fast-png';
import { decode as decodeJpeg } from 'jpeg-js';
import { opticsOf } from '../../../src-shared/camera/lens';
import { InputError, messageOf } from '../../../src-shared/errors';
import type { ImageSource, Lens } from '../../../src-shared/model/camera';
import type { EncodedImage } from '../../cameras/image-files';
import { readImage } from '../../cameras/read-image';

/** Red, green and blue, row by row. */
function pixelsOf({ type, bytes, width, height }: EncodedImage): Uint8Array {
  if (type === 'jpg') return decodeJpeg(bytes, { useTArray: true, formatAsRGBA: false }).data;
  if (type !== 'png') throw new Error('only JPEG and PNG images can be converted');
  const png = decodePng(bytes);
  if (!png.palette && png.depth < 8) throw new Error(`a PNG of ${png.depth} bits cannot be converted`);
  const data = png.palette ? convertIndexedToRgb(png) : png.data;
  const [channels, shift] = [data.length / (width * height), png.depth === 16 ? 8 : 0];
  return new Uint8Array(3 * width * height).map(
    (_, at) => data[channels * Math.floor(at / 3) + (channels < 3 ? 0 : at % 3)] >> shift,
  );
}

/** As a pinhole with the same focal lengths would have taken it, interpolated bilinearly. */
function undistorted(pixels: Uint8Array, lens: Lens): Uint8Array {
  const [{ width, height }, { fx, fy, cx, cy }, optics] = [lens, lens.intrinsics, opticsOf(lens)];
  const straight = new Uint8Array(pixels.length);
  for (let at = 0; at < width * height; at++) {
    const [u, v] = optics.pixelOf(((at % width) - cx) / fx, (Math.floor(at / width) - cy) / fy);
    if (!(u >= 0 && v >= 0 && u < width - 1 && v < height - 1)) continue;
    const [across, down] = [u % 1, v % 1];
    for (let k = 0, top = 3 * (Math.floor(v) * width + Math.floor(u)); k < 3; k++, top++) {
      const bottom = top + 3 * width;
      const upper = pixels[top] + across * (pixels[top + 3] - pixels[top]);
      const lower = pixels[bottom] + across * (pixels[bottom + 3] - pixels[bottom]);
      straight[3 * at + k] = Math.round(upper + down * (lower - upper));
    }
  }
  return straight;
}

/** Throws an InputError if the image is missing, or cannot be converted. */
export async function pngOf(source: ImageSource, lens: Lens): Promise<Uint8Array> {
  const [image, { bends }, { width, height }] = [await readImage(source), opticsOf(lens), lens];
  if (image.width !== width || image.height !== height)
    throw new InputError(`${source.path}: has ${image.width} × ${image.height} pixels, not ${width} × ${height}`);
  if (image.type === 'png' && !bends) return image.bytes;
  try {
    const data = bends ? undistorted(pixelsOf(image), lens) : pixelsOf(image);
    return encode({ width, height, data, channels: 3, depth: 8 }, { zlib: { level: 1 } });
  } catch (cause) {
    throw new InputError(`${source.path}: ${messageOf(cause)}`, { cause });
  }
}

/** Loaders read an image's size even where they use only the points. */
export function blackPng({ width, height }: Lens): Uint8Array {
  return encode({ width, height, data: new Uint8Array(width * height), channels: 1, depth: 8 });
}
