import type { ImageSource } from '../../src-shared/model/camera';
import { readImageFile, type EncodedImage } from './image-files';

/** One that is missing or damaged throws an InputError that says so. */
export function readImage(source: ImageSource): Promise<EncodedImage> {
  return readImageFile(source);
}
