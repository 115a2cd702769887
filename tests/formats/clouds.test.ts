import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCloud, readCloud } from '../../src-formats/clouds';
import { SCALARS } from '../../src-formats/clouds/fields';
import { folderMaker } from '../support/labels';
import { pcd, PCD_ENCODINGS, ply, PLY_FORMATS, XYZ } from './support/clouds';
import { binOf, put } from './support/demo';

const newFolder = folderMaker();
const POINTS = [
  [1.5, -2.25, 3],
  [0.125, 40, -0.5],
  [7, 8, 9],
];
const xyzOf = (bytes: Buffer | string, path = 'scan.pcd') => [...parseCloud(Buffer.from(bytes), { path }).xyz];

describe.each(PCD_ENCODINGS)('PCD, %s', (encoding) => {
  it('is read by its header, whatever the order, types and counts of its fields', () => {
    const type = fc.constantFrom(...SCALARS);
    const extra = fc.record({
      name: fc.constantFrom('_', 'intensity', 'ring#2', 'normal_x'),
      type,
      count: fc.integer({ min: 1, max: 4 }),
    });
    const layouts = fc.tuple(fc.tuple(type, type, type), fc.array(extra, { maxLength: 3 })).chain(([types, extras]) => {
      const columns = [...XYZ.map((axis, i) => ({ ...axis, type: types[i] })), ...extras];
      return fc.shuffledSubarray(columns, { minLength: columns.length });
    });
    const values = fc.array(fc.array(fc.nat(127), { minLength: 6, maxLength: 6 }), { maxLength: 30 });
    fc.assert(
      fc.property(layouts, values, (columns, points) => {
        const axes = XYZ.map(({ name }) => columns.findIndex((column) => column.name === name));
        expect(xyzOf(pcd(columns, points, encoding))).toEqual(
          points.flatMap((point) => axes.map((axis) => point[axis])),
        );
      }),
    );
  });

  it('drops the points of an organised cloud that are not finite, with their times and classes', () => {
    const points = [
      [1, 2, 3, 0],
      [NaN, NaN, NaN, 1e7],
      [4, Infinity, 6, 2e7],
      [7, 8, 9, 5e7],
    ];
    const bytes = pcd([...XYZ, { name: 't', type: 'U4' }], points, encoding, 2);
    const cloud = parseCloud(bytes, { path: 'a.pcd', classes: Uint16Array.of(10, 11, 12, 13) });
    expect(cloud).toEqual({
      count: 2,
      xyz: Float32Array.of(1, 2, 3, 7, 8, 9),
      timeOffsets: Float32Array.of(0, 0.05),
      classes: Uint16Array.of(10, 13),
    });
  });

  it('says that it is truncated', () => {
    expect(() => xyzOf(pcd(XYZ, POINTS, encoding).subarray(0, -5))).toThrow('scan.pcd: is truncated');
  });

  it.each([
    [1e9, 'over the limit'],
    [1e7, /truncated|not the size/],
  ])('refuses a claim of %d points without allocating', (claim, message) => {
    const bytes = Buffer.from(
      pcd(XYZ, POINTS, encoding).toString('latin1').replace('POINTS 3', `POINTS ${claim}`),
      'latin1',
    );
    const before = process.memoryUsage().arrayBuffers;
    expect(() => xyzOf(bytes)).toThrow(message);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e6);
  });
});

describe('PCD', () => {
  const text = pcd(XYZ, POINTS, 'ascii').toString();

  it.each([
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['a byte-order mark', `\uFEFF${text}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['tabs', text.replaceAll(' ', '\t')],
    ['decimal commas', text.replaceAll('.', ',')],
    ['exponents', text.replace('0.125', '1.25E-1').replace('40', '+4e1')],
    ['blank lines and no last line end', text.replaceAll('\n', '\n\n').trimEnd()],
    ['lower case', text.toLowerCase()],
  ])('reads the same with %s', (_, variant) => expect(xyzOf(variant)).toEqual(POINTS.flat()));

  it.each([
    [text.replace('FIELDS x y z', 'FIELDS x y w'), 'has no field z, only x y w'],
    [text.replace('SIZE 4 4 4', 'SIZE 4 4'), '3 FIELDS but 2 values of SIZE'],
    [text.replace('COUNT 1 1 1', 'COUNT 1 1 999999999'), 'COUNT claims more than'],
    [text.replace('-0.5', 'oops'), 'line 13: "oops" is not a number'],
    [text.replace(' -0.5', ''), 'line 13: has 2 values'],
    [`${text}1 2 3\n`, 'claims 3 points, but more follow'],
    ['', 'is empty'],
  ])('names the fault (%#)', (bytes, message) => expect(() => xyzOf(bytes)).toThrow(message));

  it('refuses a compressed block that claims gigabytes', () => {
    const bytes = pcd(XYZ, POINTS, 'binary_compressed');
    bytes.writeUInt32LE(4e9, bytes.indexOf('compressed\n') + 15);
    expect(() => xyzOf(bytes)).toThrow('claims 3815 MB, over the limit');
  });
});

describe('times of points', () => {
  const epoch = 1_700_000_000;
  it.each([
    ['seconds before the stamp', 'time', 'F4', [-0.1, 0], [-0.1, 0]],
    ['milliseconds', 'time', 'F4', [0, 99], [0, 0.099]],
    ['nanoseconds', 'offset_time', 'U4', [1e3, 99e6], [1e-6, 0.099]],
    ['epoch seconds', 'timestamp', 'F8', [epoch - 0.05, epoch + 0.05], [-0.05, 0.05]],
    ['epoch nanoseconds', 'timestamp', 'U8', [epoch * 1e9, epoch * 1e9 + 1e8], [0, 0.1]],
    ['seconds on another clock', 'timestamp', 'F8', [3600.5, 3600.6], [0, 0.1]],
    ['a field that is all zeros', 't', 'U4', [0, 0], undefined],
  ])('are offsets from the scan’s time, given %s', (_, name, type, values, expected) => {
    const bytes = pcd(
      [...XYZ, { name, type }],
      values.map((value) => [1, 2, 3, value]),
      'binary',
    );
    const { timeOffsets } = parseCloud(bytes, { path: 'a.pcd', time: epoch });
    expect(timeOffsets && [...timeOffsets]).toEqual(expected?.map((value) => expect.closeTo(value, 5)));
  });
});

describe('PLY', () => {
  it.each(PLY_FORMATS)('reads the vertices of %s', (format) => {
    expect(xyzOf(ply(POINTS, format), 'a.ply')).toEqual(POINTS.flat());
    expect(() => xyzOf(ply(POINTS, format).subarray(0, -14), 'a.ply')).toThrow('is truncated');
  });

  it('is known by its contents, whatever its name', () =>
    expect(xyzOf(ply(POINTS, 'ascii'), 'a.pcd')).toEqual(POINTS.flat()));
});

describe('.bin', () => {
  // A multiple of 20 points, so that the length fits four floats a point and five.
  const ring = Array.from({ length: 2000 }, (_, i) =>
    [20 * Math.cos(i / 300), 20 * Math.sin(i / 300), -1.7].map(Math.fround),
  );
  const shuffled = ring.map((_, i) => ring[(i * 773) % ring.length]);

  it.each([4, 5])('tells from the values that a point has %d floats', (floats) => {
    for (const points of [ring, shuffled, POINTS])
      expect(xyzOf(binOf(points.flat(), floats), 'a.bin')).toEqual(points.flat());
  });

  it('says that it is truncated, even where the rest would fit five floats', () => {
    for (const cut of [3, 20])
      expect(() => xyzOf(binOf(ring.flat()).subarray(0, -cut), 'a.bin')).toThrow('a.bin: is truncated');
  });

  it('gives clouds that outlast the next read', async () => {
    const folder = newFolder();
    const [first] = await Promise.all(
      [POINTS, ring].map((points, i) => readCloud({ path: put(folder, `${i}.bin`, binOf(points.flat())) })),
    );
    expect([...first.xyz]).toEqual(POINTS.flat());
  });

  it('refuses classes of another scan', async () => {
    const folder = newFolder();
    const source = {
      path: put(folder, '0.bin', binOf(POINTS.flat())),
      classes: put(folder, '0.label', Buffer.alloc(8)),
    };
    await expect(readCloud(source)).rejects.toThrow('has 3 points, but its .label file has 2 classes');
  });
});
