/** ASPRS LAS 1.0 to 1.4, and LAZ, which is LAS with its point records compressed. */
import type { LazPerf } from 'laz-perf';
import { InputError } from '../../src-shared/errors';
import { LIMITS } from '../limits';
import { withoutProcessHooks } from '../wasm';
import { checkCount, unpackPoints, type Field } from './fields';
import type { CloudContext, RawPoints } from './points';

export const LAS_MAGIC = 'LASF';

/** Places in the public header block, in bytes. */
export const AT = {
  minor: 25,
  points: 96,
  format: 104,
  stride: 105,
  count: 107,
  scales: 131,
  offsets: 155,
  longCount: 247,
};
export const SHORTEST_HEADER = 227;
/** In the byte of the point format. */
export const COMPRESSED = 0x80;
/** The place of the GPS time in each point format; 0 where it has none. */
const TIME_AT = [0, 20, 0, 20, 20, 20, 22, 22, 22, 22, 22];

let laz: LazPerf | undefined;

/** Must have finished before a compressed file is parsed. */
export async function loadLaz(): Promise<void> {
  const { createLazPerf } = await import('laz-perf');
  laz ??= await withoutProcessHooks(() => createLazPerf({ print: () => {}, printErr: () => {} }));
}

function decompress(file: Buffer, count: number, stride: number, path: string): Uint8Array {
  if (!laz) throw new InputError(`${path}: is compressed; name it .laz`);
  if (count * stride > LIMITS.blockBytes) throw new InputError(`${path}: its points are over the limit in size`);
  const records = new Uint8Array(count * stride);
  const [input, point, reader] = [laz._malloc(file.length), laz._malloc(stride), new laz.LASZip()];
  try {
    laz.HEAPU8.set(file, input);
    reader.open(input, file.length);
    for (let i = 0; i < count; i++) {
      reader.getPoint(point);
      records.set(laz.HEAPU8.subarray(point, point + stride), i * stride);
    }
    reader.delete();
    laz._free(input);
    laz._free(point);
    return records;
  } catch (cause) {
    // The instance's memory can no longer be trusted.
    laz = undefined;
    throw new InputError(`${path}: is truncated, or its compressed points are damaged`, { cause });
  }
}

export function parseLas(file: Buffer, context: CloudContext): RawPoints {
  const { path } = context;
  if (file.length < SHORTEST_HEADER || file.toString('latin1', 0, 4) !== LAS_MAGIC)
    throw new InputError(`${path}: is truncated or not a LAS file`);
  const hasLongCount = file[AT.minor] >= 4 && file.length >= AT.longCount + 8;
  const count = (hasLongCount && Number(file.readBigUInt64LE(AT.longCount))) || file.readUInt32LE(AT.count);
  const [format, stride] = [file[AT.format] & 0x3f, file.readUInt16LE(AT.stride)];
  checkCount(count, path);
  if (format >= TIME_AT.length || stride < Math.max(20, TIME_AT[format] + 8))
    throw new InputError(`${path}: has points of format ${format} and ${stride} bytes, which LAS lacks`);
  const fields: Field[] = [
    ...['x', 'y', 'z'].map((name, axis): Field => {
      const [factor, shift] = [AT.scales, AT.offsets].map((at) => file.readDoubleLE(at + 8 * axis));
      return { name, type: 'I4', offset: 4 * axis, stride, decode: (value) => value * factor + shift };
    }),
    { name: 'intensity', type: 'U2', offset: 12, stride },
  ];
  if (TIME_AT[format]) fields.push({ name: 'gps_time', type: 'F8', offset: TIME_AT[format], stride });
  const isCompressed = file[AT.format] & COMPRESSED && count > 0;
  const bytes = isCompressed ? decompress(file, count, stride, path) : file.subarray(file.readUInt32LE(AT.points));
  return unpackPoints({ bytes, count, fields }, context);
}
