import type { ImageSource } from '../../src-shared/model/camera';
import { readBagImage } from '../bags';
import { readBytes, reading } from '../files';
import { LIMITS } from '../limits';
import { encodedImage, type EncodedImage } from './image-files';

/** One that is missing or damaged throws an InputError that says so. */
export async function readImage({ path, detail }: ImageSource): Promise<EncodedImage> {
  if (!detail) return encodedImage(await readBytes(path, LIMITS.imageBytes), path);
  const picture = await readBagImage(path, detail);
  const bytes =
    'encoding' in picture ? await reading(path, async () => (await import('./raw-image')).pngOf(picture)) : picture;
  return encodedImage(bytes, `${path}, an image in it`);
}
