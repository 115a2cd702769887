import { InputError } from '../../src-shared/errors';
import { LIMITS } from '../limits';
import { coordinatesFor, zeros, type CloudContext, type RawPoints } from './points';

/** Float, signed or unsigned, and the size in bytes. */
export const SCALARS = ['F4', 'F8', 'I1', 'I2', 'I4', 'I8', 'U1', 'U2', 'U4', 'U8'] as const;
export type Scalar = (typeof SCALARS)[number];

/** Where one value of every point lies: point i's is at byte `offset + i * stride`. */
export interface Field {
  name: string;
  type: Scalar;
  offset: number;
  stride: number;
  /** From the stored value to the one that it stands for. */
  decode?: (value: number) => number;
}

/** Points as every binary format has them. */
export interface PackedPoints {
  bytes: Uint8Array;
  count: number;
  fields: Field[];
  bigEndian?: boolean;
}

/** What drivers and tools call a point's time and its strength, the likeliest first. Compared as `keyOf` spells them. */
const TIME_NAMES = [
  /^t$/,
  /^time$/,
  /^(point|rel|relative|gps|offset|adjusted|utc)?(t|ts|times?|(time)?stamps?)(offset)?(s|sec|ms|us|ns)?$/,
];
const INTENSITY_NAMES = [/^intensit(y|ies)$/, /^(i|reflectivity|reflectance|remission|signal)$/];

/** CloudCompare puts `scalar_` before the name of every field that it saves. */
const keyOf = (name: string): string => name.toLowerCase().replace(/^scalar_|[^a-z\d]/g, '');

export function sizeOf(type: Scalar): number {
  return Number(type[1]);
}

export function checkCount(count: number, path: string): void {
  if (!Number.isInteger(count) || count < 0)
    throw new InputError(`${path}: the header gives no valid number of points`);
  if (count > LIMITS.points)
    throw new InputError(`${path}: claims ${count} points, over the limit of ${LIMITS.points}`);
}

export interface UsedFields<T> {
  axes: T[];
  time?: T;
  intensity?: T;
  /** Packed red, green and blue. CARLA's data sets keep the intensity in the red. */
  colour?: T;
}

export function usedFields<T extends { name: string }>(fields: T[], { path, pointTime }: CloudContext): UsedFields<T> {
  const required = (name: string): T => {
    const field = fields.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (field) return field;
    throw new InputError(`${path}: has no field ${name}, only ${fields.map((f) => f.name).join(' ') || 'none'}`);
  };
  const like = (names: RegExp[]): T | undefined =>
    names.flatMap((pattern) => fields.filter(({ name }) => pattern.test(keyOf(name))))[0];
  const intensity = like(INTENSITY_NAMES);
  return {
    axes: ['x', 'y', 'z'].map(required),
    time: pointTime === false ? undefined : pointTime ? required(pointTime) : like(TIME_NAMES),
    intensity,
    colour: intensity ? undefined : like([/^rgba?$/]),
  };
}

/** From 0 to 1. */
export const redOf = (colour: number): number => ((colour >> 16) & 255) / 255;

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
  const { type, offset, stride, decode } = field;
  const little = !points.bigEndian;
  if (type === 'F4' && !decode)
    for (let i = 0; i < count; i++) target[first + i * step] = view.getFloat32(offset + i * stride, little);
  else if (type === 'F8' && !decode)
    for (let i = 0; i < count; i++) target[first + i * step] = view.getFloat64(offset + i * stride, little);
  else {
    const read = scalarReader(view, type, little);
    for (let i = 0; i < count; i++) {
      const value = read(offset + i * stride);
      target[first + i * step] = decode ? decode(value) : value;
    }
  }
}

export function unpackPoints(points: PackedPoints, context: CloudContext): RawPoints {
  const { bytes, count } = points;
  checkCount(count, context.path);
  const { axes, time, intensity, colour } = usedFields(points.fields, context);
  const needed = Math.max(...points.fields.map((f) => f.offset + (count - 1) * f.stride + sizeOf(f.type)));
  if (count > 0 && needed > bytes.length)
    throw new InputError(
      `${context.path}: is truncated: ${count} points need ${needed} bytes, and it has ${bytes.length}`,
    );
  const raw: RawPoints = { xyz: coordinatesFor(count, context), timeField: time?.name };
  axes.forEach((field, axis) => unpack(points, field, raw.xyz, axis, 3));
  if (time) unpack(points, time, (raw.times = zeros(Float64Array, count, context)), 0, 1);
  const red = colour && sizeOf(colour.type) === 4 ? { ...colour, type: 'U4' as const, decode: redOf } : undefined;
  const strength = intensity ?? red;
  if (strength) unpack(points, strength, (raw.intensity = zeros(Float32Array, count, context)), 0, 1);
  return raw;
}

/** Numbers of one type, in columns that have no names. */
interface PackedTable extends Omit<PackedPoints, 'fields'> {
  width: number;
  type: Scalar;
  /** Column after column, not point after point. */
  byColumn?: boolean;
}

const USUAL_COLUMNS = ['x', 'y', 'z', 'intensity'];

export function unpackTable({ width, type, byColumn, ...points }: PackedTable, context: CloudContext): RawPoints {
  const { columns = width, path } = context;
  const stated = typeof columns === 'number' ? columns : columns.length;
  if (stated !== width) throw new InputError(`${path}: has ${width} columns, where "columns" says ${stated}`);
  const size = sizeOf(type);
  const fields = (typeof columns === 'number' ? USUAL_COLUMNS.slice(0, width) : columns).map((name, column) => ({
    name,
    type,
    offset: column * size * (byColumn ? points.count : 1),
    stride: size * (byColumn ? 1 : width),
  }));
  return unpackPoints({ ...points, fields }, context);
}
