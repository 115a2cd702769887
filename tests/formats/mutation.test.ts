/** Whatever is done to a valid file, reading it gives a sound result or a message that names a file. */
import fc from 'fast-check';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { parseCloud, readCloud } from '../../src-formats/clouds';
import { examine } from '../../src-formats/diagnosis';
import { openRecording } from '../../src-formats/recordings';
import { parseYaml } from '../../src-formats/yaml';
import { isInputError } from '../../src-shared/errors';
import { folderMaker } from '../support/labels';
import { cloudOn, poseOn, transformOn, writeDb3, writeMcap, writeRos1 } from './support/bags';
import { npy, pcd, PCD_ENCODINGS, ply, PLY_FORMATS, XYZ } from './support/clouds';
import { writeDair, writeOpv2v, writeTumtraf, writeV2v4real } from './support/cooperative';
import { binOf, lines, makeDemo, placeOf, put, quaternionOf, type Demo, type DemoScan } from './support/demo';
import { writeKittiOdometry, writeKittiRaw, writeKittiTracking } from './support/kitti';
import { writeNuscenes, writeSustech } from './support/single-vehicle';

const newFolder = folderMaker();
let demo: Demo;

beforeAll(async () => {
  const { folder, roadside, cars, frames } = await makeDemo(newFolder(), 0.2);
  const thinned = (scans: DemoScan[]) => scans.map((scan) => ({ ...scan, xyz: scan.xyz.slice(0, 12) }));
  demo = {
    folder,
    roadside: thinned(roadside),
    cars: cars.map(thinned),
    frames: frames.map((boxes) => boxes.slice(0, 2)),
  };
});

const TOKENS = [
  '',
  '0',
  '-1',
  '1e999',
  '1e308',
  '999999999',
  'NaN',
  'null',
  '[]',
  '{}',
  '""',
  '"',
  '\n',
  ',',
  '#',
  '*a',
  '__proto__',
];

/** Up to three edits: of a byte, of four bytes as a length, of a word, of a stretch, or of the end. */
const mutations = fc.array(fc.tuple(fc.nat(5), fc.nat(), fc.nat()), { minLength: 1, maxLength: 3 }).map(
  (edits) => (original: Buffer) =>
    edits.reduce((bytes, [kind, place, value]) => {
      const at = place % (bytes.length + 1);
      const replaced = (from: number, length: number, by: Uint8Array) =>
        Buffer.concat([bytes.subarray(0, from), by, bytes.subarray(from + length)]);
      if (kind === 0) return replaced(at, 1, Uint8Array.of(value));
      if (kind === 1) return replaced(at, 4, Buffer.from(Int32Array.of([-1, 0, 2 ** 31 - 1, value][value % 4]).buffer));
      if (kind === 2) return replaced(at, value % 40, bytes.subarray(at, at + (value % 3) * (value % 40)));
      if (kind === 3) return bytes.subarray(0, at);
      const words = [...bytes.toString('latin1').matchAll(/"[^"]*"|[-\w.]+/g)];
      const word = words[place % words.length];
      return word ? replaced(word.index, word[0].length, Buffer.from(TOKENS[value % TOKENS.length])) : bytes;
    }, original),
);

async function soundOrRefused(place: string, read: () => unknown) {
  try {
    await read();
  } catch (error) {
    if (!isInputError(error)) throw error;
    expect(error.message).toContain(place);
    expect(error.message).not.toMatch(/Cannot read prop|is not a function|is not iterable/);
  }
}

const expectFinite = (values: Iterable<number>) =>
  expect([...values].filter((value) => !Number.isFinite(value))).toEqual([]);

const POINTS = Array.from({ length: 12 }, (_, i) => [i / 4, -i, 1.5, i * 1e6]);
const COLUMNS = [...XYZ, { name: 't', type: 'U4', count: 2 }];

it.each([
  ...PCD_ENCODINGS.map((encoding) => [`${encoding}.pcd`, pcd(COLUMNS, POINTS, encoding)] as const),
  ...PLY_FORMATS.map(
    (format) =>
      [
        `${format}.ply`,
        ply(
          POINTS.map((point) => point.slice(0, 3)),
          format,
        ),
      ] as const,
  ),
  ['scan.bin', binOf(POINTS.flat())] as const,
  ['scan.npy', npy("'<f4'", '12, 4', Float32Array.from(POINTS.flat()))] as const,
  ['scan.las', readFileSync(join(import.meta.dirname, '../fixtures/las-1.4.las'))] as const,
])('%s', (path, bytes) =>
  fc.assert(
    fc.asyncProperty(mutations, (mutate) =>
      soundOrRefused(path, () => {
        const { count, xyz, timeOffsets = [] } = parseCloud(mutate(bytes), { path });
        expect(xyz).toHaveLength(3 * count);
        expectFinite([...xyz, ...timeOffsets]);
      }),
    ),
    { numRuns: 1000 },
  ),
);

const messages = () => [
  transformOn('/tf_static', 'base_link', 'lidar', 1, demo.roadside[0].pose),
  ...demo.cars[0].flatMap((scan) => [
    cloudOn('/points', 'lidar', scan),
    poseOn('/odom', 'map', 'base_link', scan.time, scan.pose),
  ]),
];

function writeOwnFolders(root: string) {
  const [scans] = demo.cars;
  scans.forEach(({ xyz }, i) => put(root, `scans/${i}.bin`, binOf(xyz)));
  put(root, 'poses.txt', lines(scans.map(({ time, pose }) => [time, ...placeOf(pose), ...quaternionOf(pose)])));
  put(
    root,
    'gnss.csv',
    `time,lat,lon,alt,yaw\n${lines(
      scans.map(({ time }) => [time, 48.1, 11.5, 500, 0.2]),
      ',',
    )}`,
  );
  put(root, 'stamps.txt', lines(scans.map(({ time }) => [time])));
  const agents = [
    { id: 'a', scans: 'scans', poses: 'poses.txt', mounting: { z: 1 } },
    { id: 'b', scans: 'scans', poses: 'gnss.csv', times: 'stamps.txt', timeOffset: 0.1 },
  ];
  put(root, 'recording.json', { version: 1, agents });
}

const LAYOUTS: [string, (root: string) => unknown][] = [
  ['recording.json', writeOwnFolders],
  ['KITTI raw', (root) => writeKittiRaw(demo, root)],
  ['KITTI tracking', (root) => writeKittiTracking(demo, root)],
  ['SemanticKITTI', (root) => writeKittiOdometry(demo, root, true)],
  ['DAIR-V2X-C', (root) => writeDair(demo, root, 'world')],
  ['V2X-Seq', (root) => writeDair(demo, root, 'sequential')],
  ['V2XSet', (root) => writeOpv2v(demo, root)],
  ['V2V4Real', (root) => writeV2v4real(demo, root)],
  ['TUMTraf', (root) => writeTumtraf(demo, root)],
  ['nuScenes', (root) => writeNuscenes(demo, root, ['scene-1'])],
  ['SUSTechPOINTS', (root) => writeSustech(demo, root)],
  ['MCAP', (root) => writeMcap(root, 'a.mcap', messages())],
  ['MCAP with zstd', (root) => writeMcap(root, 'a.mcap', messages(), { compression: 'zstd' })],
  ['ROS 1', (root) => writeRos1(root, 'a.bag', messages())],
  ['ROS 1 with LZ4', (root) => writeRos1(root, 'a.bag', messages(), { compression: 'lz4' })],
  ['ROS 2 in SQLite', (root) => writeDb3(root, 'a.db3', messages())],
];

it.each(LAYOUTS)('%s', async (_, write) => {
  const root = newFolder();
  await write(root);
  const files = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && !/\.(pcd|bin)$/.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
  const { path } = await openRecording(root);
  const read = async () => {
    const recording = await openRecording(path);
    for (const { scans } of recording.agents) {
      expectFinite(scans.flatMap(({ time, pose }) => [time, ...Object.values(pose)]));
      await readCloud(scans[0].source);
    }
    const { reference } = await examine(recording);
    expectFinite(
      reference?.tracks.flatMap(({ boxes }) =>
        boxes.flatMap(({ time, x, y, z, yaw, length }) => [time, x, y, z, yaw, length]),
      ) ?? [],
    );
  };
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...files), mutations, async (file, mutate) => {
      const original = readFileSync(file);
      writeFileSync(file, mutate(original));
      await soundOrRefused(root, read).finally(() => writeFileSync(file, original));
    }),
    { numRuns: 100 },
  );
});

it('YAML that nests deeply is refused, and aliases are never expanded', () => {
  for (const text of ['['.repeat(1e5), '- '.repeat(1e5), '? '.repeat(1e5)])
    expect(() => parseYaml(text, 'a.yaml')).toThrow('nested more than 100 deep');
  const laughs = Array.from({ length: 40 }, (_, i) => `k${i + 1}: &k${i + 1} [*k${i}, *k${i}, *k${i}]`);
  expect(Object.keys(parseYaml(['k0: &k0 [1]', ...laughs].join('\n'), 'a.yaml') as object)).toHaveLength(41);
});
