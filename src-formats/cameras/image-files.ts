import { imageMeta } from 'image-meta';
import { InputError } from '../../src-shared/errors';
import { listFiles, stemOf } from '../files';
import { timesInNames } from '../time';

export const IMAGE_EXTENSIONS = ['.jpg', '.jpeg', '.png', '.webp', '.bmp'];

const TYPES = ['jpg', 'png', 'webp', 'bmp'] as const;

/** A picture as a browser can show it. */
export interface EncodedImage {
  type: (typeof TYPES)[number];
  width: number;
  height: number;
  bytes: Uint8Array;
}

/** Tells the kind by the content, so that nothing but a picture is ever passed on. */
export function encodedImage(bytes: Uint8Array, place: string): EncodedImage {
  try {
    const { type, width, height } = imageMeta(bytes);
    const known = TYPES.find((name) => name === type);
    if (known && width && height) return { type: known, width, height, bytes };
  } catch {
    // The message below says it more plainly.
  }
  throw new InputError(`${place}: ${bytes.length ? 'is damaged, or not a JPEG, PNG, WebP or BMP image' : 'is empty'}`);
}

/** In natural order, or in order of time where the names are times. */
export async function listImages(folder: string): Promise<{ files: string[]; times?: number[] }> {
  const files = await listFiles(folder, IMAGE_EXTENSIONS);
  if (!files.length) throw new InputError(`${folder}: has no images (${IMAGE_EXTENSIONS.join(', ')} files)`);
  const times = timesInNames(files.map(stemOf));
  const order = times && [...files.keys()].sort((a, b) => times[a] - times[b]);
  return order ? { files: order.map((i) => files[i]), times: order.map((i) => times[i]) } : { files };
}
