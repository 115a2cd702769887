import type { CameraPath } from '../model/camera';

export interface CameraRoutes {
  /** For each of the project's agents. */
  'cameras/list'(): CameraPath[][];
  /** By their numbers in that list. A picture that is missing or damaged gives the cause in its place. */
  'cameras/image'(request: {
    agent: number;
    camera: number;
    image: number;
  }): { path: string; bytes: Uint8Array } | { problem: string };
}
