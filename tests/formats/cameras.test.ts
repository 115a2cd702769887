import { decode, encode } from 'fast-png';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readImage } from '../../src-formats/cameras/read-image';
import { openRecording } from '../../src-formats/recordings';
import { projectionOf } from '../../src-shared/camera/images';
import { transformPoint } from '../../src-shared/geometry/pose';
import { folderMaker } from '../support/labels';
import { cloudOn, header, transformOn, writeDb3, writeMcap, writeRos1 } from './support/bags';
import { writeDair } from './support/cooperative';
import { aboutZ, apply, inverse, lines, makeDemo, padded, put, rigid, shift, textOf, times } from './support/demo';
import { STEPS, timeAt, write } from './support/drive';
import { writeKittiOdometry, writeKittiRaw } from './support/kitti';
import { writeNuscenes, writeSustech } from './support/single-vehicle';

const newFolder = folderMaker();
let demo;
beforeAll(async () => void (demo = await makeDemo(newFolder(), 0.2)));

const pngOf = (width: number, height: number) =>
  encode({ width, height, channels: 1, data: new Uint8Array(width * height) });
const PNG = pngOf(64, 48);
const K = [50, 0, 32, 0, 60, 24, 0, 0, 1];
const AHEAD = rigid([0, -1, 0, 0, 0, -1, 1, 0, 0]);
const FROM_LIDAR = times(AHEAD, aboutZ(-0.1), shift(-0.5, 0.2, 0.3));
const ENTRY = {
  id: 'front',
  images: 'front',
  intrinsics: { fx: 50, fy: 60, cx: 32, cy: 24 },
  fromLidar: FROM_LIDAR.slice(0, 3).flat(),
};
const POINT = [12, 2, -1];
const near = (values: number[], digits = 3) => values.map((value) => expect.closeTo(value, digits));

function pixelBy(rows: number[][], point = POINT) {
  const [u, v, w] = apply(rows, point);
  return near([u / w, v / w]);
}
const PIXEL = pixelBy(times(rigid(K), FROM_LIDAR));

/** Of a point in the frame of the agent's first scan. */
function pixelIn({ cameras, scans }, camera = 0, point = POINT) {
  const still = scans.slice(0, 1);
  const { u, v } = projectionOf(cameras[camera], 0, still).point(transformPoint(scans[0].pose, point));
  return [u, v];
}

async function expectCamera(path: string, id: string, images: number, pixel = PIXEL) {
  const { agents, warnings } = await openRecording(path);
  const agent = agents.find(({ cameras }) => cameras.length > 0);
  expect(warnings).toEqual([]);
  expect(agent.cameras).toMatchObject([{ id, width: 64, height: 48, images: { length: images } }]);
  expect(pixelIn(agent)).toEqual(pixel);
  return agent;
}

describe('recording.json', () => {
  async function open(camera = {}, names = STEPS.map((step) => `image_${step}`), entry = {}, files = {}) {
    const folder = write({ entry: { cameras: [{ ...ENTRY, ...camera }], ...entry } });
    for (const name of names) put(folder, `front/${name}.png`, PNG);
    for (const [name, contents] of Object.entries(files)) put(folder, name, contents);
    const { agents, warnings } = await openRecording(folder);
    return { agent: agents[0], images: agents[0].cameras[0]?.images, warnings };
  }

  it('pairs images with scans in natural order, and takes the matrix in rows too', async () => {
    const { agent, images, warnings } = await open({ fromLidar: FROM_LIDAR });
    expect(warnings).toEqual([]);
    expect(images.map(({ time }) => time)).toEqual(agent.scans.map(({ time }) => time));
    expect(images[10].source.path).toMatch(/image_10\.png$/);
    expect(pixelIn(agent)).toEqual(PIXEL);
  });

  it('does not shift the images when one is missing', async () => {
    const { images, warnings } = await open(
      {},
      STEPS.filter((step) => step !== 3).map((step) => padded(step)),
    );
    expect(warnings).toEqual([
      expect.stringContaining('has 11 images for 12 scans, so they are paired by their names'),
    ]);
    expect(images[4]).toMatchObject({
      time: expect.closeTo(timeAt(4)),
      source: { path: expect.stringMatching(/4\.png$/) },
    });
    await expect(readImage(images[3].source)).rejects.toThrow('000003.png: no such file');
  });

  it('takes times from a file or the names, and adds the offsets', async () => {
    const files = { 'front.txt': lines([[timeAt(1)], [timeAt(6)]]) };
    const listed = await open({ times: 'front.txt', timeOffset: 0.02 }, ['a', 'b'], { timeOffset: 5 }, files);
    expect(listed.images.map(({ time }) => time)).toEqual(near([timeAt(1) + 5.02, timeAt(6) + 5.02]));
    const named = await open(
      {},
      [2.5, 7.5].map((step) => timeAt(step).toFixed(3)),
    );
    expect(named.images.map(({ time }) => time)).toEqual(near([timeAt(2.5), timeAt(7.5)]));
  });

  it('calibrates from the poses’ frame where the agent lists LiDARs, and from the LiDAR where it is one', async () => {
    const mounting = { x: 1, z: 1.5, yaw: 0.2 };
    const { scans } = JSON.parse(textOf(write(), 'recording.json')).agents[0];
    const listed = await open({}, undefined, { scans: undefined, lidars: [{ id: 'top', scans, mounting }] });
    expect(pixelIn(listed.agent, 0, apply(inverse(times(shift(1, 0, 1.5), aboutZ(0.2))), POINT))).toEqual(PIXEL);
    expect(pixelIn((await open({}, undefined, { mounting })).agent)).toEqual(PIXEL);
  });

  it.each([
    [{ intrinsics: { fx: 50 } }, undefined, 'agents[0].cameras[0].intrinsics.fy: is missing'],
    [{ fromLidar: times(rigid(K), FROM_LIDAR) }, undefined, 'is not a rotation and a translation'],
    [{ fromLidar: ENTRY.fromLidar.map((value) => -value) }, undefined, 'mirrors'],
    [{ images: 'nowhere' }, undefined, 'nowhere: no such file or folder'],
    [{ timeOffset: 100 }, undefined, 'no image was taken while'],
    [{}, ['a', 'b'], 'their names do not say which go together'],
  ])('leaves out a faulty camera with one warning, and opens all the same (%#)', async (camera, names, cause) => {
    const { agent, warnings } = await open(camera, names);
    expect([agent.scans.length, agent.cameras]).toEqual([12, []]);
    expect(warnings).toEqual([expect.stringContaining(cause)]);
  });

  it('warns of intrinsics for another size of image', async () => {
    const { warnings } = await open({ intrinsics: { fx: 100, fy: 120, cx: 64, cy: 48 } });
    expect(warnings).toEqual([expect.stringContaining('If they were resized')]);
  });
});

describe('data sets', () => {
  const P = times(rigid(K), shift(0.06, 0, 0)).slice(0, 3);

  it('KITTI raw, with its images’ own times, and odometry', async () => {
    const root = newFolder();
    const [drive, rectification] = ['2011_09_26/2011_09_26_drive_0001_sync', aboutZ(0.01)];
    const rotation = (m) => m.slice(0, 3).flatMap((row) => row.slice(0, 3));
    writeKittiRaw(demo, root);
    put(
      root,
      '2011_09_26/calib_cam_to_cam.txt',
      lines([
        ['R_rect_00:', ...rotation(rectification)],
        ['P_rect_02:', ...P.flat()],
      ]),
    );
    put(
      root,
      '2011_09_26/calib_velo_to_cam.txt',
      lines([
        ['R:', ...rotation(FROM_LIDAR)],
        ['T:', ...apply(FROM_LIDAR, [0, 0, 0])],
      ]),
    );
    put(root, `${drive}/image_02/timestamps.txt`, '2023-11-14 22:13:20.010000000\n2023-11-14 22:13:20.110000000\n');
    for (const i of [0, 1])
      for (const camera of ['00', '02']) put(root, `${drive}/image_${camera}/data/${padded(i, 10)}.png`, PNG);
    const { cameras, scans } = await expectCamera(root, 'image_02', 2, pixelBy(times(P, rectification, FROM_LIDAR)));
    expect(cameras[0].images[1].time - scans[1].time).toBeCloseTo(0.01, 4);

    const [other, sequence] = [newFolder(), 'dataset/sequences/04'];
    writeKittiOdometry(demo, other, true);
    put(
      other,
      `${sequence}/calib.txt`,
      lines([
        ['P2:', ...P.flat()],
        ['Tr:', ...ENTRY.fromLidar],
      ]),
    );
    put(other, `${sequence}/image_2/000001.png`, PNG);
    await expectCamera(other, 'image_2', 2, pixelBy(times(P, FROM_LIDAR)));
  });

  it('DAIR-V2X, whose roadside matrix is not rigid, with images that were made smaller', async () => {
    const [root, side] = [newFolder(), 'infrastructure-side'];
    const squeezed = times(rigid([1, 0, 0, 0, 0.83, 0, 0, 0, 1]), FROM_LIDAR);
    writeDair(demo, root, 'sides');
    const frames = JSON.parse(textOf(root, side, 'data_info.json')).map((frame) => {
      const id = /\d+/.exec(frame.pointcloud_path)[0];
      put(root, `${side}/image/${id}.jpg`, PNG);
      put(root, `${side}/calib/camera_intrinsic/${id}.json`, {
        width: 128,
        height: 96,
        cam_K: [100, 0, 64.5, 0, 120, 48.5, 0, 0, 1],
        cam_D: [-0.45, 0.28, 0, 0, 0],
      });
      put(root, `${side}/calib/virtuallidar_to_camera/${id}.json`, {
        rotation: squeezed.slice(0, 3).map((row) => row.slice(0, 3)),
        translation: squeezed.slice(0, 3).map((row) => [row[3]]),
      });
      return {
        ...frame,
        image_path: `image/${id}.jpg`,
        image_timestamp: String(Number(frame.pointcloud_timestamp) + 14_000),
      };
    });
    put(root, `${side}/data_info.json`, frames);
    const { agents, warnings } = await openRecording(root);
    expect(warnings).toEqual([expect.stringContaining('is calibrated at 128 × 96')]);
    expect(pixelIn(agents[0])).toEqual(pixelBy(times(rigid(K), squeezed)));
    expect(agents[0].cameras[0].images[0].time - agents[0].scans[0].time).toBeCloseTo(0.014, 4);
  });

  it('nuScenes, by the car’s pose at each image', async () => {
    const root = newFolder();
    writeNuscenes(demo, root, ['scene-1']);
    const [camera, lidar] = JSON.parse(textOf(root, 'v1.0-mini/calibrated_sensor.json'));
    const looking = {
      translation: [1.7, 0, 1.5],
      rotation: [0.5, -0.5, 0.5, -0.5],
      camera_intrinsic: rigid(K)
        .slice(0, 3)
        .map((row) => row.slice(0, 3)),
    };
    put(root, 'v1.0-mini/calibrated_sensor.json', [
      { ...camera, ...looking },
      { ...lidar, camera_intrinsic: [] },
    ]);
    put(root, 'samples/CAM_FRONT/a.jpg', PNG);
    const [agent] = (await openRecording(root)).agents;
    expect(agent.cameras).toMatchObject([{ id: 'CAM_FRONT', images: { length: 2 } }]);
    // The LiDAR's y points ahead.
    expect(pixelIn(agent, 0, [-2, 12, -1])).toEqual(
      pixelBy(times(rigid(K), AHEAD), [12 + 0.94 - 1.7, 2, -1 + 1.84 - 1.5]),
    );
  });

  it('SUSTechPOINTS', async () => {
    const root = newFolder();
    writeSustech(demo, root);
    put(root, 'calib/camera/front.json', { extrinsic: FROM_LIDAR.flat(), intrinsic: K });
    for (const { time } of demo.cars[0]) put(root, `camera/front/${time.toFixed(3)}.jpg`, PNG);
    await expectCamera(root, 'front', 2);
  });
});

describe.runIf(process.env.GRIDTRUTH_RECORDINGS)('published calibrations', () => {
  function copyOf(name: string) {
    const root = newFolder();
    cpSync(join(process.env.GRIDTRUTH_RECORDINGS, 'formats', name), root, { recursive: true });
    return root;
  }

  it('KITTI tracking gives the pixels of the same drive in the raw layout', async () => {
    const root = copyOf('kitti-tracking');
    put(root, 'velodyne/0000/000000.bin', Buffer.alloc(16));
    put(root, 'image_02/0000/000000.png', pngOf(1242, 375));
    const raw = await openRecording(join(process.env.GRIDTRUTH_RECORDINGS, 'native/kitti'));
    expect(pixelIn((await openRecording(root)).agents[0])).toEqual(near(pixelIn(raw.agents[0])));
  });

  it('TUMTraf’s label file gives the pixels of its kit’s projection matrix, and so does the kit', async () => {
    const [root, camera, point] = [copyOf('tumtraf'), 's110_camera_basler_south1_8mm', [20, -12, -7]];
    const kit = readFileSync(join(root, 'calibration.json'), 'utf8');
    const [u, v, w] = apply(JSON.parse(kit)[`projection_matrix_into_${camera}`], point);
    for (const name of [camera, 's110_camera_basler_east_8mm'])
      put(root, `images/${name}/1646667310_044372291_${name}.jpg`, pngOf(1920, 1200));
    expect((await openRecording(root)).warnings).toEqual([expect.stringMatching(/calibrates s110_camera_basler_east/)]);
    put(root, 'calib/s110_lidar_ouster_south.json', kit.replace('south1', 'east'));
    const [agent] = (await openRecording(root)).agents;
    for (const i of [0, 1]) expect(pixelIn(agent, i, point)).toEqual(near([u / w, v / w], 1));
  });

  it('OPV2V’s camera poses agree with its matrices, in CARLA’s left-handed axes', async () => {
    const root = copyOf('opv2v');
    put(root, '0_camera1.png', pngOf(800, 600));
    const extrinsic = /camera1:.*?extrinsic:(.*?)intrinsic/s
      .exec(textOf(root, '0.yaml'))[1]
      .match(/-?\d[\d.e-]*/g)
      .map(Number);
    const [ahead, right, up] = apply(
      [0, 4, 8].map((row) => extrinsic.slice(row, row + 4)),
      [1, 10, -4],
    );
    const [agent] = (await openRecording(root)).agents;
    expect(pixelIn(agent, 0, [1, -10, -4])).toEqual(
      near([400 + (335.63985 * right) / ahead, 300 - (335.63985 * up) / ahead], 2),
    );
  });
});

describe('bags', () => {
  const info = (topic: string, frame: string, rest = {}) => ({
    topic,
    type: 'sensor_msgs/CameraInfo',
    time: timeAt(0),
    body: {
      header: header(timeAt(0), frame),
      height: 48,
      width: 64,
      distortion_model: 'plumb_bob',
      d: [],
      k: K,
      r: K,
      p: rigid(K).slice(0, 3).flat(),
      roi: { x_offset: 0, y_offset: 0, height: 0, width: 0 },
      ...rest,
    },
  });
  const images = (topic: string, frame: string, body: object, clock = timeAt) =>
    [0, 1].map((step) => ({
      topic,
      type: 'encoding' in body ? 'sensor_msgs/Image' : 'sensor_msgs/CompressedImage',
      time: timeAt(step) + 0.04,
      body: { header: header(clock(step), frame), ...body },
    }));
  const raw = (encoding: string, bytes: number[], pixels = 1) => {
    const step = (64 * bytes.length) / pixels;
    return {
      encoding,
      width: 64,
      height: 48,
      step,
      data: Uint8Array.from({ length: 48 * step }, (_, i) => bytes[i % bytes.length]),
    };
  };
  const car = () => [
    ...demo.cars[0].flatMap((scan) => [
      cloudOn('/points', 'lidar', scan),
      transformOn('/tf', 'map', 'lidar', scan.time, scan.pose),
    ]),
    transformOn('/tf_static', 'lidar', 'optical', timeAt(0), inverse(FROM_LIDAR)),
    transformOn('/tf_static', 'lidar', 'camera_link', timeAt(0), times(inverse(FROM_LIDAR), AHEAD)),
  ];

  it.each([
    ['a.mcap', writeMcap, { format: 'png', data: PNG }, [0]],
    ['a.bag', writeRos1, raw('bgr8', [30, 20, 10]), [10, 20, 30]],
    ['a.db3', writeDb3, raw('yuv422', [128, 100, 178, 100], 2), [170, 64, 100]],
  ])('%s gives its images, placed by tf', async (name, writeBag, body, colour) => {
    const messages = [
      ...car(),
      info('/front/camera_info', 'optical'),
      ...images('/front/image_raw', 'optical', body),
      ...images('/range_image', 'lidar', raw('mono8', [1])),
    ];
    const { cameras } = await expectCamera(
      await writeBag(newFolder(), name, messages, { compression: name === 'a.bag' ? 'lz4' : 'zstd' }),
      'front',
      2,
    );
    const { data } = decode((await readImage(cameras[0].images[1].source)).bytes);
    expect([...data.slice(-colour.length)]).toEqual(colour);
  });

  it('uses distortion only on raw topics, and says what it assumed or left out', async () => {
    const [png, d] = [{ format: 'png', data: PNG }, [-0.2, 0.03, 0, 0, 0]];
    const messages = [
      ...car(),
      ...[info('/a/camera_info', 'optical', { d }), ...images('/a/image_raw/compressed', 'optical', png)],
      ...[
        info('/b/camera_info', 'camera_link', { d, k: Array(9).fill(1) }),
        ...images('/b/image_rect', 'camera_link', png, (step) => 5 + step),
      ],
      ...[
        info('/c/camera_info', 'loose'),
        ...images('/c/image', 'loose', png),
        ...images('/usb_cam/image', 'usb', png),
      ],
    ];
    const {
      agents: [agent],
      warnings,
    } = await openRecording(await writeMcap(newFolder(), 'a.mcap', messages));
    expect(agent.cameras.map(({ id, distortion }) => [id, distortion])).toEqual([
      ['a', d],
      ['b', undefined],
    ]);
    expect(pixelIn(agent, 1)).toEqual(PIXEL);
    expect(agent.cameras[1].images[1].time).toBeCloseTo(timeAt(1) + 0.01, 3);
    const causes = [
      'taken to look along its x',
      'on another clock',
      'tf does not say where loose is',
      'has no CameraInfo',
    ];
    expect(warnings).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });
});
