/** LAS 1.2 with point format 0, to a millimetre, and the same as LAZ. */
import type { Vector3 } from '../../../src-shared/geometry/pose';
import { sum } from '../../../src-shared/statistics';
import { AT, COMPRESSED, LAS_MAGIC, SHORTEST_HEADER } from '../las';
import type { CloudEncoding, PointBatch } from './encoding';
import {
  CHUNK_POINTS,
  chunkTable,
  compressChunk,
  compressionRecord,
  IN_RECORD,
  ONLY_RETURN,
  RECORD_BYTES,
} from './laz';

const SCALE = 0.001;
/** Places in the header, in bytes, that reading has no use for. */
const ALSO_AT = { major: 24, software: 58, size: 94, records: 100, firstReturns: 111, bounds: 179 };
/** ASPRS's classes. */
const [UNCLASSIFIED, GROUND] = [1, 2];

export class LasEncoding implements CloudEncoding {
  private readonly offsets: number[];
  private readonly least = [Infinity, Infinity, Infinity];
  private readonly greatest = [-Infinity, -Infinity, -Infinity];
  private count = 0;

  constructor(origin: Vector3) {
    this.offsets = origin.map(Math.round);
  }

  header(): Buffer {
    const header = Buffer.alloc(SHORTEST_HEADER);
    header.write(LAS_MAGIC);
    header.set([1, 2], ALSO_AT.major);
    header.write('Gridtruth', ALSO_AT.software);
    header.writeUInt16LE(SHORTEST_HEADER, ALSO_AT.size);
    header.writeUInt32LE(SHORTEST_HEADER, AT.points);
    header.writeUInt16LE(RECORD_BYTES, AT.stride);
    for (const at of [AT.count, ALSO_AT.firstReturns]) header.writeUInt32LE(this.count, at);
    this.offsets.forEach((offset, axis) => {
      header.writeDoubleLE(SCALE, AT.scales + 8 * axis);
      header.writeDoubleLE(offset, AT.offsets + 8 * axis);
      [this.greatest, this.least].forEach((steps, end) =>
        header.writeDoubleLE(offset + (this.count && SCALE * steps[axis]), ALSO_AT.bounds + 16 * axis + 8 * end),
      );
    });
    return header;
  }

  encode({ xyz, intensity, ground }: PointBatch): Buffer {
    const records = Buffer.alloc(RECORD_BYTES * intensity.length);
    for (let i = 0, at = 0; i < intensity.length; i++, at += RECORD_BYTES) {
      for (let axis = 0; axis < 3; axis++) {
        const steps = Math.round((xyz[3 * i + axis] - this.offsets[axis]) / SCALE);
        records.writeInt32LE(steps, at + 4 * axis);
        this.least[axis] = Math.min(this.least[axis], steps);
        this.greatest[axis] = Math.max(this.greatest[axis], steps);
      }
      records.writeUInt16LE(Math.round(65535 * intensity[i]), at + IN_RECORD.intensity);
      records[at + IN_RECORD.returns] = ONLY_RETURN;
      records[at + IN_RECORD.class] = ground[i] ? GROUND : UNCLASSIFIED;
    }
    this.count += intensity.length;
    return records;
  }
}

export class LazEncoding extends LasEncoding {
  /** The records of a chunk that is not full yet. */
  private waiting = Buffer.alloc(0);
  private readonly chunkSizes: number[] = [];

  /** The points begin with the place of the chunk table. */
  override header(): Buffer {
    const header = Buffer.concat([super.header(), compressionRecord(), Buffer.alloc(8)]);
    header[AT.format] = COMPRESSED;
    header.writeUInt32LE(1, ALSO_AT.records);
    header.writeUInt32LE(header.length - 8, AT.points);
    header.writeBigInt64LE(BigInt(header.length + sum(this.chunkSizes)), header.length - 8);
    return header;
  }

  override encode(batch: PointBatch): Buffer {
    this.waiting = Buffer.concat([this.waiting, super.encode(batch)]);
    const chunks = [];
    while (this.waiting.length >= CHUNK_POINTS * RECORD_BYTES) chunks.push(this.nextChunk());
    return Buffer.concat(chunks);
  }

  end(): Buffer {
    const last = this.waiting.length > 0 ? [this.nextChunk()] : [];
    return Buffer.concat([...last, chunkTable(this.chunkSizes)]);
  }

  private nextChunk(): Buffer {
    const chunk = compressChunk(this.waiting.subarray(0, CHUNK_POINTS * RECORD_BYTES));
    this.waiting = this.waiting.subarray(CHUNK_POINTS * RECORD_BYTES);
    this.chunkSizes.push(chunk.length);
    return chunk;
  }
}
