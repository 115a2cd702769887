import * as z from 'zod';
import { readImage } from '../../src-formats/cameras/read-image';
import type { CameraRoutes } from '../../src-shared/api/cameras';
import { InputError, isInputError } from '../../src-shared/errors';
import { camerasOf } from '../project/cameras';
import type { Handlers } from './route';

const index = z.int().nonnegative();

export const cameraRoutes: Handlers<CameraRoutes> = {
  'cameras/list': {
    answer: async (_request, { project }) =>
      (await camerasOf(project)).map((cameras) =>
        cameras.map((camera) => ({
          ...camera,
          images: camera.images.map(({ time, fromLidar }) => ({ time, fromLidar })),
        })),
      ),
  },
  'cameras/image': {
    request: z.object({ agent: index, camera: index, image: index }),
    async answer({ agent, camera, image }, { project }) {
      const source = (await camerasOf(project))[agent]?.[camera]?.images[image]?.source;
      if (!source) throw new InputError('The project has no such image.');
      try {
        const { buffer, byteOffset, length } = (await readImage(source)).bytes;
        // The codec names an array by its class, which must not be Buffer.
        return { path: source.path, bytes: new Uint8Array(buffer, byteOffset, length) };
      } catch (error) {
        if (!isInputError(error)) throw error;
        return { problem: error.message };
      }
    },
  },
};
