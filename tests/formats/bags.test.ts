import Sqlite from 'better-sqlite3';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { zstdCompressSync } from 'node:zlib';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { bytesOf } from '../../src-formats/bags/bytes';
import { decompress } from '../../src-formats/bags/compression';
import { lz4Frame } from '../../src-formats/bags/lz4-frame';
import { readCloud } from '../../src-formats/clouds';
import { openRecording } from '../../src-formats/recordings';
import { folderMaker } from '../support/labels';
import {
  cloudOn,
  fixOn,
  imuOn,
  livoxOn,
  poseOn,
  transformOn,
  writeDb3,
  writeFoxglove,
  writeMcap,
  writeRos1,
  type BagMessage,
} from './support/bags';
import {
  aboutZ,
  EPOCH,
  expectAgents,
  inverse,
  lines,
  makeDemo,
  matrixOf,
  movedBy,
  placeOf,
  put,
  quaternionOf,
  shift,
  times,
  type Demo,
  type DemoScan,
} from './support/demo';

const newFolder = folderMaker();
let demo: Demo;
beforeAll(async () => void (demo = await makeDemo(newFolder(), 0.6)));

const MOUNTING = times(shift(1.2, 0, 1.8), aboutZ(0.3));
const ODOM = times(shift(5, -3, 0), aboutZ(0.1));

function car(scans: DemoScan[], poses: 'tf' | 'odometry' | 'pose', name = ''): BagMessage[] {
  const [topic, base, lidar] = name ? [`/${name}`, `${name}/base_link`, `${name}/lidar`] : ['', 'base_link', 'lidar'];
  return [
    transformOn('/tf_static', base, `/${lidar}`, scans[0].time, MOUNTING),
    ...scans.flatMap((scan) => {
      const body = times(scan.pose, inverse(MOUNTING));
      const inOdom = times(inverse(ODOM), body);
      const pose = {
        tf: transformOn('/tf', 'odom', base, scan.time, inOdom),
        odometry: poseOn(`${topic}/odom`, 'odom', base, scan.time, inOdom),
        pose: poseOn(`${topic}/pose`, 'map', undefined, scan.time, body),
      }[poses];
      return [cloudOn(`${topic}/points`, lidar, scan), pose, transformOn('/tf', 'map', 'odom', scan.time, ODOM)];
    }),
  ];
}

const roadside = (topic = '/mast/points') => [
  transformOn('/tf_static', 'map', 'mast', EPOCH, demo.roadside[0].pose),
  ...demo.roadside.map((scan) => cloudOn(topic, 'mast', scan)),
];

async function expectScans(path: string, expected: DemoScan[][], warnings: unknown[] = []) {
  const recording = await openRecording(path);
  expect(placeOf(await expectAgents(recording, expected))).toEqual([0, 0, 0].map((value) => expect.closeTo(value)));
  expect(recording.agents[0].scans[0].time).toBeCloseTo(expected[0][0].time, 5);
  expect(recording.warnings).toEqual(warnings);
  return recording;
}

/** Where working copies go until the test ends. */
function ownTemporaryFolder() {
  const folder = newFolder();
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return folder;
}

describe('containers', () => {
  it.each([
    ['a.mcap', writeMcap, {}],
    ['a.mcap', writeMcap, { compression: 'zstd' }],
    ['a.mcap', writeMcap, { compression: 'lz4', ros2: false }],
    ['a.MCAP', writeMcap, { chunked: false }],
    ['a.bag', writeRos1, {}],
    ['a.bag', writeRos1, { compression: 'lz4' }],
    ['a.db3', writeDb3, {}],
    ['a.db3', writeDb3, { compression: 'zstd' }],
  ] as const)('reads %s (%#)', async (name, write, options) => {
    const recording = await expectScans(await write(newFolder(), name, car(demo.cars[0], 'tf'), options), [
      demo.cars[0],
    ]);
    expect(recording.agents).toMatchObject([{ id: 'a', kind: 'vehicle' }]);
  });

  it('leaves a bag in write-ahead mode as it was, with no files beside it', async () => {
    const folder = newFolder();
    const path = writeDb3(folder, 'a.db3', roadside());
    const database = new Sqlite(path);
    database.pragma('journal_mode = WAL');
    database.close();
    const before = readFileSync(path);
    await expectScans(path, [demo.roadside]);
    expect([readdirSync(folder), readFileSync(path).equals(before)]).toEqual([['a.db3'], true]);
  });

  it.skipIf(!process.seteuid)('reads a bag in write-ahead mode on storage that it may not write to', async () => {
    const [folder, temporary] = [newFolder(), ownTemporaryFolder()];
    const path = writeDb3(folder, 'a.db3', roadside());
    const database = new Sqlite(path);
    database.pragma('journal_mode = WAL');
    database.close();
    // This loads the libraries, which another user might not be allowed to.
    await expectScans(writeDb3(newFolder(), 'b.db3', roadside()), [demo.roadside]);
    for (const [each, mode] of [
      [dirname(folder), 0o755],
      [temporary, 0o777],
      [path, 0o444],
      [folder, 0o555],
    ] as const)
      chmodSync(each, mode);
    // Root may write anywhere.
    const user = process.geteuid?.() ?? 0;
    process.seteuid?.(user || 65534);
    onTestFinished(() => {
      process.seteuid?.(user);
      chmodSync(folder, 0o755);
    });
    await expectScans(path, [demo.roadside]);
    const copies = join(tmpdir(), `gridtruth-bags-${process.geteuid?.()}`);
    expect([readdirSync(folder), readdirSync(copies).length > 0]).toEqual([['a.db3'], true]);
    rmSync(copies, { recursive: true });
  });

  it.each([
    ['a_0.db3', writeDb3],
    ['a_0.mcap', writeMcap],
  ])('reads %s compressed as a whole, also once its unpacked copy is gone', async (name, write) => {
    const [folder, temporary] = [newFolder(), ownTemporaryFolder()];
    const packed = zstdCompressSync(readFileSync(await write(newFolder(), name, roadside())));
    put(folder, `${name}.zstd`, packed);
    put(folder, 'metadata.yaml', 'rosbag2_bagfile_information: {}\n');
    await expectScans(folder, [demo.roadside]);
    rmSync(temporary, { recursive: true });
    await expectScans(folder, [demo.roadside]);
    expect(readdirSync(folder)).toHaveLength(2);
    await expect(openRecording(put(folder, `${name}.zstd`, packed.subarray(0, -99)))).rejects.toThrow(
      `${name}.zstd: is truncated`,
    );
  });

  it('writes LZ4 that liblz4 reads, also after a frame that was damaged', async () => {
    const data = Buffer.from(Uint32Array.from({ length: 700_000 }, (_, i) => Math.imul(i >> 3, i >> 12)).buffer);
    await expect(decompress('lz4', lz4Frame(data).subarray(0, 999), data.length)).rejects.toThrow('is damaged');
    for (const some of [data, data.subarray(0, 5), data.subarray(0, 1013)])
      expect((await decompress('lz4', lz4Frame(some), some.length)).equals(some)).toBe(true);
  });

  it.each([writeRos1, writeDb3])('reads Livox’s own message (%#)', async (write) => {
    const messages = car(demo.cars[0], 'tf').filter(({ topic }) => topic !== '/points');
    const clouds = demo.cars[0].map((scan) => livoxOn('/livox/lidar', 'lidar', scan));
    const { agents } = await expectScans(
      write(newFolder(), write === writeDb3 ? 'a.db3' : 'a.bag', [...messages, ...clouds]),
      [demo.cars[0]],
    );
    const { intensity, timeOffsets } = await readCloud(agents[0].scans[0].source);
    expect([intensity?.[0], timeOffsets?.[2000]]).toEqual([9, expect.closeTo(0.002, 6)]);
  });

  it.each(['pose', 'transform'] as const)('reads Foxglove’s clouds in Protobuf, placed by a %s', async (placedBy) => {
    await expectScans(await writeFoxglove(newFolder(), demo.cars[0], placedBy), [demo.cars[0]]);
  });

  it('decompresses bz2', async () => {
    expect(
      (
        await decompress(
          'bz2',
          Buffer.from('QlpoOTFBWSZTWX0mq8gAAAQRgEAADCXGACAAMQAwIAPSEIvUC3xdyRThQkH0mq8g', 'base64'),
          11,
        )
      ).toString(),
    ).toBe('point cloud');
  });

  it('refuses a claim of gigabytes before allocating', async () => {
    for (const method of ['zstd', 'lz4', 'bz2'])
      await expect(decompress(method, Buffer.alloc(20), 4e9)).rejects.toThrow('over the limit of 1024 MB');
    expect(() => bytesOf(Buffer.alloc(20)).read(10, 4e9)).toThrow('runs past the end');
  });

  it('never reads a chunk that its index shows to hold nothing of use', async () => {
    const chatter = Array.from({ length: 20 }, (_, i): BagMessage => ({
      topic: '/log',
      type: 'std_msgs/String',
      time: EPOCH + 5 + i,
      body: { data: 'x' },
    }));
    const folder = newFolder();
    const bytes = readFileSync(
      writeRos1(folder, 'a.bag', [...car(demo.cars[0], 'tf'), ...chatter], { compression: 'lz4' }),
    );
    bytes.write('???', bytes.lastIndexOf('compression=lz4') + 12);
    await expectScans(put(folder, 'a.bag', bytes), [demo.cars[0]]);
  });

  it.each([
    ['a.mcap', writeMcap, 'mcap recover'],
    ['a.bag', writeRos1, 'rosbag reindex'],
  ])('says how to mend %s when it was cut short', async (name, write, remedy) => {
    const folder = newFolder();
    const bytes = readFileSync(await write(folder, name, roadside()));
    await expect(openRecording(put(folder, name, bytes.subarray(0, bytes.length / 2)))).rejects.toThrow(remedy);
  });

  it('reads an organised cloud with padded rows, big-endian doubles and absolute times', async () => {
    const data = Buffer.alloc(2 * 80);
    [
      [1, 2, 3, 0],
      [NaN, 0, 0, 0.01],
      [4, 5, 6, 0.02],
      [7, 8, 9, 0.09],
    ].forEach(([x, y, z, delay], i) =>
      [z, x, y, EPOCH + delay].forEach((value, field) =>
        data.writeDoubleBE(value, 80 * (i >> 1) + 32 * (i % 2) + 8 * field),
      ),
    );
    const fields = ['z', 'x', 'y', 'timestamp'].map((name, i) => ({ name, offset: 8 * i, datatype: 8, count: 1 }));
    const changes = { height: 2, width: 2, fields, is_bigendian: true, point_step: 32, row_step: 80, data };
    const message = cloudOn('/points', 'lidar', { time: EPOCH + 0.1, xyz: new Float32Array() }, changes);
    const { agents } = await openRecording(await writeMcap(newFolder(), 'a.mcap', [message]));
    const { xyz, timeOffsets = [] } = await readCloud(agents[0].scans[0].source);
    expect([...xyz]).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect([...timeOffsets]).toEqual([-0.1, -0.08, -0.01].map((value) => expect.closeTo(value, 5)));
  });
});

describe('poses', () => {
  it.each(['odometry', 'pose'] as const)('come from %s, with the mounting from tf', async (kind) => {
    const goal = poseOn('/move_base_simple/goal', 'map', undefined, EPOCH, shift(1, 2, 0));
    await expectScans(writeRos1(newFolder(), 'a.bag', [...car(demo.cars[0], kind), goal]), [demo.cars[0]]);
  });

  it.each([
    ['odom_lidar', [], []],
    ['odom', [transformOn('/tf_static', 'map', 'odom', EPOCH, ODOM)], []],
    ['start', [], [expect.stringContaining('"start", which moves against it, is taken for the world')]],
  ])('come from a tf that has the world, "%s", as a child', async (world, more, warnings) => {
    const scans = demo.cars[0].map((scan, i) => ({
      ...scan,
      xyz: scan.xyz.slice(0, 30),
      pose: times(shift(i, 0, 0), scan.pose),
    }));
    const messages = scans.flatMap((scan) => [
      cloudOn('/points', 'lidar', scan),
      transformOn(
        '/tf',
        'base_link',
        world,
        scan.time,
        times(MOUNTING, inverse(scan.pose), more.length ? ODOM : shift(0, 0, 0)),
      ),
      transformOn('/tf', 'base_link', 'wheel', scan.time, aboutZ(scan.time)),
    ]);
    const mounting = transformOn('/tf_static', 'lidar', 'base_link', EPOCH, inverse(MOUNTING));
    await expectScans(writeDb3(newFolder(), 'a.db3', [mounting, ...messages, ...more]), [scans], warnings);
  });

  it('come from a receiver’s fixes and an Imu, each at its own place on the vehicle', async () => {
    const [antenna, imu] = [shift(-1, 0.5, 2), times(shift(0.3, 0, 0.4), aboutZ(2))];
    const messages = (variance: number) => [
      ...Object.entries({ lidar: MOUNTING, gps: antenna, imu }).map(([frame, m]) =>
        transformOn('/tf_static', 'base_link', frame, EPOCH, m),
      ),
      ...demo.cars[0].flatMap((scan) => {
        const body = times(scan.pose, inverse(MOUNTING));
        return [
          cloudOn('/points', 'lidar', scan),
          fixOn('/gps/fix', 'gps', scan.time, placeOf(times(body, antenna))),
          fixOn('/gps/fix', 'gps', scan.time + 0.05, [900, 900, 0], -1),
          imuOn('/imu/data', 'imu', scan.time, times(body, imu), variance),
        ];
      }),
    ];
    const recording = await openRecording(writeDb3(newFolder(), 'a.db3', messages(0)));
    const toDemo = await expectAgents(recording, [demo.cars[0]]);
    expect([toDemo[0][0], recording.warnings]).toEqual([expect.closeTo(1, 6), []]);
    expect((await openRecording(writeDb3(newFolder(), 'a.db3', messages(-1)))).agents[0].odometry).toBe(true);
  });

  it.each(['odometry', 'tf'] as const)('take registered clouds back to the sensor that %s places', async (kind) => {
    const messages = car(demo.cars[0], kind).filter(({ topic }) => topic !== '/points');
    const clouds = demo.cars[0].map(({ time, pose, xyz }, i) => ({
      time,
      xyz: Float32Array.from(movedBy(times(inverse(ODOM), pose), xyz.subarray(0, 30 + 3 * i))),
    }));
    // tf alone shows who travels only over some metres.
    const far = kind === 'tf' ? [transformOn('/tf', 'odom', 'base_link', EPOCH + 9, shift(900, 0, 0))] : [];
    const { agents, warnings } = await openRecording(
      writeDb3(newFolder(), 'a.db3', [
        ...messages,
        ...far,
        ...clouds.map((cloud) => cloudOn('/registered', 'odom', cloud)),
      ]),
    );
    expect(warnings).toEqual([expect.stringContaining('They were moved to the sensor')]);
    expect([...(await readCloud(agents[0].scans[2].source)).xyz]).toEqual(
      [...demo.cars[0][2].xyz.subarray(0, 36)].map((value) => expect.closeTo(value, 3)),
    );
  });

  it('are interpolated to the clouds’ stamps', async () => {
    const messages = [
      poseOn('/odom', 'map', 'lidar', 10, shift(0, 0, 0)),
      poseOn('/odom', 'map', 'lidar', 11, shift(8, 0, 0)),
    ];
    const clouds = [10.25, 20].map((time) => cloudOn('/points', 'lidar', { time, xyz: new Float32Array(3) }));
    const { agents, warnings } = await openRecording(writeDb3(newFolder(), 'a.db3', [...messages, ...clouds]));
    expect(agents[0].scans).toMatchObject([{ time: 10.25, pose: { x: 2 } }]);
    expect(warnings).toEqual([expect.stringContaining('no pose at the time of 1 scan')]);
  });

  it('fall back on the recorder’s clock when the sensor’s is another', async () => {
    const messages = car(demo.cars[0], 'tf').filter(({ topic }) => topic !== '/points');
    const clouds = demo.cars[0].map((scan) => ({
      ...cloudOn('/points', 'lidar', { ...scan, time: scan.time - EPOCH + 60 }),
      time: scan.time,
    }));
    await expectScans(
      writeDb3(newFolder(), 'a.db3', [...messages, ...clouds]),
      [demo.cars[0]],
      [expect.stringContaining('another clock')],
    );
  });

  it.each([
    ['lidar', 'has no poses, so they will be estimated'],
    ['map', 'already in the world frame'],
  ])('are missed aloud, for clouds in %s', async (frame, warning) => {
    const { warnings } = await openRecording(
      writeDb3(newFolder(), 'a.db3', [cloudOn('/points', frame, demo.roadside[0])]),
    );
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('agents', () => {
  it('are the bags of a folder, whatever their kinds, with split bags joined', async () => {
    const folder = newFolder();
    const halves = (scans: DemoScan[]) => [scans.slice(0, 3), scans.slice(3)];
    halves(demo.cars[0]).forEach((scans, i) => writeRos1(folder, `car-a_${i}.bag`, car(scans, 'odometry')));
    halves(demo.cars[1]).forEach((scans, i) => writeDb3(folder, `car-b/car-b_${i}.db3`, car(scans, 'tf')));
    put(folder, 'car-b/metadata.yaml', 'rosbag2_bagfile_information: {}\n');
    await writeMcap(folder, 'mast.mcap', roadside('/points'));
    const { agents } = await expectScans(folder, [demo.roadside, ...demo.cars]);
    expect(agents.map(({ id }) => id)).toEqual(['mast', 'car-a_0', 'car-b']);
  });

  it('are the namespaces of one bag for all', async () => {
    const messages = [...car(demo.cars[0], 'odometry', 'blue'), ...car(demo.cars[1], 'pose', 'red'), ...roadside()];
    const { agents } = await expectScans(await writeMcap(newFolder(), 'all.mcap', messages), [
      demo.roadside,
      ...demo.cars,
    ]);
    expect(agents.map(({ id, kind }) => `${id} ${kind}`)).toEqual(['mast roadside', 'blue vehicle', 'red vehicle']);
  });

  it('each have their own tf, where robots use the same names for their frames', async () => {
    const within = (name: string, scans: DemoScan[]) =>
      car(scans, 'tf').map((message) => ({ ...message, topic: name + message.topic }));
    const path = writeDb3(newFolder(), 'a.db3', [...within('/blue', demo.cars[0]), ...within('/red', demo.cars[1])]);
    await expectScans(path, demo.cars);
    await expectScans(`${path}#/red/points`, [demo.cars[1]]);
  });

  it('have all the LiDARs that are bolted to one body', async () => {
    const rear = times(shift(-2, 0, 1), aboutZ(3));
    const messages = [
      ...car(demo.cars[0], 'odometry'),
      transformOn('/tf_static', 'base_link', 'rear', EPOCH, rear),
      ...demo.cars[0].map(({ time, xyz }) => cloudOn('/rear/points', 'rear', { time, xyz: xyz.subarray(0, 30) })),
    ];
    const {
      agents: [{ lidarId, otherLidars = [] }],
    } = await expectScans(writeDb3(newFolder(), 'a.db3', messages), [demo.cars[0]]);
    const relative = times(inverse(MOUNTING), rear);
    expect([lidarId, otherLidars.map(({ id }) => id)]).toEqual(['points', ['rear-points']]);
    expect([matrixOf(otherLidars[0].mounting), matrixOf(otherLidars[0].scans[2].pose)].flat(2)).toEqual(
      [relative, times(demo.cars[0][2].pose, relative)].flat(2).map((value) => expect.closeTo(value, 4)),
    );
  });

  it('are not made of bags from different days', async () => {
    const folder = newFolder();
    writeDb3(folder, 'monday.db3', roadside());
    writeDb3(folder, 'tuesday.db3', [cloudOn('/points', 'lidar', { ...demo.roadside[0], time: EPOCH + 86400 })]);
    await expect(openRecording(folder)).rejects.toThrow('holds 2 recordings');
    await expectScans(`${folder}#monday`, [demo.roadside]);
  });
});

describe('topics', () => {
  const ambiguous = () => [
    ...car(demo.cars[0], 'odometry'),
    ...demo.cars[0].flatMap((scan) => [
      cloudOn('/filtered', 'lidar', { ...scan, xyz: scan.xyz.subarray(0, 30) }),
      poseOn('/wheel', 'odom', 'base_link', scan.time, shift(0, 0, 0)),
    ]),
  ];

  it('are asked for, one question after the other', async () => {
    const path = writeDb3(newFolder(), 'a.db3', ambiguous());
    const choices = (...all: string[]) => ({ choices: all.map((choice) => ({ path: `${path}#${choice}` })) });
    await expect(openRecording(path)).rejects.toMatchObject(choices('/filtered', '/points', '/filtered,/points'));
    await expect(openRecording(`${path}#/points`)).rejects.toMatchObject(choices('/points,/odom', '/points,/wheel'));
    expect((await expectScans(`${path}#/points,/odom`, [demo.cars[0]])).path).toBe(`${path}#/points,/odom`);
    await expect(openRecording(`${path}#/pionts`)).rejects.toThrow(/nothing named \/pionts, only .*\/points/);
  });

  it('can be named in recording.json, and poses come from a file instead', async () => {
    const folder = newFolder();
    writeDb3(folder, 'a.db3', ambiguous());
    put(
      folder,
      'poses.txt',
      lines(demo.cars[0].map(({ time, pose }) => [time, ...placeOf(pose), ...quaternionOf(pose)])),
    );
    const manifest = (entry: object) =>
      put(folder, 'recording.json', { agents: [{ id: 'car', scans: 'a.db3', ...entry }] });
    await expect(openRecording(manifest({}))).rejects.toThrow('agent car needs a "topic", one of /points, /filtered');
    await expectScans(manifest({ topic: '/points', poseTopic: '/odom' }), [demo.cars[0]]);
    await expectScans(manifest({ topic: '/points', poseTopic: '/odom', mounting: { x: 1.2, z: 1.8, yaw: 0.3 } }), [
      demo.cars[0],
    ]);
    await expectScans(manifest({ topic: '/points', poses: 'poses.txt' }), [demo.cars[0]]);
  });

  it('are refused where one has the clouds of several sensors', async () => {
    const messages = demo.roadside.map((scan, i) => cloudOn('/points', i % 2 ? 'left' : 'right', scan));
    const { agents } = await openRecording(writeDb3(newFolder(), 'a.db3', messages));
    expect(agents[0].refusals).toEqual([expect.stringContaining('in several frames (right, left)')]);
  });

  it('are listed when there are no clouds', async () => {
    const path = writeRos1(newFolder(), 'a.bag', [
      transformOn('/tf', 'map', 'odom', 1, ODOM),
      { topic: '/log', type: 'std_msgs/String', time: 1, body: { data: '' } },
    ]);
    await expect(openRecording(path)).rejects.toThrow(
      `${path}: has no point clouds (PointCloud2). Its topics are /tf (tf2_msgs/TFMessage), /log (std_msgs/String)`,
    );
  });
});
