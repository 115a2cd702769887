import { open } from 'node:fs/promises';
import { InputError } from '../../src-shared/errors';
import type { Pose } from '../../src-shared/geometry/pose';
import { sum } from '../../src-shared/statistics';
import { megabytes } from '../files';
import { LIMITS } from '../limits';
import { unitPose } from '../poses/matrix';
import { parseTextCloud, splitHeader } from './ascii';
import { checkCount, SCALARS, sizeOf, unpackPoints, type Field, type Scalar } from './fields';
import type { CloudContext, RawPoints } from './points';
import { decompressLzf, LZF_BEST_RATIO } from './lzf';

interface Column {
  name: string;
  type: Scalar;
  count: number;
}

/** Values in one point; a feature descriptor has a few thousand. */
const MOST_VALUES = 65_536;

function columnsOf(entries: Map<string, string[]>, path: string): Column[] {
  const names = entries.get('FIELDS') ?? entries.get('COLUMNS');
  if (!names) throw new InputError(`${path}: the PCD header has no FIELDS line`);
  const [sizes, types, counts] = Object.entries({ SIZE: '4', TYPE: 'F', COUNT: '1' }).map(([key, usual]) => {
    const values = entries.get(key) ?? names.map(() => usual);
    if (values.length !== names.length)
      throw new InputError(`${path}: the header has ${names.length} FIELDS but ${values.length} values of ${key}`);
    return values;
  });
  const columns = names.flatMap((name, i) => {
    // PCL writes padding of no length where two fields touch.
    if (counts[i] === '0') return [];
    const type = SCALARS.find((scalar) => scalar === types[i].toUpperCase() + sizes[i]);
    if (!type)
      throw new InputError(`${path}: field ${name} has TYPE ${types[i]} and SIZE ${sizes[i]}, which PCD lacks`);
    if (!/^[1-9]\d*$/.test(counts[i])) throw new InputError(`${path}: field ${name} has COUNT ${counts[i]}`);
    return { name, type, count: Number(counts[i]) };
  });
  if (sum(columns.map((column) => column.count)) > MOST_VALUES)
    throw new InputError(`${path}: COUNT claims more than ${MOST_VALUES} values a point`);
  return columns;
}

const widthOf = (column: Column): number => sizeOf(column.type) * column.count;

/** Point after point, or, given their number, field after field. */
function fieldsOf(columns: Column[], pointsOfEach?: number): Field[] {
  const pointSize = sum(columns.map(widthOf));
  let next = 0;
  return columns.map((column) => {
    const offset = next;
    next += widthOf(column) * (pointsOfEach ?? 1);
    return { ...column, offset, stride: pointsOfEach === undefined ? pointSize : widthOf(column) };
  });
}

function parseCompressed(body: Buffer, count: number, columns: Column[], context: CloudContext): RawPoints {
  const { path } = context;
  if (body.length < 8) throw new InputError(`${path}: is truncated: its compressed block is missing`);
  const [packed, size] = [body.readUInt32LE(0), body.readUInt32LE(4)];
  if (size > LIMITS.blockBytes)
    throw new InputError(
      `${path}: its compressed block claims ${megabytes(size)}, over the limit of ${megabytes(LIMITS.blockBytes)}`,
    );
  if (packed > body.length - 8)
    throw new InputError(
      `${path}: is truncated: its compressed block needs ${packed} bytes, and has ${body.length - 8}`,
    );
  // PCL leaves padding out of the block; other writers keep it.
  const stored = [columns, columns.filter((column) => column.name !== '_')].find(
    (some) => sum(some.map(widthOf)) * count === size,
  );
  if (!stored)
    throw new InputError(
      `${path}: its compressed block claims ${size} bytes, which is not the size of ${count} points`,
    );
  const bytes = size <= packed * LZF_BEST_RATIO && decompressLzf(body.subarray(8, 8 + packed), size);
  if (!bytes) throw new InputError(`${path}: its compressed block is damaged`);
  return unpackPoints({ bytes, count, fields: fieldsOf(stored, count) }, context);
}

/** A place, then a quaternion with w first. */
const VIEWPOINT = /^[ \t]*VIEWPOINT[ \t]+([^\r\n]*)/im;

/** From the header alone. Undefined if it has none, or cannot be read. */
export async function readViewpoint(path: string): Promise<Pose | undefined> {
  const file = await open(path).catch(() => undefined);
  const start = await file?.read({ buffer: Buffer.alloc(4096) }).catch(() => undefined);
  await file?.close();
  const [, words = ''] = VIEWPOINT.exec(start?.buffer.toString('latin1') ?? '') ?? [];
  const [x, y, z, qw, qx, qy, qz] = words.split(/\s+/).map((word) => Number(word.replace(',', '.')));
  return unitPose([x, y, z], [qx, qy, qz, qw]);
}

export function parsePcd(file: Buffer, context: CloudContext): RawPoints {
  const { path } = context;
  const header = splitHeader(file, /^[ \t]*DATA[ \t]+[^\r\n]*/im, path);
  if (!header) throw new InputError(`${path}: is truncated or not a PCD file: its header has no DATA line`);
  const { lines, body } = header;
  const entries = new Map(lines.map(([key, ...values]) => [key.toUpperCase(), values]));
  const columns = columnsOf(entries, path);
  const [points, width, height = 1] = ['POINTS', 'WIDTH', 'HEIGHT'].map((key) => entries.get(key)?.map(Number)[0]);
  const count = points ?? (width ?? NaN) * height;
  checkCount(count, path);
  const encoding = entries.get('DATA')?.[0]?.toLowerCase();
  if (encoding === 'ascii') {
    const names = columns.flatMap((column) => Array<string>(column.count).fill(column.name));
    return parseTextCloud({ body, count, columns: names, firstLine: lines.length + 1 }, context);
  }
  if (encoding === 'binary_compressed' && count > 0) return parseCompressed(body, count, columns, context);
  if (encoding === 'binary' || encoding === 'binary_compressed')
    return unpackPoints({ bytes: body, count, fields: fieldsOf(columns) }, context);
  throw new InputError(`${path}: DATA is "${encoding?.slice(0, 40)}", not ascii, binary or binary_compressed`);
}
