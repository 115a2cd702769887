/**
 * LAZ's compression of LAS point format 0, version 2, for points that are all their pulse's only return.
 * The JavaScript builds of the LAZ libraries only decompress.
 */
import { Encoder, IntegerCoder, SymbolModel } from './arithmetic';

export const RECORD_BYTES = 20;
export const CHUNK_POINTS = 50_000;
/** Places in a record, in bytes. */
export const IN_RECORD = { intensity: 12, returns: 14, class: 15 };
/** Return 1 of 1. */
export const ONLY_RETURN = 0b001_001;

/** The specification's running stand-in for the median of the last five values. */
class Median {
  private readonly sorted = [0, 0, 0, 0, 0];
  private dropsHighest = true;

  get value(): number {
    return this.sorted[2];
  }

  add(value: number): void {
    const { sorted, dropsHighest } = this;
    if (dropsHighest ? value >= sorted[2] : value <= sorted[2]) this.dropsHighest = !dropsHighest;
    let at = dropsHighest ? 4 : 0;
    if (dropsHighest) for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
    else for (; at < 4 && sorted[at + 1] < value; at++) sorted[at] = sorted[at + 1];
    sorted[at] = value;
  }
}

/** Up to CHUNK_POINTS records: the first as it is, and each other by how it differs from the one before. */
export function compressChunk(records: Buffer): Buffer {
  const encoder = new Encoder();
  const [xs, ys, zs] = [0, 1, 2].map(() => new IntegerCoder(encoder, 32));
  const [intensities, changes, stepsX, stepsY] = [
    new IntegerCoder(encoder, 16),
    new SymbolModel(64),
    new Median(),
    new Median(),
  ];
  const classesAfter: SymbolModel[] = [];
  let [lastIntensity, lastZ] = [0, 0];
  for (let at = RECORD_BYTES; at < records.length; at += RECORD_BYTES) {
    const before = at - RECORD_BYTES;
    const intensity = records.readUInt16LE(at + IN_RECORD.intensity);
    const [lastClass, ownClass] = [records[before + IN_RECORD.class], records[at + IN_RECORD.class]];
    encoder.symbol(changes, (intensity === lastIntensity ? 0 : 16) | (ownClass === lastClass ? 0 : 8));
    if (intensity !== lastIntensity) intensities.write(lastIntensity, intensity, 0);
    if (ownClass !== lastClass) encoder.symbol((classesAfter[lastClass] ??= new SymbolModel(256)), ownClass);

    const dx = (records.readInt32LE(at) - records.readInt32LE(before)) | 0;
    const dy = (records.readInt32LE(at + 4) - records.readInt32LE(before + 4)) | 0;
    const z = records.readInt32LE(at + 8);
    const sizeX = xs.write(stepsX.value, dx, 1);
    const sizeY = ys.write(stepsY.value, dy, 1 + Math.min(20, sizeX & ~1));
    zs.write(lastZ, z, 1 + Math.min(18, ((sizeX + sizeY) >> 1) & ~1));
    stepsX.add(dx);
    stepsY.add(dy);
    [lastIntensity, lastZ] = [intensity, z];
  }
  return Buffer.concat([records.subarray(0, RECORD_BYTES), encoder.finish()]);
}

/** What ends the file: version 0, the number of chunks, and their sizes in bytes. */
export function chunkTable(sizes: number[]): Buffer {
  const [head, encoder] = [Buffer.alloc(8), new Encoder()];
  head.writeUInt32LE(sizes.length, 4);
  const coder = new IntegerCoder(encoder, 32);
  sizes.forEach((size, i) => coder.write(sizes[i - 1] ?? 0, size, 1));
  return sizes.length > 0 ? Buffer.concat([head, encoder.finish()]) : head;
}

/** The variable-length record that says how the points are compressed. */
export function compressionRecord(): Buffer {
  const record = Buffer.alloc(54 + 40);
  record.write('laszip encoded', 2, 'latin1');
  record.writeUInt16LE(22204, 18);
  record.writeUInt16LE(40, 20);
  const body = record.subarray(54);
  // Point by point in chunks, by the arithmetic coder, as LASzip 2.2 does.
  body.set([2, 0, 0, 0, 2, 2]);
  body.writeUInt32LE(CHUNK_POINTS, 12);
  // No special records, and one item: type 6, which is point format 0, in version 2.
  body.fill(255, 16, 32);
  [1, 6, RECORD_BYTES, 2].forEach((value, i) => body.writeUInt16LE(value, 32 + 2 * i));
  return record;
}
