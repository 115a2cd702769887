import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import { LOOKING_AHEAD, matrixOf, multiply } from '../../../src-shared/camera/matrix';
import { compose, invert } from '../../../src-shared/geometry/pose';
import type { Camera } from '../../../src-shared/model/camera';
import type { Agent } from '../../../src-shared/model/recording';
import { gatherCameras, intrinsicsOf, type Described } from '../../cameras/camera';
import { IMAGE_EXTENSIONS } from '../../cameras/image-files';
import { listFiles, stemOf } from '../../files';
import { yamlNumbers } from '../../yaml';
import { carlaPose, readEntry } from './frame-file';

const cameraSchema = z.object({ cords: yamlNumbers.pipe(z.array(z.number()).length(6)), intrinsic: yamlNumbers });

/** An image is named after its frame's YAML file and its camera's entry there: 000068_camera0.png. */
export async function camerasOf({ scans }: Agent, warnings: string[]): Promise<Camera[]> {
  const frames = scans.map(({ time, source }) => ({ time, file: String(source.detail?.file) }));
  const [folder, stems] = [dirname(frames[0].file), new Set(frames.map(({ file }) => stemOf(file)))];
  const endings = new Set<string>();
  for (const image of await listFiles(folder, IMAGE_EXTENSIONS)) {
    const [, stem, ending] = /^(-?\d+)_(camera\d+\.\w+)$/.exec(basename(image)) ?? [];
    if (stems.has(stem)) endings.add(ending);
  }
  const describe = async (ending: string): Promise<Described> => {
    const [id, place] = [stemOf(ending), frames[0].file];
    const { [id]: camera } = await readEntry(place, id, z.object({ [id]: cameraSchema }));
    return {
      id,
      place,
      intrinsics: intrinsicsOf(camera.intrinsic),
      fromLidar: multiply(LOOKING_AHEAD, matrixOf(compose(invert(carlaPose(camera.cords)), scans[0].pose))),
      images: frames.map(({ time, file }) => ({ time, source: { path: join(folder, `${stemOf(file)}_${ending}`) } })),
    };
  };
  return gatherCameras(
    [...endings].map((ending) => () => describe(ending)),
    warnings,
  );
}
