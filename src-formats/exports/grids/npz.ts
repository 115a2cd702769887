import { Zip, type ZipInputFile } from 'fflate';
import { writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';

export type Numbers = Uint8Array | Uint16Array | Int32Array | Float32Array | Float64Array;

export interface NumpyArray {
  /** Empty for a scalar. */
  shape: number[];
  /** In C order. */
  data: Numbers;
}

const DTYPES: Record<string, string> = {
  Uint8Array: '|u1',
  Uint16Array: '<u2',
  Int32Array: '<i4',
  Float32Array: '<f4',
  Float64Array: '<f8',
};

const MAGIC = Buffer.from('\x93NUMPY\x01\x00', 'latin1');
const DEFLATE = 8;

/** NumPy's format 1.0: the data start at a multiple of 64 bytes. */
export function npy({ shape, data }: NumpyArray): Buffer {
  const dimensions = shape.map((size) => `${size},`).join(' ');
  const text = `{'descr': '${DTYPES[data.constructor.name]}', 'fortran_order': False, 'shape': (${dimensions}), }`;
  const header = `${text.padEnd(64 * Math.ceil((MAGIC.length + text.length + 3) / 64) - MAGIC.length - 3)}\n`;
  const length = Buffer.from([header.length & 255, header.length >> 8]);
  return Buffer.concat([
    MAGIC,
    length,
    Buffer.from(header),
    Buffer.from(data.buffer, data.byteOffset, data.byteLength),
  ]);
}

/** Node's own zlib is several times quicker than JavaScript, and a gzip member holds both things that a ZIP needs. */
async function entryOf(name: string, array: NumpyArray): Promise<{ file: ZipInputFile; deflated: Buffer }> {
  const plain = npy(array);
  const member = await promisify(gzip)(plain, { level: 3, chunkSize: 2 ** 18 });
  const crc = member.readUInt32LE(member.length - 8);
  return {
    file: { filename: `${name}.npy`, size: plain.length, crc, compression: DEFLATE },
    deflated: member.subarray(10, -8),
  };
}

/** As `numpy.savez_compressed` writes it. */
export async function writeNpz(path: string, arrays: Record<string, NumpyArray>): Promise<void> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const { file, deflated } of await Promise.all(Object.entries(arrays).map((entry) => entryOf(...entry)))) {
    zip.add(file);
    file.ondata?.(null, new Uint8Array(deflated), true);
  }
  zip.end();
  await writeFile(path, Buffer.concat(chunks));
}
