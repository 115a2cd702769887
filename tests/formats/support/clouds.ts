/** Clouds in every encoding, from one description. */
export interface Column {
  name: string;
  /** As PCD has it: F4, U2 and so on. */
  type: string;
  count?: number;
}

function scalar(type: string, value: number, bigEndian = false) {
  const arrays = {
    F4: Float32Array,
    F8: Float64Array,
    I1: Int8Array,
    I2: Int16Array,
    I4: Int32Array,
    U1: Uint8Array,
    U2: Uint16Array,
    U4: Uint32Array,
  };
  const bytes = Buffer.from(
    type[1] === '8' && type[0] !== 'F'
      ? BigInt64Array.of(BigInt(value)).buffer
      : arrays[type as keyof typeof arrays].of(value).buffer,
  );
  return bigEndian ? bytes.reverse() : bytes;
}

/** Greedy, with literals one at a time. */
function lzf(data: Buffer) {
  const out: number[] = [];
  for (let at = 0; at < data.length;) {
    const from = at > 0 && at + 3 <= data.length ? data.lastIndexOf(data.subarray(at, at + 3), at - 1) : -1;
    let length = 0;
    while (
      from >= 0 &&
      at - from <= 8192 &&
      length < 264 &&
      at + length < data.length &&
      data[from + length] === data[at + length]
    )
      length++;
    const back = at - from - 1;
    if (length < 3) out.push(0, data[at]);
    else out.push((Math.min(7, length - 2) << 5) | (back >> 8), ...(length >= 9 ? [length - 9] : []), back & 255);
    at += Math.max(1, length);
  }
  return Buffer.from(out);
}

export const PCD_ENCODINGS = ['ascii', 'binary', 'binary_compressed'] as const;

/** A field with COUNT above 1 repeats its value. */
export function pcd(columns: Column[], points: number[][], encoding: (typeof PCD_ENCODINGS)[number], height = 1) {
  const line = (key: string, of: (column: Column) => unknown) => `${key} ${columns.map(of).join(' ')}\n`;
  const header =
    '# .PCD v0.7 - Point Cloud Data file format\nVERSION 0.7\n' +
    line('FIELDS', ({ name }) => name) +
    line('SIZE', ({ type }) => type[1]) +
    line('TYPE', ({ type }) => type[0]) +
    line('COUNT', ({ count = 1 }) => count) +
    `WIDTH ${points.length / height}\nHEIGHT ${height}\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS ${points.length}\nDATA ${encoding}\n`;
  const values = (point: number[], c: number): number[] => Array(columns[c].count ?? 1).fill(point[c]);
  const bytes = (point: number[], c: number) => values(point, c).map((value) => scalar(columns[c].type, value));
  if (encoding === 'ascii')
    return Buffer.from(
      header +
        points
          .map(
            (point) =>
              `${columns
                .flatMap((_, c) => values(point, c))
                .join(' ')
                .toLowerCase()}\n`,
          )
          .join(''),
    );
  if (encoding === 'binary')
    return Buffer.concat([
      Buffer.from(header),
      ...points.flatMap((point) => columns.flatMap((_, c) => bytes(point, c))),
    ]);
  const plain = Buffer.concat(columns.flatMap((_, c) => points.flatMap((point) => bytes(point, c))));
  return Buffer.concat([Buffer.from(header), scalar('U4', lzf(plain).length), scalar('U4', plain.length), lzf(plain)]);
}

export const PLY_FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

/** With an element before the vertices and faces after them. */
export function ply(points: number[][], format: (typeof PLY_FORMATS)[number]) {
  const header = `ply\nformat ${format} 1.0\ncomment made by a test\nelement camera 1\nproperty short id\nelement vertex ${points.length}\nproperty uchar red\nproperty double x\nproperty float y\nproperty float32 z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n`;
  if (format === 'ascii')
    return Buffer.from(`${header}7\n${points.map((point) => `255 ${point.join(' ')}\n`).join('')}3 0 1 2\n`);
  const row = (types: string[], values: number[]) =>
    types.map((type, i) => scalar(type, values[i], format === 'binary_big_endian'));
  return Buffer.concat([
    Buffer.from(header),
    ...row(['I2'], [7]),
    ...points.flatMap((point) => row(['U1', 'F8', 'F4', 'F4'], [255, ...point])),
    ...row(['U1', 'I4'], [1, 0]),
  ]);
}

export const XYZ: Column[] = ['x', 'y', 'z'].map((name) => ({ name, type: 'F4' }));

export function npy(descr: string, shape: string, values: Float32Array | Float64Array, fortran = false) {
  const header = `{'descr': ${descr}, 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape}), }`;
  const start = Buffer.from(`\x93NUMPY\x01\x00\xb6\x00${header.padEnd(181)}\n`, 'latin1');
  return Buffer.concat([start, Buffer.from(values.buffer)]);
}
