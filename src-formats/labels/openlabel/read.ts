import { basename, dirname } from 'node:path';
import { InputError } from '../../../src-shared/errors';
import { compose, headingOf, poseFromEuler, rotationMatrix, type Pose } from '../../../src-shared/geometry/pose';
import { entryOf, groupBy } from '../../../src-shared/groups';
import type { Box } from '../../../src-shared/model/labels';
import type { ImportedLabels } from '../../../src-shared/model/recording';
import { isAttributeName } from '../../../src-shared/model/scheme';
import { nearestInTime } from '../../../src-shared/timeline';
import { stemOf } from '../../files';
import { poseFromQuaternion } from '../../poses/matrix';
import { conform, readJson } from '../../text';
import { epochUnit, parseDateTime } from '../../time';
import { classOf } from '../classes';
import { toWorld } from '../placement';
import { NO_SCAN, Reading, type LabelContext } from '../reading';
import type { LooseBox } from '../tracks';
import { openLabelSchema, type Attributes, type OpenLabel, type OpenLabelFrame } from './schema';
import { anchorOf, type Anchor } from './systems';

/** Seconds within which a timestamp is a scan's own, rounded. */
const ROUNDING = 1e-3;

/** Centre, then a quaternion (x, y, z, w) or turns about x, y and z, then full sizes along the cuboid's own axes. */
function shapeOf(values: number[], toSensor: Pose, place: string): Omit<Box, 'time' | 'vx' | 'vy'> {
  const [x, y, z, rx, ry, rz] = values;
  const own =
    values.length === 10 ? poseFromQuaternion(values, values.slice(3, 7), place) : poseFromEuler([x, y, z], rx, ry, rz);
  const pose = compose(toSensor, own);
  const [length, alongY, alongZ] = values.slice(-3);
  // A cuboid given in a camera's frame stands on its y axis.
  const [upY, upZ] = rotationMatrix(pose).slice(7).map(Math.abs);
  const [width, height] = upY > upZ ? [alongZ, alongY] : [alongY, alongZ];
  return { x: pose.x, y: pose.y, z: pose.z, length, width, height, yaw: headingOf(pose) };
}

function extrasOf(sources: (Attributes | undefined)[], turn: Pose): Partial<LooseBox> {
  const all = sources.flatMap((source) => [source?.num, source?.boolean, source?.vec].flatMap((list) => list ?? []));
  const valueOf = (...names: string[]): unknown => all.find(({ name }) => names.includes(name ?? ''))?.val;
  const numberOf = (value: unknown): number | undefined =>
    typeof value === 'number' && value >= 0 ? value : undefined;
  const velocity = valueOf('velocity');
  const [vx, vy, vz = 0] = Array.isArray(velocity) ? velocity.map(Number) : [];
  const r = rotationMatrix(turn);
  return {
    score: numberOf(valueOf('score', 'confidence')),
    points: numberOf(valueOf('num_points', 'points')),
    ignore: valueOf('ignore') === true,
    unsure: valueOf('unsure') === true,
    ...(Number.isFinite(vx + vy + vz) && {
      vx: r[0] * vx + r[1] * vy + r[2] * vz,
      vy: r[3] * vx + r[4] * vy + r[5] * vz,
    }),
  };
}

const MEASURES = ['score', 'confidence', 'num_points', 'points'];

/** What the file says of an object besides what Gridtruth has a place for. Numbers become text. */
function attributesIn(sources: (Attributes | undefined)[]): [string, boolean | string][] {
  return sources
    .flatMap((source) => [
      ...(source?.boolean ?? []),
      ...(source?.text ?? []),
      ...(source?.num ?? []).filter(({ name = '' }) => !MEASURES.includes(name)),
    ])
    .filter(
      ({ name = '', val }) => isAttributeName(name.trim()) && ['boolean', 'string', 'number'].includes(typeof val),
    )
    .map(({ name = '', val }) => [name.trim(), typeof val === 'boolean' ? val : String(val).trim()]);
}

/** From the frame's timestamp if it is on the recording's clock, and otherwise from the file's name or its number. */
function timeOf(
  key: string,
  { frame_properties: { timestamp } }: OpenLabelFrame,
  file: string,
  reading: Reading,
): number | undefined {
  const value = typeof timestamp === 'string' ? (timestamp.trim() ? Number(timestamp) : NaN) : (timestamp ?? NaN);
  const time = Number.isNaN(value) ? parseDateTime(String(timestamp)) : value / (epochUnit(value) ?? 1);
  const scans = (reading.scanner ?? reading.context.recording?.agents[0])?.scans;
  const nearest = scans?.[nearestInTime(scans, time)].time ?? time;
  if (Number.isNaN(time) || epochUnit(time) !== epochUnit(nearest))
    return (file === reading.path ? undefined : reading.timeOf(stemOf(file))) ?? reading.timeOf(Number(key));
  return Math.abs(nearest - time) < ROUNDING ? nearest : time;
}

function readFrames(labels: OpenLabel, file: string, reading: Reading): void {
  const frames = Object.entries(labels.frames);
  if (frames.length === 0 && Object.keys(labels.objects).length > 0)
    throw new InputError(`${file}: has objects but no frames, so nothing says when they were seen`);
  for (const [key, frame] of frames) {
    const time = timeOf(key, frame, file, reading);
    // Objects without a cuboid may be labelled in pictures only, which says nothing of the frame's boxes.
    if (Object.keys(frame.objects).length === 0) reading.labelled(time);
    const anchors = new Map<string | undefined, Anchor>();
    for (const [uid, { object_data: data }] of Object.entries(frame.objects)) {
      const object = Object.hasOwn(labels.objects, uid) ? labels.objects[uid] : {};
      const type = object.type ?? data?.type ?? '';
      const cuboid = [...(data?.cuboid ?? []), ...(object.object_data?.cuboid ?? [])].find(({ val }) => val);
      if (!cuboid?.val) continue;
      if (type.toLowerCase() === 'dontcare' && !reading.provenance) reading.skip('marked DontCare');
      else if (time === undefined) reading.skip(NO_SCAN);
      else {
        const system = cuboid.coordinate_system ?? object.coordinate_system;
        const { pose, agent } = entryOf(anchors, system, () => anchorOf(system, labels, frame, reading));
        const shape = shapeOf(cuboid.val, pose, `${file}, frame ${key}, object ${uid}`);
        const extras = extrasOf([cuboid.attributes, data], pose);
        if (reading.context.attributes)
          extras.attributes = reading.attributesOf(attributesIn([object.object_data, data, cuboid.attributes]));
        // The recording vehicle itself.
        if (type.toLowerCase() === 'egocar') extras.ignore = true;
        reading.add(toWorld({ ...extras, ...shape, time, track: uid, class: classOf(type) }, agent));
      }
    }
  }
}

export function readOpenLabel(json: unknown, path: string, context: LabelContext = {}): ImportedLabels {
  const { openlabel } = conform(json, openLabelSchema, path);
  const reading = new Reading(path, context, openlabel.metadata.gridtruth);
  readFrames(openlabel, path, reading);
  return reading.finish('openlabel');
}

/** TUMTraf names each file after its time and its sensor. */
const sensorIn = (file: string): string => /^\d{10}_\d+_(.*lidar.*)$/i.exec(stemOf(file))?.[1].toLowerCase() ?? '';

/** Each of TUMTraf's LiDARs labels the same instants under ids of its own, and its splits may repeat a file. */
function ofOneSensor(files: string[], reading: Reading): string[] {
  const bySensor = groupBy(new Map(files.map((file) => [basename(file), file])).values(), sensorIn);
  const preferred = [reading.scanner?.id, ...[...bySensor.keys()].filter((name) => /registered$|south$/.test(name))];
  const sensor = preferred.find((name) => name !== undefined && bySensor.has(name)) ?? sensorIn(files[0]);
  if (bySensor.size > 1)
    reading.warnings.push(
      `${reading.path}: has labels of the same scene for ${bySensor.size} sensors; only those of ${sensor} are read.`,
    );
  return bySensor.get(sensor) ?? [];
}

/** A sequence with a file for each frame, as TUMTraf has it. */
export async function readOpenLabelFiles(files: string[], context: LabelContext = {}): Promise<ImportedLabels> {
  const reading = new Reading(dirname(files[0]), context);
  for (const file of ofOneSensor(files, reading))
    readFrames((await readJson(file, openLabelSchema)).openlabel, file, reading);
  return reading.finish('openlabel');
}
