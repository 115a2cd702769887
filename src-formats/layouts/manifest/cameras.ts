import { matrixOf, multiply } from '../../../src-shared/camera/matrix';
import { InputError } from '../../../src-shared/errors';
import { IDENTITY, invert, type Pose } from '../../../src-shared/geometry/pose';
import type { Camera, CameraImage } from '../../../src-shared/model/camera';
import { cameraEntrySchema, type AgentEntry, type CameraEntry } from '../../../src-shared/model/manifest';
import type { Agent } from '../../../src-shared/model/recording';
import { counted } from '../../../src-shared/wording';
import { gatherCameras, type Described } from '../../cameras/camera';
import { listImages } from '../../cameras/image-files';
import { imagesFor, type NamedScan } from '../../cameras/pairing';
import { stemOf } from '../../files';
import { readTimes } from '../../poses/times';
import { bagCameraReaders } from '../bags/cameras';
import { hasScans, listScans } from '../scan-folder';
import { pathFrom, type RecordingContext } from './context';
import type { OpenedLidar } from './lidar';

/** Takes each camera with a faulty value out of what was written, since a run needs none. Says which they were. */
export function takeOutFaultyCameras(agents: Record<string, unknown>[]): string[] {
  return agents.flatMap((agent, a) => {
    if (agent.cameras === undefined) return [];
    const entries: unknown[] = [agent.cameras].flat();
    const issues = entries.map((entry) => cameraEntrySchema.safeParse(entry).error?.issues[0]);
    agent.cameras = entries.filter((_, i) => !issues[i]);
    return issues.flatMap((issue, i) => {
      if (!issue) return [];
      const cause = /received undefined$/.test(issue.message) ? 'is missing' : issue.message;
      return `${[`agents[${a}].cameras[${i}]`, ...issue.path].join('.')}: ${cause}. The camera is left out`;
    });
  });
}

/** All of its scans, those without a pose too, since the images are counted against them. */
async function scansOf({ path, clock }: OpenedLidar, delay: number): Promise<NamedScan[]> {
  const files = (await hasScans(path)) ? await listScans(path, []) : [];
  return clock.times.map((time, i) => ({ time: time + delay, stem: files[i] && stemOf(files[i]) }));
}

async function timedImages(folder: string, timesFile: string): Promise<CameraImage[]> {
  const [{ files }, times] = [await listImages(folder), await readTimes(timesFile)];
  if (times.length !== files.length)
    throw new InputError(
      `${timesFile}: has ${counted(times.length, 'time')} for the ${counted(files.length, 'image')} in ${folder}`,
    );
  return files.map((path, i) => ({ time: times[i], source: { path } }));
}

/** The agent's sensor in the frame of its files. They differ where a tilted one's clouds are levelled for odometry. */
function sensorInFiles({ odometry, scans }: Agent): Pose {
  return odometry && scans[0].source.transform ? invert(scans[0].source.transform) : IDENTITY;
}

/** Those that the entry lists, or else those of its bag. */
export function openCameras(
  entry: AgentEntry,
  agent: Agent,
  first: OpenedLidar,
  { file, warnings }: RecordingContext,
): Promise<Camera[]> {
  const moved = (camera: Described, sensor: Pose): Described => ({
    ...camera,
    fromLidar: multiply(camera.fromLidar, matrixOf(sensor)),
    images: camera.images.map((image) => ({ ...image, time: image.time + (entry.timeOffset ?? 0) })),
  });
  if (!entry.cameras && first.topic) {
    const readers = bagCameraReaders(first.topic, first.scans, warnings).map((read) => () => {
      const camera = read();
      return camera && moved(camera, sensorInFiles(agent));
    });
    return gatherCameras(readers, warnings);
  }
  const describe = async (camera: CameraEntry): Promise<Described> => {
    const { id, intrinsics, distortion, fisheye, timeOffset = 0 } = camera;
    const folder = await pathFrom(file, camera.images);
    const own = camera.times
      ? await timedImages(folder, await pathFrom(file, camera.times))
      : await imagesFor(folder, await scansOf(first, entry.lidars?.[0].timeOffset ?? 0), warnings);
    const images = own.map((image) => ({ ...image, time: image.time + timeOffset }));
    const [start, end] = [first.scans[0].time - 1, first.scans[first.scans.length - 1].time + 1];
    if (!images.some(({ time }) => time > start && time < end))
      throw new InputError(`${folder}: no image was taken while ${agent.id} scanned. Mend "times" or "timeOffset"`);
    const [place, fromLidar] = [`${file}, camera ${id}`, camera.fromLidar.slice(0, 12)];
    const sensor = entry.lidars ? (agent.mounting ?? IDENTITY) : sensorInFiles(agent);
    return moved({ id, place, intrinsics, distortion, fisheye, fromLidar, images }, sensor);
  };
  return gatherCameras(
    (entry.cameras ?? []).map((camera) => () => describe(camera)),
    warnings,
  );
}
