import { InputError, isInputError } from '../../src-shared/errors';
import type { ImageSource } from '../../src-shared/model/camera';
import type { ScanSource } from '../../src-shared/model/recording';
import { reading } from '../files';
import { LIMITS } from '../limits';
import { isWrapped, unwrapMessage } from './compression';
import type { Container, Topic } from './container';
import { decoderOf } from './decoders';
import type { Calibration, CloudHeader, Decoder, Fix, Header, Role, Transform } from './messages';
import { bagExtensionOf, CONTAINERS, isPacked, plainFile } from './storage';

interface Logged {
  topic: string;
  /** Seconds, by the recorder's clock. */
  logTime: number;
}

export type CloudMessage = CloudHeader & Logged & { source: ScanSource };
export type PoseMessage = Transform & Logged & { role: Role };
export type FixMessage = Fix & Logged;
export type ImageMessage = Header & Logged & { source: ImageSource };
export type CalibrationMessage = Calibration & Logged;

/** All of a bag but the points and the pixels. */
export interface BagContents {
  path: string;
  topics: Topic[];
  clouds: CloudMessage[];
  poses: PoseMessage[];
  fixes: FixMessage[];
  images: ImageMessage[];
  /** The first of each topic. */
  calibrations: CalibrationMessage[];
}

/** The type of a scan's message, unless its source names another. */
export const USUAL_CLOUD = 'sensor_msgs/PointCloud2';

/** Seconds. Between poses this close, interpolation errs by less than a millimetre. */
const POSE_INTERVAL = 0.019;

/** Keeps memory in bounds where a robot publishes each of its joints hundreds of times a second. */
function thinner(path: string): (message: Header & Logged & { child?: string }) => boolean {
  const latest = new Map<string, number>();
  let kept = 0;
  return ({ topic, frame, child, stamp, logTime }) => {
    const [link, time] = [`${topic} ${frame} ${child}`, stamp || logTime];
    if (Math.abs(time - (latest.get(link) ?? -Infinity)) < POSE_INTERVAL && !topic.endsWith('tf_static')) return false;
    latest.set(link, time);
    if (++kept > LIMITS.poses)
      throw new InputError(`${path}: has over ${LIMITS.poses} poses, the limit; split it or filter its tf`);
    return true;
  };
}

/** A camera's faulty message must not keep the scans from being read. */
function unlessDamaged<T>(decode: () => T): T[] {
  try {
    return [decode()];
  } catch {
    return [];
  }
}

async function contentsOf(
  path: string,
  container: Container,
  onProgress: (share: number) => void,
): Promise<BagContents> {
  const contents: BagContents = {
    path,
    topics: container.topics,
    clouds: [],
    poses: [],
    fixes: [],
    images: [],
    calibrations: [],
  };
  const isKept = thinner(path);
  const decoders = new Map<Topic, Decoder>();
  for (const topic of container.topics) {
    const decoder = topic.encoding && (await decoderOf(topic.type, topic.encoding));
    if (decoder) decoders.set(topic, decoder);
  }
  for await (const { topic, logTime, place, share, read } of container.messages(new Set(decoders.keys()))) {
    const [{ type, encoding = 'cdr' }, decoder] = [topic, decoders.get(topic) as Decoder];
    const logged = { topic: topic.name, logTime };
    const start = read('headerBytes' in decoder ? decoder.headerBytes : undefined);
    const bytes = encoding === 'cdr' && isWrapped(start) ? await unwrapMessage(read()) : start;
    if (decoder.role === 'cloud') {
      const detail = { ...place, encoding, ...(!type.endsWith('/PointCloud2') && { type }) };
      contents.clouds.push({ ...decoder.header(bytes), ...logged, source: { path, detail } });
    } else if (decoder.role === 'image') {
      const source = { path, detail: { ...place, encoding, type } };
      contents.images.push(...unlessDamaged(() => ({ ...decoder.header(bytes), ...logged, source })));
    } else if (decoder.role === 'calibration') {
      if (!contents.calibrations.some((known) => known.topic === topic.name))
        contents.calibrations.push(...unlessDamaged(() => ({ ...decoder.calibration(bytes), ...logged })));
    } else if (decoder.role === 'fix') {
      for (const fix of decoder.fixes(bytes).map((each) => ({ ...each, ...logged })))
        if (isKept(fix)) contents.fixes.push(fix);
    } else {
      for (const pose of decoder.transforms(bytes).map((each) => ({ ...each, ...logged, role: decoder.role })))
        if (isKept(pose)) contents.poses.push(pose);
    }
    onProgress(share);
  }
  return contents;
}

/** Of a packed file's survey, the share that unpacking takes. */
const UNPACKING = 0.8;

/** Reads through one file on the calling thread. */
export function survey(path: string, onProgress: (share: number) => void = () => {}): Promise<BagContents> {
  return reading(path, async () => {
    const open = await CONTAINERS.get(bagExtensionOf(path))?.();
    if (!open) throw new InputError(`${path}: is not a bag (${[...CONTAINERS.keys()].join(', ')})`);
    const file = await plainFile(path, (share) => onProgress(UNPACKING * share));
    const done = isPacked(path) ? UNPACKING : 0;
    return open(file, (container) =>
      contentsOf(path, container, (share) => onProgress(done + (1 - done) * share)),
    ).catch((error: unknown) => {
      throw isInputError(error) && file !== path ? new InputError(error.message.replace(file, path)) : error;
    });
  });
}
