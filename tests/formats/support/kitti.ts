import {
  aboutY,
  aboutZ,
  apply,
  binOf,
  capitalised,
  eulerOf,
  inverse,
  lines,
  padded,
  placeOf,
  put,
  rigid,
  shift,
  times,
  yawOf,
  type Demo,
  type Matrix,
} from './demo';

const IMU_TO_LIDAR = times(shift(-0.81, 0.32, -0.8), aboutZ(0.01), aboutY(-0.015));
const LIDAR_TO_CAMERA = rigid([0, -1, 0, 0, 0, -1, 1, 0, 0], [0, -0.08, -0.27]);
const RECTIFICATION = aboutY(0.02);

const rotation = (m: Matrix) => m.slice(0, 3).flatMap((row) => row.slice(0, 3));
const threeByFour = (m: Matrix) => m.slice(0, 3).flat();
const typeOf = (name: string) => (name === 'other' ? 'Misc' : capitalised(name));

/** The inverse of the kit's Mercator map, about Karlsruhe. */
function packets({ cars: [scans] }: Demo) {
  const imu = scans.map(({ pose }) => times(pose, IMU_TO_LIDAR));
  const radius = 6378137 * Math.cos((49 * Math.PI) / 180);
  const north = radius * Math.log(Math.tan(((90 + 49) * Math.PI) / 360));
  return imu.map((pose) => {
    const [x, y, z] = placeOf(pose).map((value, axis) => value - placeOf(imu[0])[axis]);
    const latitude = (360 / Math.PI) * Math.atan(Math.exp((north + y) / radius)) - 90;
    return [latitude, 8.4 + (x * 180) / Math.PI / radius, 112 + z, ...eulerOf(pose), ...Array(24).fill(0)];
  });
}

/** A tracklet has no gaps, so only the tracks that are in every frame. */
export const unbroken = ({ frames }: Demo) =>
  frames.map((boxes) => boxes.filter(({ track }) => frames.every((frame) => frame.some((box) => box.track === track))));

export function writeKittiRaw(demo: Demo, root: string, name = '2011_09_26_drive_0001_sync') {
  const [scans] = demo.cars;
  const drive = `2011_09_26/${name}`;
  const calibration = [
    ['calib_time: 25-May-2012 16:47:16'],
    ['R:', ...rotation(IMU_TO_LIDAR)],
    ['T:', ...placeOf(IMU_TO_LIDAR)],
  ];
  put(root, '2011_09_26/calib_imu_to_velo.txt', lines(calibration));
  scans.forEach(({ xyz }, i) => put(root, `${drive}/velodyne_points/data/${padded(i, 10)}.bin`, binOf(xyz)));
  packets(demo).forEach((packet, i) => put(root, `${drive}/oxts/data/${padded(i, 10)}.txt`, lines([packet])));
  const stamps = scans.map(({ time }) => [
    new Date(Math.round(time * 1000)).toISOString().replace('T', ' ').replace('Z', '000000'),
  ]);
  put(root, `${drive}/velodyne_points/timestamps.txt`, lines(stamps));
  const frames = unbroken(demo);
  const tags = (values: object) =>
    Object.entries(values)
      .map(([tag, value]) => `<${tag}>${value}</${tag}>`)
      .join('\n');
  const items = frames[0].map(({ class: type, height: h, width: w, length: l }, k) => {
    const poses = frames.map((boxes, i) => {
      const local = times(inverse(scans[i].pose), boxes[k].pose);
      const [tx, ty, z] = placeOf(local);
      return tags({ item: tags({ tx, ty, tz: z - h / 2, rx: 0, ry: 0, rz: yawOf(local) }) });
    });
    return tags({
      item: tags({
        objectType: typeOf(type),
        h,
        w,
        l,
        first_frame: 0,
        poses: tags({ count: poses.length }) + poses.join(''),
      }),
    });
  });
  const xml = tags({ boost_serialization: tags({ tracklets: tags({ count: items.length }) + items.join('\n') }) });
  put(
    root,
    `${drive}/tracklet_labels.xml`,
    `<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE boost_serialization>\n${xml}\n`,
  );
}

export function writeKittiTracking(demo: Demo, root: string, name = '0003') {
  const [scans] = demo.cars;
  scans.forEach(({ xyz }, i) => put(root, `velodyne/${name}/${padded(i)}.bin`, binOf(xyz)));
  put(root, `oxts/${name}.txt`, lines(packets(demo)));
  const calibration = [
    ['R_rect', ...rotation(RECTIFICATION)],
    ['Tr_velo_cam', ...threeByFour(LIDAR_TO_CAMERA)],
    ['Tr_imu_velo', ...threeByFour(IMU_TO_LIDAR)],
  ];
  put(root, `calib/${name}.txt`, lines(calibration));
  const rows = demo.frames.flatMap((boxes, i) =>
    boxes.map(({ track, class: type, height, width, length, pose }) => {
      const camera = times(RECTIFICATION, LIDAR_TO_CAMERA, inverse(scans[i].pose), pose);
      const [right, down, ahead] = apply(camera, [0, 0, 0]);
      const turn = Math.atan2(-camera[2][0], camera[0][0]);
      return [
        i,
        track,
        typeOf(type),
        0,
        0,
        0,
        0,
        0,
        10,
        10,
        height,
        width,
        length,
        right,
        down + height / 2,
        ahead,
        turn,
      ];
    }),
  );
  put(root, `label_02/${name}.txt`, lines(rows));
}

/** As SemanticKITTI has it, or with the poses apart as in KITTI's own download. */
export function writeKittiOdometry({ cars: [scans] }: Demo, root: string, semantic: boolean) {
  const sequence = 'dataset/sequences/04';
  const cameras = scans.map(({ pose }) =>
    times(LIDAR_TO_CAMERA, inverse(scans[0].pose), pose, inverse(LIDAR_TO_CAMERA)),
  );
  put(root, semantic ? `${sequence}/poses.txt` : 'dataset/poses/04.txt', lines(cameras.map(threeByFour)));
  put(
    root,
    `${sequence}/calib.txt`,
    lines([
      ['P0:', ...Array(12).fill(1)],
      ['Tr:', ...threeByFour(LIDAR_TO_CAMERA)],
    ]),
  );
  put(root, `${sequence}/times.txt`, lines(scans.map((_, i) => [(i / 10).toExponential(6)])));
  scans.forEach(({ xyz }, i) => {
    put(root, `${sequence}/velodyne/${padded(i)}.bin`, binOf(xyz));
    const labels = Uint32Array.from({ length: xyz.length / 3 }, (_, point) => (7 << 16) + (point % 2 ? 252 : 40));
    if (semantic) put(root, `${sequence}/labels/${padded(i)}.label`, Buffer.from(labels.buffer));
  });
}
