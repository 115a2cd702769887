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

/** The sensor, as the agent has it, in the frame that the entry's cameras are calibrated from. */
function sensorIn({ lidars }: AgentEntry, { mounting, odometry, scans }: Agent): Pose {
  if (lidars) return mounting ?? IDENTITY;
  // A tilted sensor's clouds are levelled for odometry.
  return odometry && scans[0].source.transform ? invert(scans[0].source.transform) : IDENTITY;
}

export function openCameras(
  entry: AgentEntry,
  agent: Agent,
  first: OpenedLidar,
  { file, warnings }: RecordingContext,
): Promise<Camera[]> {
  const describe = async (camera: CameraEntry): Promise<Described> => {
    const { id, intrinsics, distortion, fisheye, timeOffset = 0 } = camera;
    const folder = await pathFrom(file, camera.images);
    const own = camera.times
      ? await timedImages(folder, await pathFrom(file, camera.times))
      : await imagesFor(folder, await scansOf(first, entry.lidars?.[0].timeOffset ?? 0), warnings);
    const images = own.map((image) => ({ ...image, time: image.time + timeOffset + (entry.timeOffset ?? 0) }));
    const [start, end] = [agent.scans[0].time - 1, agent.scans[agent.scans.length - 1].time + 1];
    if (!images.some(({ time }) => time > start && time < end))
      throw new InputError(`${folder}: no image was taken while ${agent.id} scanned. Mend "times" or "timeOffset"`);
    const fromLidar = multiply(camera.fromLidar.slice(0, 12), matrixOf(sensorIn(entry, agent)));
    return { id, place: `${file}, camera ${id}`, intrinsics, distortion, fisheye, fromLidar, images };
  };
  return gatherCameras(
    (entry.cameras ?? []).map((camera) => () => describe(camera)),
    warnings,
  );
}
