import { stat } from 'node:fs/promises';
import { InputError } from '../../src-shared/errors';
import type { ScanSource } from '../../src-shared/model/recording';
import type { PackedPoints } from '../clouds/fields';
import { extensionOf, reading } from '../files';
import { LIMITS } from '../limits';
import { withFile } from './bytes';
import { isWrapped, unwrapMessage } from './compression';
import { readPlace, type Container, type OpenContainer, type Place, type Topic } from './container';
import {
  decodeHeader,
  decodePoints,
  decodeTransforms,
  HEADER_BYTES,
  roleOf,
  type Header,
  type Role,
  type Transform,
} from './messages';
import { openSqlite, readRow } from './sqlite';

/** Their libraries load when first needed, which spares every start that needs none. */
const CONTAINERS = new Map<string, () => Promise<OpenContainer>>([
  ['.mcap', async () => (await import('./mcap')).openMcap],
  ['.bag', async () => (await import('./ros1')).openRos1],
  ['.db3', async () => openSqlite],
]);

export const BAG_EXTENSIONS = [...CONTAINERS.keys()];

export interface CloudMessage extends Header {
  topic: string;
  logTime: number;
  source: ScanSource;
}

export interface PoseMessage extends Transform {
  topic: string;
  role: Role;
  logTime: number;
}

/** All of a bag but the points. */
export interface BagContents {
  path: string;
  topics: Topic[];
  clouds: CloudMessage[];
  poses: PoseMessage[];
}

/** Seconds. Between poses this close, interpolation errs by less than a millimetre. */
const POSE_INTERVAL = 0.019;

/** Keeps memory in bounds where a robot publishes each of its joints hundreds of times a second. */
function poseKeeper({ path, poses }: BagContents): (pose: PoseMessage) => void {
  const latest = new Map<string, number>();
  return (pose) => {
    const [link, time] = [`${pose.topic} ${pose.frame} ${pose.child}`, pose.stamp || pose.logTime];
    if (Math.abs(time - (latest.get(link) ?? -Infinity)) < POSE_INTERVAL && !pose.topic.endsWith('tf_static')) return;
    latest.set(link, time);
    if (poses.push(pose) > LIMITS.poses)
      throw new InputError(`${path}: has over ${LIMITS.poses} poses, the limit; split it or filter its tf`);
  };
}

function survey(path: string, container: Container): BagContents {
  const contents: BagContents = { path, topics: container.topics, clouds: [], poses: [] };
  const keep = poseKeeper(contents);
  const wanted = new Set(container.topics.filter(({ type, encoding }) => encoding && roleOf(type)));
  for (const { topic, logTime, place, read } of container.messages(wanted)) {
    const { name, type, encoding = 'cdr' } = topic;
    const role = roleOf(type) ?? 'cloud';
    const start = read(role === 'cloud' ? HEADER_BYTES : undefined);
    const bytes = encoding === 'cdr' && isWrapped(start) ? unwrapMessage(read()) : start;
    if (role === 'cloud')
      contents.clouds.push({
        ...decodeHeader(bytes, encoding),
        topic: name,
        logTime,
        source: { path, detail: { ...place, encoding } },
      });
    else
      for (const transform of decodeTransforms(bytes, encoding, role))
        keep({ ...transform, topic: name, role, logTime });
  }
  return contents;
}

/** A compressed bag takes long to survey, and the form opens it again at each change. */
const surveys = new Map<string, { version: string; contents: BagContents }>();
const SURVEYS_KEPT = 32;

export function surveyBag(path: string): Promise<BagContents> {
  return reading(path, async () => {
    const open = await CONTAINERS.get(extensionOf(path))?.();
    if (!open) throw new InputError(`${path}: is not a bag (${BAG_EXTENSIONS.join(', ')})`);
    const { size, mtimeMs, ctimeMs } = await stat(path);
    const version = `${size} ${mtimeMs} ${ctimeMs}`;
    const known = surveys.get(path);
    if (known?.version === version) return known.contents;
    const contents = await open(path, (container) => survey(path, container));
    if (surveys.size >= SURVEYS_KEPT) surveys.delete([...surveys.keys()][0]);
    surveys.set(path, { version, contents });
    return contents;
  });
}

export function readBagPoints(path: string, place: Place): Promise<PackedPoints> {
  return reading(path, async () => {
    const bytes = 'row' in place ? await readRow(path, place) : await withFile(path, (file) => readPlace(file, place));
    return place.encoding === 'ros1' ? decodePoints(bytes, 'ros1') : decodePoints(unwrapMessage(bytes), 'cdr');
  });
}
