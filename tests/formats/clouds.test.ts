import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseCloud, readCloud } from '../../src-formats/clouds';
import { SCALARS } from '../../src-formats/clouds/fields';
import { Random } from '../../src-shared/random';
import { folderMaker } from '../support/labels';
import { npy, pcd, PCD_ENCODINGS, ply, PLY_FORMATS, XYZ } from './support/clouds';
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

  it('passes over a field with COUNT 0, and keeps the intensity or else the red of the colour', () => {
    const intensityBy = (name: string, type: string, value: number) => {
      const columns = [...XYZ, { name: '_', type: 'U1', count: 0 }, { name, type }];
      return parseCloud(pcd(columns, [[1, 2, 3, 0, value]], encoding), { path: 'a.pcd' }).intensity?.[0];
    };
    const packed = new Float32Array(Uint32Array.of(0x330000).buffer)[0];
    expect([intensityBy('intensity', 'U2', 3530), intensityBy('scalar_Reflectivity', 'F4', 0.5)]).toEqual([3530, 0.5]);
    expect([intensityBy('rgb', 'F4', packed), intensityBy('rgba', 'U4', 0xff330000)]).toEqual(
      Array(2).fill(expect.closeTo(0.2)),
    );
    expect(intensityBy('ring', 'U2', 7)).toBeUndefined();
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
    ['a name that CloudCompare changed', 'scalar_Time', 'F4', [0, 0.1], [0, 0.1]],
    ['epoch seconds that float32 has rounded', 'time', 'F4', [epoch, epoch + 128], undefined],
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

describe('stray times of points', () => {
  const epoch = 1_700_000_000;
  const offsetsOf = (type: string, times: number[], pointTime?: string | false) =>
    parseCloud(
      pcd(
        [...XYZ, { name: pointTime || 't', type }],
        times.map((time) => [1, 2, 3, time]),
        'binary',
      ),
      { path: 'a.pcd', time: epoch, pointTime },
    ).timeOffsets;
  const sweep = Array.from({ length: 101 }, (_, i) => i / 1000);

  it.each([
    ['wrapped round', 'U4', (s: number) => s * 1e9, [4_294_000_000, 4_294_000_100]],
    ['zero among epoch times', 'F8', (s: number) => epoch + s, Array(150).fill(0)],
    ['NaN and infinite', 'F4', (s: number) => s, [NaN, Infinity]],
    ['-1 among seconds', 'F4', (s: number) => s, Array(30).fill(-1)],
    ['the greatest of their type among milliseconds', 'U2', (s: number) => Math.round(s * 1e3), Array(20).fill(65535)],
  ])('that are %s leave the others as they are', (_, type, timeOf, strays) =>
    expect([...(offsetsOf(type, [...strays, ...sweep.map(timeOf)]) ?? [])]).toEqual(
      [...strays.map(() => 0.05), ...sweep].map((seconds) => expect.closeTo(seconds, 5)),
    ),
  );

  it('are not looked for where another field is named, or none', () => {
    expect(offsetsOf('F4', [0, 80], 'curvature')).toEqual(Float32Array.of(0, 0.08));
    expect(offsetsOf('F4', sweep, false)).toBeUndefined();
  });
});

describe('NumPy arrays', () => {
  const rows = Array.from({ length: 20 }, (_, i) => [i, -i, i / 4, 0.5, 7]);
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const records = "[('ring', '<f4'), ('x', '<f4'), ('y', '<f4'), ('z', '<f4'), ('intensity', '<f4')]";

  it.each([
    ["'<f4'", '20, 5', false, Float32Array.from(rows.flat())],
    ["'<f8'", '20, 5', true, Float64Array.from(columns.flat())],
    ["'<f4'", '5, 20', false, Float32Array.from(columns.flat())],
    ["'<f4'", '4, 5, 5', false, Float32Array.from(rows.flat())],
    [records, '20,', false, Float32Array.from(rows.flatMap((row) => [7, ...row.slice(0, 4)]))],
  ])('are read with the type %s and the shape (%s)', (descr, shape, fortran, values) => {
    const { xyz, intensity } = parseCloud(npy(descr, shape, values, fortran), { path: 'a.npy' });
    expect([[...xyz], intensity?.[19]]).toEqual([rows.flatMap((row) => row.slice(0, 3)), 0.5]);
  });

  it.each([
    ["'|O'", '', 'pickled'],
    ["'<f2'", '20, 5', 'of type <f2'],
    ["'<f4'", '100,', 'has the shape (100,)'],
    ["'<f4'", '21, 5', 'is truncated'],
  ])('are refused with the type %s and the shape (%s)', (descr, shape, message) =>
    expect(() => xyzOf(npy(descr, shape, new Float32Array(100)), 'a.npy')).toThrow(message),
  );
});

describe('LAS and LAZ, as laspy writes them', () => {
  const fixture = (name: string) => `${import.meta.dirname}/../fixtures/${name}`;

  it.each(['las-1.4.las', 'las-1.2.laz', 'las-1.4.laz'])('%s gives points, intensity and times', async (name) => {
    expect(await readCloud({ path: fixture(name) })).toEqual({
      count: 3,
      xyz: Float32Array.from(POINTS.flat()),
      intensity: Float32Array.of(10, 20, 30),
      timeOffsets: Float32Array.of(0, 0.05, 0.1),
    });
  });

  it('refuses one that is cut short, and reads the next', async () => {
    const path = put(newFolder(), 'cut.laz', readFileSync(fixture('las-1.4.laz')).subarray(0, 500));
    await expect(readCloud({ path })).rejects.toThrow('cut.laz: is truncated');
    expect((await readCloud({ path: fixture('las-1.4.laz') })).count).toBe(3);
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

  /** Sixteen beams that point down and up in turn, as a VLP-16 fires them. Some rays have no return. */
  const random = new Random(1);
  const sweep = Array.from({ length: 16 * 210 }, (_, i) => {
    const [azimuth, elevation] = [(i >> 4) / 33.4, (i % 2 ? i % 16 : (i % 16) - 15) / 57];
    const range =
      random.uniform() < 0.1 ? 0 : Math.min(elevation < 0 ? -1.8 / elevation : 99, 25 + 15 * Math.sin(3 * azimuth));
    const xyz = [Math.cos(azimuth), Math.sin(azimuth), elevation].map((part) => Math.fround(part * range) + 0);
    return { xyz, intensity: random.uniform(), ring: i % 16, time: i / 33600, noise: random.normal() };
  });
  type Point = (typeof sweep)[number];

  it.each<[string, (point: Point) => number[]]>([
    ['nothing', () => []],
    ['intensity', (p) => [p.intensity]],
    ['zeros', () => [0]],
    ['intensity and time', (p) => [p.intensity, p.time]],
    ['intensity, ring and time', (p) => [Math.round(255 * p.intensity), p.ring, p.time]],
    ['a normal', (p) => [Math.sin(p.noise), Math.cos(p.noise), p.intensity]],
    ['intensity and a velocity', (p) => [p.intensity, p.noise, -p.noise, 0]],
    ['PCL’s padding', (p) => [1, p.intensity, 0, 0, 0]],
    ['five more', (p) => [p.intensity, p.ring, p.time, 1, p.noise]],
  ])('is read with %s after x, y and z, in float32 or float64 and in any order', (_, more) => {
    for (const points of [sweep, sweep.map((_, i) => sweep[(i * 773) % sweep.length])])
      for (const type of [Float32Array, Float64Array]) {
        const values = type.from(points.flatMap((point) => [...point.xyz, ...more(point)]));
        expect(parseCloud(Buffer.from(values.buffer), { path: 'a.bin' }).xyz.join()).toBe(
          points.flatMap(({ xyz }) => xyz).join(),
        );
      }
  });

  it('takes its columns as they are named', () => {
    const bytes = Buffer.from(Float64Array.of(0, 1, 2, 3, 0.1, 4, 5, 6).buffer);
    expect(parseCloud(bytes, { path: 'a.bin', columns: ['time', 'x', 'y', 'z'], dtype: 'float64' })).toEqual({
      count: 2,
      xyz: Float32Array.of(1, 2, 3, 4, 5, 6),
      timeOffsets: Float32Array.of(0, 0.1),
    });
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
