import type { Cloud } from '../../src-shared/model/recording';
import { InputError } from '../../src-shared/errors';
import { LIMITS } from '../limits';
import { epochUnit } from '../time';

/** Float, signed or unsigned, and the size in bytes. */
export const SCALARS = ['F4', 'F8', 'I1', 'I2', 'I4', 'I8', 'U1', 'U2', 'U4', 'U8'] as const;
export type Scalar = (typeof SCALARS)[number];

/** Where one value of every point lies: point i's is at byte `offset + i * stride`. */
export interface Field {
  name: string;
  type: Scalar;
  offset: number;
  stride: number;
}

/** Points as every binary format has them. */
export interface PackedPoints {
  bytes: Uint8Array;
  count: number;
  fields: Field[];
  bigEndian?: boolean;
}

export interface CloudContext {
  path: string;
  /** The scan's time in seconds, against which absolute times of points are taken. */
  time?: number;
  /** Of every point in the file, finite or not. */
  classes?: Uint16Array;
}

/** What the drivers of Ouster, Velodyne, Hesai, Robosense, Livox and Autoware call a point's time. */
const TIME_FIELDS = ['t', 'time', 'timestamp', 'time_stamp', 'offset_time', 'time_offset', 'timestamps', 'gps_time'];

/** No sweep lasts this long, in seconds. */
const LONGEST_SWEEP = 0.6;

export function sizeOf(type: Scalar): number {
  return Number(type[1]);
}

export function checkCount(count: number, path: string): void {
  if (!Number.isInteger(count) || count < 0)
    throw new InputError(`${path}: the header gives no valid number of points`);
  if (count > LIMITS.points)
    throw new InputError(`${path}: claims ${count} points, over the limit of ${LIMITS.points}`);
}

/** The fields that a cloud is made of: x, y, z and, if there is one, the time. */
export function usedFields<T extends { name: string }>(fields: T[], path: string): T[] {
  const named = (name: string): T | undefined => fields.find((field) => field.name.toLowerCase() === name);
  const axes = ['x', 'y', 'z'].map((axis) => {
    const field = named(axis);
    if (!field)
      throw new InputError(`${path}: has no field ${axis}, only ${fields.map((f) => f.name).join(' ') || 'none'}`);
    return field;
  });
  const time = TIME_FIELDS.map(named).find(Boolean);
  return time ? [...axes, time] : axes;
}

function scalarReader(view: DataView, type: Scalar, little: boolean): (at: number) => number {
  const [low, high] = little ? [0, 4] : [4, 0];
  const readers: Record<Scalar, (at: number) => number> = {
    F4: (at) => view.getFloat32(at, little),
    F8: (at) => view.getFloat64(at, little),
    I1: (at) => view.getInt8(at),
    I2: (at) => view.getInt16(at, little),
    I4: (at) => view.getInt32(at, little),
    I8: (at) => view.getInt32(at + high, little) * 2 ** 32 + view.getUint32(at + low, little),
    U1: (at) => view.getUint8(at),
    U2: (at) => view.getUint16(at, little),
    U4: (at) => view.getUint32(at, little),
    U8: (at) => view.getUint32(at + high, little) * 2 ** 32 + view.getUint32(at + low, little),
  };
  return readers[type];
}

/** Copies a field to every `step`th place of `target`. The usual types have loops of their own, which call nothing. */
function unpack(
  points: PackedPoints,
  field: Field,
  target: Float32Array | Float64Array,
  first: number,
  step: number,
): void {
  const { bytes, count } = points;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const { type, offset, stride } = field;
  const little = !points.bigEndian;
  if (type === 'F4')
    for (let i = 0; i < count; i++) target[first + i * step] = view.getFloat32(offset + i * stride, little);
  else if (type === 'F8')
    for (let i = 0; i < count; i++) target[first + i * step] = view.getFloat64(offset + i * stride, little);
  else {
    const read = scalarReader(view, type, little);
    for (let i = 0; i < count; i++) target[first + i * step] = read(offset + i * stride);
  }
}

/** The greatest, or with `sign` −1 the least; NaN is passed over. */
function extremeOf(values: Float64Array, sign: number): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) if (sign * values[i] > most) most = sign * values[i];
  return sign * most;
}

/**
 * Seconds from the scan's time. No format states the unit or the origin, so the unit is the largest in which the sweep
 * is short enough, and times far from zero are absolute. Undefined where they fit no reading.
 */
function offsetsOf(times: Float64Array, scanTime: number | undefined): Float32Array | undefined {
  const [first, last] = [extremeOf(times, -1), extremeOf(times, 1)];
  if (!(last > first)) return undefined;
  const unit = [epochUnit(first) ?? 1, 1e3, 1e6, 1e9].find((perSecond) => (last - first) / perSecond < LONGEST_SWEEP);
  if (unit === undefined) return undefined;
  const near = (origin: number): boolean => Math.abs(first / unit - origin) < LONGEST_SWEEP;
  // On another clock than the scan's, the best guess is the drivers' habit of stamping a sweep's start.
  const origin =
    scanTime !== undefined && near(scanTime) && Math.abs(first / unit - scanTime) < Math.abs(first / unit)
      ? scanTime
      : near(0)
        ? 0
        : first / unit;
  const offsets = new Float32Array(times.length);
  for (let i = 0; i < times.length; i++) offsets[i] = times[i] / unit - origin || 0;
  return offsets;
}

/** Moves the finite points to the front, and returns their number. */
function keepFinite(xyz: Float32Array, times?: Float64Array, classes?: Uint16Array): number {
  let count = 0;
  for (let i = 0; 3 * i < xyz.length; i++) {
    const x = xyz[3 * i];
    const y = xyz[3 * i + 1];
    const z = xyz[3 * i + 2];
    if (!Number.isFinite(x + y + z)) continue;
    if (count < i) {
      xyz[3 * count] = x;
      xyz[3 * count + 1] = y;
      xyz[3 * count + 2] = z;
      if (times) times[count] = times[i];
      if (classes) classes[count] = classes[i];
    }
    count++;
  }
  return count;
}

/** Drops the points that are not finite, in place. */
export function finiteCloud(xyz: Float32Array, times: Float64Array | undefined, context: CloudContext): Cloud {
  const { classes, path } = context;
  const total = xyz.length / 3;
  if (classes && classes.length !== total)
    throw new InputError(`${path}: has ${total} points, but its .label file has ${classes.length} classes`);
  const count = keepFinite(xyz, times, classes);
  const cloud: Cloud = { count, xyz: xyz.subarray(0, 3 * count) };
  const timeOffsets = times && offsetsOf(times.subarray(0, count), context.time);
  if (timeOffsets) cloud.timeOffsets = timeOffsets;
  if (classes) cloud.classes = classes.subarray(0, count);
  return cloud;
}

export function unpackCloud(points: PackedPoints, context: CloudContext): Cloud {
  const { bytes, count } = points;
  checkCount(count, context.path);
  const fields = usedFields(points.fields, context.path);
  const needed = Math.max(...points.fields.map((f) => f.offset + (count - 1) * f.stride + sizeOf(f.type)));
  if (count > 0 && needed > bytes.length)
    throw new InputError(
      `${context.path}: is truncated: ${count} points need ${needed} bytes, and it has ${bytes.length}`,
    );
  const xyz = new Float32Array(3 * count);
  for (let axis = 0; axis < 3; axis++) unpack(points, fields[axis], xyz, axis, 3);
  const times = fields.length > 3 ? new Float64Array(count) : undefined;
  if (times) unpack(points, fields[3], times, 0, 1);
  return finiteCloud(xyz, times, context);
}
