import {
  aboutZ,
  binOf,
  capitalised,
  inverse,
  pcdOf,
  placeOf,
  put,
  quaternionOf,
  shift,
  times,
  toDegrees,
  yawOf,
  pointsIn,
  type Demo,
  type Matrix,
} from './demo';

const CATEGORIES: Record<string, string> = {
  pedestrian: 'human.pedestrian.adult',
  cyclist: 'vehicle.bicycle',
  bus: 'vehicle.bus.rigid',
  van: 'vehicle.emergency.ambulance',
};

/** Every fifth sweep is a key frame, and only those have boxes. */
export const keyFrames = ({ frames }: Demo) => frames.filter((_, i) => i % 5 === 0);

export function writeNuscenes(demo: Demo, root: string, scenes: string[]) {
  const mounting = times(shift(0.94, 0, 1.84), aboutZ(-Math.PI / 2));
  const placed = (token: string, m: Matrix) => {
    const [x, y, z, w] = quaternionOf(m);
    return { token, translation: placeOf(m), rotation: [w, x, y, z] };
  };
  const all = demo.frames.flat();
  const tables: Record<string, object[]> = {
    scene: scenes.map((name) => ({ token: `token-${name}`, name, description: 'Night, {rain}' })),
    sensor: [
      { token: 'camera', channel: 'CAM_FRONT', modality: 'camera' },
      { token: 'lidar', channel: 'LIDAR_TOP', modality: 'lidar' },
    ],
    calibrated_sensor: ['camera', 'lidar'].map((sensor) => ({
      ...placed(`on-${sensor}`, mounting),
      sensor_token: sensor,
    })),
    category: [
      { token: 'cone', name: 'movable_object.trafficcone' },
      ...all.map((box) => ({ token: box.class, name: CATEGORIES[box.class] ?? `vehicle.${box.class}` })),
    ],
    instance: [
      { token: 'cone', category_token: 'cone' },
      ...all.map((box) => ({ token: `i${box.track}`, category_token: box.class })),
    ],
    sample: [],
    sample_data: [],
    ego_pose: [],
    sample_annotation: [],
  };
  scenes.forEach((scene, k) =>
    demo.cars[k].forEach(({ time, pose, xyz }, i) => {
      const [token, sample, key, timestamp] = [
        `${scene}-${i}`,
        `${scene}-sample-${Math.floor(i / 5)}`,
        i % 5 === 0,
        Math.round(time * 1e6),
      ];
      const filename = `${key ? 'samples' : 'sweeps'}/LIDAR_TOP/${scene}__LIDAR_TOP__${timestamp}.pcd.bin`;
      put(root, filename, binOf(xyz, 5));
      tables.ego_pose.push(placed(token, times(pose, inverse(mounting))));
      const data = { sample_token: sample, ego_pose_token: token, timestamp, is_key_frame: key };
      tables.sample_data.push(
        { ...data, calibrated_sensor_token: 'on-lidar', filename },
        { ...data, calibrated_sensor_token: 'on-camera', filename: 'samples/CAM_FRONT/a.jpg' },
      );
      if (!key) return;
      tables.sample.push({ token: sample, timestamp, scene_token: `token-${scene}` });
      const boxes = demo.frames[i].map((box) => ({
        ...placed(`${token}-${box.track}`, box.pose),
        sample_token: sample,
        instance_token: `i${box.track}`,
        size: [box.width, box.length, box.height],
        num_lidar_pts: pointsIn(box, { time, pose, xyz }),
      }));
      tables.sample_annotation.push(...boxes, { ...boxes[0], instance_token: 'cone' });
    }),
  );
  for (const [name, records] of Object.entries(tables))
    put(root, `v1.0-mini/${name}.json`, JSON.stringify(records, null, 1));
}

export function writeSustech({ cars: [scans], frames }: Demo, scene: string) {
  const vector = ([x, y, z]: number[]) => ({ x, y, z });
  scans.forEach(({ time, pose, xyz }, i) => {
    const name = time.toFixed(3);
    // R = Rz(-azimuth) Rx(pitch) Ry(roll).
    const m = times(pose, inverse(times(shift(0, 0, 0.4), aboutZ(Math.PI))));
    const [azimuth, pitch, roll] = [Math.atan2(m[0][1], m[1][1]), Math.asin(m[2][1]), Math.atan2(-m[2][0], m[2][2])]
      .map(toDegrees)
      .map(String);
    put(scene, `lidar/${name}.pcd`, pcdOf(xyz));
    put(scene, `ego_pose/${name}.json`, { ...vector(placeOf(m)), azimuth, pitch, roll });
    const objects = frames[i].map(({ track, class: type, pose: box, length, width, height }) => {
      const local = times(inverse(pose), box);
      const psr = {
        position: vector(placeOf(local)),
        scale: vector([length, width, height]),
        rotation: vector([0, 0, yawOf(local)]),
      };
      return { obj_id: String(track), obj_type: capitalised(type), psr };
    });
    put(scene, `label/${name}.json`, objects);
  });
}
