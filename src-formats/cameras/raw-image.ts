/** The pixels of a ROS Image, by its encoding. */
import { encode } from 'fast-png';
import type { RawImage } from '../bags/messages';

type Colour = [red: number, green: number, blue: number];
type Sampler = (x: number, y: number) => Colour;

/** Bytes in a pixel, and the places of red, green and blue among them. Of 16 bits, the upper 8 are taken. */
// prettier-ignore
const INTERLEAVED: Record<string, number[] | undefined> = {
  rgb8: [3, 0, 1, 2], rgba8: [4, 0, 1, 2], bgr8: [3, 2, 1, 0], bgra8: [4, 2, 1, 0], '8uc3': [3, 2, 1, 0], '8uc4': [4, 2, 1, 0],
  mono8: [1, 0, 0, 0], '8uc1': [1, 0, 0, 0], mono16: [2, 1, 1, 1], rgb16: [6, 1, 3, 5], bgr16: [6, 5, 3, 1],
};

/** The places of the first luma, U and V among the four bytes of two pixels. */
// prettier-ignore
const YUV: Record<string, number[] | undefined> = {
  yuv422: [1, 0, 2], uyvy: [1, 0, 2], yuv422_yuy2: [0, 1, 3], yuyv: [0, 1, 3],
};

function samplerOf({ encoding, data, step, bigEndian }: RawImage): Sampler {
  const name = encoding.toLowerCase();
  const [interleaved, yuv, bayer] = [INTERLEAVED[name], YUV[name], /^bayer_([rgb]{4})8$/.exec(name)?.[1]];
  if (interleaved) {
    const [size, ...places] = interleaved;
    const [r, g, b] = places.map((place) => (bigEndian && name.endsWith('16') ? place - 1 : place));
    return (x, y) => [data[y * step + x * size + r], data[y * step + x * size + g], data[y * step + x * size + b]];
  }
  if (yuv)
    return (x, y) => {
      const pair = y * step + 4 * (x >> 1);
      const [luma, u, v] = [data[pair + yuv[0] + 2 * (x & 1)], data[pair + yuv[1]] - 128, data[pair + yuv[2]] - 128];
      // ITU-R BT.601.
      return [luma + 1.402 * v, luma - 0.344 * u - 0.714 * v, luma + 1.772 * u];
    };
  if (!bayer) throw new Error(`the encoding ${encoding} is not one that Gridtruth shows`);
  const [r, g, b] = [...'rgb'].map((colour) => bayer.indexOf(colour)).map((i) => (i >> 1) * step + (i & 1));
  // Each square of four pixels gets one colour.
  return (x, y) => {
    const square = (y & ~1) * step + (x & ~1);
    return [data[square + r], data[square + g], data[square + b]];
  };
}

export function pngOf(image: RawImage): Uint8Array {
  const { width, height, step } = image;
  if (!width || !height || step < width || step * height > image.data.length)
    throw new Error('an image has fewer bytes than pixels');
  const [sample, data] = [samplerOf(image), new Uint8ClampedArray(3 * width * height)];
  for (let y = 0, at = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const colour = sample(x, y);
      data[at++] = colour[0];
      data[at++] = colour[1];
      data[at++] = colour[2];
    }
  // Photographs hardly compress, and the window is waiting.
  return encode({ width, height, data, channels: 3 }, { zlib: { level: 0 } });
}
