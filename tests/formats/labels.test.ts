import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readLabels, type LabelContext } from '../../src-formats/labels';
import { toTracks } from '../../src-formats/labels/tracks';
import { agentOf, boxOf, folderMaker } from '../support/labels';

const newFolder = folderMaker();
const QUARTER = Math.PI / 2;
const HEADER = 'time,track,class,motion,x,y,z,length,width,height,yaw,vx,vy';

// prettier-ignore
const recording = {
  agents: [
    agentOf('north', [[100, 1000, 2000, 2, QUARTER], [100.1, 1000, 2001, 2, QUARTER]]),
    agentOf('east', [[100.03, 0, 0, 5, 0], [100.13, 2, 0, 5, 0]]),
  ],
};

/** 10 m ahead of `north` at its second scan and 3 m to its left, standing on the ground, pointing to its left. */
const CAR = { time: 100.1, x: 997, y: 2011, z: 0.75, length: 4, width: 2, height: 1.5 };

async function read(files: Record<string, string | object>, context: LabelContext = { recording }, at?: string) {
  const folder = newFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return readLabels(join(folder, at ?? Object.keys(files)[0]), context);
}

async function expectCar(labels: ReturnType<typeof read>, format: string) {
  const { tracks, format: found } = await labels;
  expect([found, tracks.length, tracks[0].class]).toEqual([format, 1, 'car']);
  expect(tracks[0].boxes).toMatchObject([
    Object.fromEntries(Object.entries(CAR).map(([key, value]) => [key, expect.closeTo(value, 5)])),
  ]);
  expect(Math.cos(tracks[0].boxes[0].yaw)).toBeCloseTo(-1, 8);
  return tracks[0];
}

describe('one car, written by hand in each convention', () => {
  test("CSV in an agent's frame, with scan numbers, degrees and km/h", async () => {
    const text =
      'Frame;ID;Class;x;y;z;Length;Width;Height;yaw [deg];vx [km/h];vy [km/h]\n1;7;Car;10;3;-1,25;4;2;1,5;90;0;36\n';
    const { boxes } = await expectCar(read({ 'a.csv': text }, { recording, frame: 'north' }), 'csv');
    expect(boxes[0]).toMatchObject({ vx: expect.closeTo(-10), vy: expect.closeTo(0) });
  });

  test('KITTI: the bottom centre in a camera that sits 0.5 m ahead of the LiDAR', async () => {
    const files = {
      'label_02/0003.txt': `1 7 Car 0 0 0 1 2 3 4 1.5 2 4 -3 2 9.5 ${-Math.PI} 0.8\n1 -1 DontCare -1 -1 -10 1 2 3 4 -1000 -1000 -1000 -10 -1 -1 -1\n9 7 Car 0 0 0 1 2 3 4 1.5 2 4 0 0 0 0\n`,
      'calib/0003.txt': 'R_rect 1 0 0 0 1 0 0 0 1\nTr_velo_cam 0 -1 0 0 0 0 -1 0 1 0 0 -0.5\n',
    };
    expect((await expectCar(read(files), 'kitti-tracking')).boxes[0].score).toBe(0.8);
    expect((await read(files, { recording }, '.')).skipped.map(({ count }) => count)).toEqual([1, 1]);
    const titled = `Tracker output, day 2\n${files['label_02/0003.txt']}`;
    await expectCar(read({ ...files, 'label_02/0003.txt': titled }), 'kitti-tracking');
  });

  test('SUSTechPOINTS, also as its early versions wrote it', async () => {
    const position = { x: 10, y: 3, z: -1.25 };
    const current = { position, scale: { x: 4, y: 2, z: 1.5 }, rotation: { x: 0, y: 0, z: QUARTER } };
    const early = { position, scale: { x: 2, y: 4, z: 1.5 }, rotation: { x: 0, y: 0, z: 0 } };
    await expectCar(
      read(
        { 'label/000000.json': [], 'label/000001.json': [{ obj_id: 7, obj_type: 'Car', psr: current }] },
        { recording },
        '.',
      ),
      'sustech',
    );
    await expectCar(read({ '000001.json': [{ obj_id: '7', obj_type: 'Car', psr: early, vertices: [] }] }), 'sustech');
  });

  test("nuScenes: width first, w first, by sample token, with Python's NaN", async () => {
    const scans = recording.agents[0].scans.map((scan, i) => ({
      ...scan,
      source: { ...scan.source, detail: { sample: `token${i}` } },
    }));
    const entry =
      '{"translation": [997, 2011, 0.75], "size": [2, 4, 1.5], "rotation": [0, 0, 0, 1], "velocity": [NaN, NaN], "detection_name": "car"}';
    const labels = read(
      { results: `{"results": {"token1": [${entry}], "elsewhere": [${entry}]}}` },
      { recording: { agents: [{ ...recording.agents[0], scans }] } },
    );
    await expectCar(labels, 'nuscenes');
    expect((await labels).skipped).toMatchObject([{ count: 1 }]);
  });

  const openLabel = (cuboid: object, rest: object = {}, frame_properties = {}) => ({
    openlabel: {
      objects: { 7: { name: 'a', type: 'Car' } },
      frames: { 1: { frame_properties, objects: { 7: { object_data: { cuboid } } } } },
      ...rest,
    },
  });

  test("OpenLABEL in a camera's frame, standing on y, with Euler angles", async () => {
    const matrix4x4 = [0, 0, 1, 0.5, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 1];
    const coordinate_systems = {
      top: { type: 'sensor_cs', parent: '' },
      eye: { type: 'sensor_cs', parent: 'top', pose_wrt_parent: { matrix4x4 } },
    };
    const cuboid = [{ coordinate_system: 'eye', val: [-3, 1.25, 9.5, 0, Math.PI, 0, 4, 1.5, 2] }];
    await expectCar(
      read({ 'a.json': openLabel(cuboid, { coordinate_systems, streams: { top: { type: 'lidar' } } }) }),
      'openlabel',
    );
  });

  test("OpenLABEL in another tool's world, reached through its LiDAR; and in ours", async () => {
    const transforms = {
      t: { src: 'lidar', dst: 'odom', transform_src_to_dst: { quaternion: [0, 0, 0, 1], translation: [50, 0, 2] } },
    };
    const val = [60, 3, 0.75, 0, 0, Math.SQRT1_2, Math.SQRT1_2, 4, 2, 1.5];
    await expectCar(
      read({ 'a.json': openLabel([{ coordinate_system: 'odom', val }], {}, { transforms }) }),
      'openlabel',
    );
    await expectCar(
      read({ 'a.json': openLabel({ val: [997, 2011, 0.75, 0, 0, 1, 0, 4, 2, 1.5] }, {}, { timestamp: '100.1' }) }),
      'openlabel',
    );
  });
});

test("predictions between an agent's scans are placed by its interpolated pose", async () => {
  const { tracks } = await read(
    { 'a.csv': `${HEADER}\n100.08,1,car,dynamic,10,0,-4,4,2,1.5,0,0,0\n` },
    { recording, frame: 'east' },
  );
  expect(tracks[0].boxes[0]).toMatchObject({ x: expect.closeTo(11), z: 1 });
});

test("a CSV's classes are translated like any other format's", async () => {
  const names = ['Person', 'vehicle.bus.rigid', 'BicycleRider', 'Tram', ''];
  const rows = names.map((name, i) => `100,${i},${name},static,0,0,0,4,2,1,0,0,0`);
  const { tracks } = await read({ 'a.csv': [HEADER, ...rows].join('\n') });
  expect(tracks.map((track) => track.class)).toEqual(['pedestrian', 'bus', 'cyclist', 'Tram', 'other']);
});

test("the world may be named for a format that is usually in a sensor's frame", async () => {
  const psr = { position: CAR, scale: { x: 4, y: 2, z: 1.5 }, rotation: { x: 0, y: 0, z: Math.PI } };
  await expectCar(read({ '000001.json': [{ obj_type: 'Car', psr }] }, { recording, frame: null }), 'sustech');
});

test('boxes without ids become tracks, with velocity and motion, where two cars pass each other', () => {
  const loose = Array.from({ length: 30 }, (_, i) => i / 10).flatMap((time) =>
    [
      { x: 15 * time, y: 0 },
      { x: 45 - 15 * time, y: 3 },
      { x: 20 + 0.1 * Math.sin(40 * time), y: 6 },
    ].map((place) => ({
      ...boxOf({ time, ...place }),
      vx: undefined,
      class: 'car',
    })),
  );
  const tracks = toTracks(loose).map(({ motion, boxes }) => [motion, boxes.length, Math.round(boxes[10].vx) + 0]);
  expect(tracks).toEqual([
    ['dynamic', 30, 15],
    ['dynamic', 30, -15],
    ['static', 30, 0],
  ]);
});

describe('a CSV as other tools write it', () => {
  const csv = (rows: string[], header = HEADER) => read({ 'a.csv': [header, ...rows].join('\n') });
  const summary = async (labels: ReturnType<typeof read>) =>
    (await labels).tracks.map(({ id, class: name, boxes }) => `${id} ${name} ${boxes.length}`);
  const frames = (row: (time: number) => string[]) => [0, 0.1, 0.2].flatMap(row);

  test.each(['nan', 'NaN', 'NA', '#N/A', '<NA>', 'None', 'null', '-'])('has %s where it has no value', async (none) => {
    const { tracks } = await csv(
      frames((t) => [`${t},${none},${none},${none},${10 * t},0,0,4,2,1,0,${none},${none},${none},${none}`]),
      `${HEADER},score,ignore`,
    );
    expect(tracks).toMatchObject([
      { id: '1', class: 'other', motion: 'dynamic', boxes: Array(3).fill({ vx: expect.closeTo(10) }) },
    ]);
  });

  test('numbers each class from 1, or gives -1 for no track', async () => {
    const rows = (id: number, ...names: string[]) =>
      frames((t) => names.map((name, i) => `${t},${id},${name},,0,${9 * i},0,4,2,1,0,,`));
    expect(await summary(csv(rows(1, 'car', 'truck', 'Trailer')))).toEqual([
      'car-1 car 3',
      'truck-1 truck 3',
      'Trailer-1 truck 3',
    ]);
    expect((await csv(rows(1, 'car', 'bus'))).warnings).toEqual([
      expect.stringContaining('unique only within a class'),
    ]);
    expect(await summary(csv(rows(-1, 'car', 'car')))).toEqual(['1 car 3', '2 car 3']);
    expect(await summary(csv(frames((t) => [`${t},7,${t ? 'car' : 'van'},,0,0,0,4,2,1,0,,`])))).toEqual(['7 car 3']);
  });

  test('has an object twice, which is said, unlike of two that pass', async () => {
    const warningsAt = async (y: (time: number) => number) =>
      (await csv(frames((t) => [`${t},a,car,,0,0,0,4,2,1,0,,`, `${t},b,van,,0.2,${y(t)},0,4,2,1,0,,`]))).warnings;
    expect(await warningsAt(() => 0)).toEqual([expect.stringMatching(/1 object seems to be labelled twice.* a and b/)]);
    expect(await warningsAt((t) => 30 * t)).toEqual([]);
  });

  test.each([
    'time [ms],x (cm),y (world),z,length [ft],width (in),height [mm],yaw (°),vx (kph),vy [mph]',
    'time_ms,x_cm,y,z,length in ft,width [ in ],height/mm,yaw_deg,vx_km_h,vy_mph',
    'time,x,y,z,length,width,height,yaw,vx,vy\nms,cm,m,-,[ft],inch,(mm),deg,km/h,mph',
  ])('names its units: %s', async (header) => {
    const expected = {
      time: 0.5,
      x: 1,
      y: 2,
      z: 3,
      length: 3.048,
      width: 2.54,
      height: 1.5,
      yaw: QUARTER,
      vx: 10,
      vy: 4.4704,
    };
    const { tracks } = await csv(['500,100,2,3,10,100,1500,90,36,10'], header);
    expect(tracks[0].boxes).toEqual([
      Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, expect.closeTo(value, 6)])),
    ]);
  });

  test('is too long to parse at once, and still names the line of a fault', async () => {
    const rows = Array.from(
      { length: 40_000 },
      (_, i) => `${i >> 2};"a\n${i % 4}";car;static;${(i % 4) * 900},5;0,00;0,00;400;2,00;1,50;0,00`,
    );
    const header = 'Day 2\ntime;track;class;motion;x;y;z;length;width;height;yaw\ns;;;;cm;m;m;cm;m;m;rad';
    const { tracks } = await csv(rows, header);
    expect(tracks.map(({ boxes }) => [boxes.length, boxes.at(-1)?.length])).toEqual(Array(4).fill([10_000, 4]));
    await expect(csv([...rows, '1;b;car;static;east;0;0;1;1;1;0'], header)).rejects.toThrow(
      'line 80004: x (cm) is "east"',
    );
    await expect(csv(['\n'.repeat(2_100_000)])).rejects.toThrow('has over 2,000,000 lines, the limit');
  });
});

test("SUSTechPOINTS' own classes are translated, and its cones and barrels skipped", async () => {
  const types = ['RoadWorker', 'Scooter', 'Motor', 'MotorcyleRider', 'Cone', 'RoadBarrel', 'TrafficBarrier'];
  const one = { x: 1, y: 1, z: 1 };
  const objects = types.map((obj_type, i) => ({
    obj_id: i,
    obj_type,
    psr: { position: { ...one, x: 5 * i }, scale: one, rotation: one },
  }));
  const { tracks, skipped } = await read({ '000001.json': objects });
  expect(tracks.map((track) => track.class)).toEqual(['pedestrian', 'motorcycle', 'motorcycle', 'motorcycle']);
  expect(skipped).toMatchObject([{ count: 3 }]);
});

test("of TUMTraf's two LiDARs, which label each instant twice, one is read", async () => {
  const files = ['north', 'south'].flatMap((side) =>
    [0, 1].map((i) => {
      const objects = { [side]: { object_data: { type: 'CAR', cuboid: { val: [9, 0, 0, 0, 0, 0, 1, 4, 2, 1.5] } } } };
      const frames = { [i]: { frame_properties: { timestamp: 100 + i / 10 }, objects } };
      return [`1646667310_${i}00000000_s110_lidar_ouster_${side}.json`, { openlabel: { frames } }];
    }),
  );
  expect(await read(Object.fromEntries(files), { recording }, '.')).toMatchObject({
    tracks: [{ id: 'south', boxes: { length: 2 } }],
    warnings: [expect.stringContaining('only those of s110_lidar_ouster_south')],
  });
});

test.each([
  [
    { 'a.csv': `${HEADER.replace('length', 'length [cubit]')}\n0,1,car,,0,0,0,4,2,1,0,0,0\n` },
    /line 1: the column "length \[cubit\]" is in "cubit".* m, dm, cm/,
  ],
  [
    { 'a.csv': `${HEADER}\ns,,,,m,m,m,m,m,m,rad,kg,m/s\n0,1,car,,0,0,0,4,2,1,0,0,0\n` },
    /the column "vx \(kg\)" is in "kg", which is no known unit of speed/,
  ],
  [{ 'a.csv': 'time,x,y\n1,2,3\n' }, /a\.csv: the header has no column named z, length/],
  [{ 'a.csv': `${HEADER}\n0,1,car,dynamic,0,north,0,4,2,1,0,0,0\n` }, /a\.csv, line 2: y is "north"/],
  [{ 'a.csv': `${HEADER}\n0,1,car,parked,0,0,0,4,2,1,0,0,0\n` }, /line 2: motion is "parked"/],
  [{ 'a.csv': `${HEADER}\n0,1,car,static,0,0,0,4,2,1,270,0,0\n` }, /line 2: yaw is 270.*yaw \[deg\]/],
  [{ 'a.csv': `${HEADER}\n${'0,1,car,static,0,0,0,4,2,1,0,0,0\n'.repeat(2)}` }, /line 3: track 1 has a second box/],
  [{ 'a.txt': '0 7 Car 0 0 0 1 2 3 4 1.5 2 4 -3 2 9.5 0\n' }, /a\.txt: .* need their calibration/],
  [{ 'a.json': '{"openlabel": {"frames": ' }, /a\.json.*not valid JSON/],
  [{ 'a.json': { boxes: [] } }, /a\.json: holds no labels in a known format/],
  [{ 'a.json': { results: { 5: [{ translation: [1, 2, 3] }] } } }, /a\.json, sample 5, size: is missing/],
])('bad input is named with its place and cause: %#', async (files, message) => {
  await expect(read(files)).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
});
