import { open } from 'node:fs/promises';
import { extensionOf } from '../../files';
import type { CloudEncoding, CloudPlace, PointBatch } from './encoding';
import { LasEncoding, LazEncoding } from './las';

/** A text header is padded to this length, within its comment. */
const HEADER_BYTES = 256;

/** PCD and PLY: lines of text, then x, y, z and intensity for each point. */
function plainEncoding(far: boolean, linesOf: (count: number, comment: string) => string[]): CloudEncoding {
  const size = far ? 8 : 4;
  let count = 0;
  return {
    header() {
      const textWith = (padding: number): string => `${linesOf(count, `Gridtruth${' '.repeat(padding)}`).join('\n')}\n`;
      return Buffer.from(textWith(HEADER_BYTES - textWith(0).length));
    },
    encode({ xyz, intensity }) {
      const bytes = Buffer.alloc((3 * size + 4) * intensity.length);
      for (let i = 0, at = 0; i < intensity.length; i++) {
        for (let k = 3 * i; k < 3 * i + 3; k++)
          at = far ? bytes.writeDoubleLE(xyz[k], at) : bytes.writeFloatLE(xyz[k], at);
        at = bytes.writeFloatLE(intensity[i], at);
      }
      count += intensity.length;
      return bytes;
    },
  };
}

const ENCODINGS: Record<string, (place: CloudPlace) => CloudEncoding> = {
  '.pcd': ({ far }) =>
    plainEncoding(far, (count, comment) => [
      `# .PCD v0.7 by ${comment}`,
      ...['VERSION 0.7', 'FIELDS x y z intensity', far ? 'SIZE 8 8 8 4' : 'SIZE 4 4 4 4', 'TYPE F F F F'],
      ...['COUNT 1 1 1 1', `WIDTH ${count}`, 'HEIGHT 1', 'VIEWPOINT 0 0 0 1 0 0 0', `POINTS ${count}`, 'DATA binary'],
    ]),
  '.ply': ({ far }) =>
    plainEncoding(far, (count, comment) => [
      ...['ply', 'format binary_little_endian 1.0', `comment ${comment}`, `element vertex ${count}`],
      ...['x', 'y', 'z'].map((axis) => `property ${far ? 'double' : 'float'} ${axis}`),
      ...['property float intensity', 'end_header'],
    ]),
  '.las': ({ origin }) => new LasEncoding(origin),
  '.laz': ({ origin }) => new LazEncoding(origin),
};

/** Writes a cloud of any size, in the format of the path's extension. Returns the number of points. */
export async function writeCloud(path: string, place: CloudPlace, batches: AsyncIterable<PointBatch>): Promise<number> {
  const encoding = ENCODINGS[extensionOf(path)](place);
  const file = await open(path, 'wx');
  try {
    let count = 0;
    await file.writeFile(encoding.header());
    for await (const batch of batches) {
      await file.writeFile(encoding.encode(batch));
      count += batch.intensity.length;
    }
    if (encoding.end) await file.writeFile(encoding.end());
    const header = encoding.header();
    await file.write(header, 0, header.length, 0);
    return count;
  } finally {
    await file.close();
  }
}
