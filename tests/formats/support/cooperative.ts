import { stringify } from 'yaml';
import {
  aboutZ,
  apply,
  capitalised,
  eulerOf,
  inverse,
  padded,
  pcdOf,
  placeOf,
  put,
  quaternionOf,
  rigid,
  shift,
  times,
  toDegrees,
  yawOf,
  type Demo,
  type DemoBox,
  type Matrix,
} from './demo';

const LIDAR_TO_NOVATEL = times(shift(0, 0.2, 0.26), aboutZ(Math.PI / 2));
const transform = (m: Matrix) => ({
  rotation: m.slice(0, 3).map((row) => row.slice(0, 3)),
  translation: placeOf(m).map((value) => [value]),
});
const dairType = (name: string) => (name === 'motorcycle' ? 'Motorcyclist' : capitalised(name));

function dairObject(box: DemoBox, sensor: Matrix) {
  const local = times(inverse(sensor), box.pose);
  const [x, y, z] = placeOf(local).map(String);
  return {
    type: dairType(box.class),
    '3d_dimensions': { h: box.height, w: box.width, l: box.length },
    '3d_location': { x, y, z },
    rotation: yawOf(local),
  };
}

/** The roadside calibration is off by the offset that the pairs give. */
export function writeDair(
  { roadside, cars: [car], frames }: Demo,
  root: string,
  kind: 'sides' | 'world' | 'sequential',
  batches = 1,
) {
  const index: Record<string, object[]> = { 'infrastructure-side': [], 'vehicle-side': [], cooperative: [] };
  const error = [0.6, -0.4];
  for (let batch = 0; batch < batches; batch++)
    roadside.forEach(({ time, pose, xyz }, i) => {
      const [own, other] = [padded(100 * batch + i), padded(5000 + 100 * batch + i)];
      const entry = (id: string, number: number) => ({
        pointcloud_path: `velodyne/${id}.pcd`,
        pointcloud_timestamp: String(Math.round((time + 100 * batch) * 1e6)),
        ...(kind === 'sequential' ? { frame_id: id, sequence_id: padded(number, 4) } : { batch_id: String(number) }),
      });
      index['infrastructure-side'].unshift(entry(own, batch));
      index['vehicle-side'].push(entry(other, batches - 1 - batch));
      put(root, `infrastructure-side/velodyne/${own}.pcd`, pcdOf(xyz));
      put(root, `vehicle-side/velodyne/${other}.pcd`, pcdOf(car[i].xyz));
      const calibration = {
        ...transform(times(shift(-error[0], -error[1], 0), pose)),
        relative_error: { delta_x: '', delta_y: '' },
      };
      put(root, `infrastructure-side/calib/virtuallidar_to_world/${own}.json`, calibration);
      put(root, `vehicle-side/calib/lidar_to_novatel/${other}.json`, { transform: transform(LIDAR_TO_NOVATEL) });
      put(
        root,
        `vehicle-side/calib/novatel_to_world/${other}.json`,
        transform(times(car[i].pose, inverse(LIDAR_TO_NOVATEL))),
      );
      const [delta_x, delta_y] = kind === 'sequential' ? apply(aboutZ(-yawOf(car[i].pose)), [...error, 0]) : error;
      const names =
        kind === 'sequential'
          ? { vehicle_frame: other, infrastructure_frame: own }
          : {
              vehicle_pointcloud_path: `vehicle-side/velodyne/${other}.pcd`,
              infrastructure_pointcloud_path: `infrastructure-side/velodyne/${own}.pcd`,
            };
      index.cooperative.push({ ...names, system_error_offset: { delta_x, delta_y } });
      const corners = ({ pose: box, length, width, height }: DemoBox) =>
        [-1, 1].flatMap((up) =>
          [
            [1, 1],
            [1, -1],
            [-1, -1],
            [-1, 1],
          ].map(([ahead, left]) => apply(box, [(ahead * length) / 2, (left * width) / 2, (up * height) / 2])),
        );
      const flat = { ...dairObject(frames[i][0], pose), '3d_dimensions': { h: 0, w: 0, l: 0 } };
      if (kind === 'sides')
        put(root, `infrastructure-side/label/virtuallidar/${own}.json`, [
          ...frames[i].map((box) => dairObject(box, pose)),
          flat,
          { ...flat, type: 'TrafficCone' },
        ]);
      else if (kind === 'world')
        put(
          root,
          `cooperative/label_world/${other}.json`,
          frames[i].map((box) => ({ type: box.class, world_8_points: corners(box) })),
        );
      else
        put(
          root,
          `cooperative/label/${other}.json`,
          frames[i].map((box) => ({ ...dairObject(box, car[i].pose), track_id: padded(box.track) })),
        );
    });
  for (const [folder, entries] of Object.entries(index)) put(root, `${folder}/data_info.json`, entries);
}

const MIRROR = rigid([1, 0, 0, 0, -1, 0, 0, 0, 1]);

/** x, y, z, roll, yaw, pitch in CARLA's left-handed world, where R = Rz(yaw) Ry(-pitch) Rx(-roll). */
function carlaPose(pose: Matrix) {
  const mirrored = times(MIRROR, pose, MIRROR);
  const [roll, pitch, yaw] = eulerOf(mirrored).map(toDegrees);
  return [...placeOf(mirrored), -roll, yaw, -pitch];
}

const base64 = (values: number[]) => Buffer.from(Float64Array.from(values).buffer).toString('base64');
const DTYPE = `&id001 !!python/object/apply:numpy.dtype
    args: [f8, false, true]
    state: !!python/tuple [3, <, null, null, null, -1, -1, 0]`;

/** As PyYAML dumps numpy's numbers. */
const PLAN = `plan_trajectory:
- !!python/object/apply:numpy.core.multiarray.scalar
  - ${DTYPE}
  - !!binary |
    ${base64([1.5])}
- !!python/object/apply:os.system [exit 1]
`;

function numpyMatrix(m: Matrix, byColumn: boolean) {
  return `!!python/object/apply:numpy.core.multiarray._reconstruct
  args:
  - !!python/name:numpy.ndarray ''
  - !!python/tuple
    - 0
  - !!binary |
    Yg==
  state: !!python/tuple
  - 1
  - !!python/tuple
    - 4
    - 4
  - ${DTYPE}
  - ${byColumn}
  - !!binary |
    ${base64(byColumn ? m.flatMap((_, j) => m.map((row) => row[j])) : m.flat())}
`;
}

/** V2XSet: two cars and a roadside unit, each listing only some of the vehicles. */
export function writeOpv2v({ roadside, cars, frames }: Demo, scenario: string) {
  put(scenario, 'data_protocol.yaml', 'world:\n  town: Town06\n');
  Object.entries({ 641: cars[0], 650: cars[1], '-1': roadside }).forEach(([id, scans], agent) =>
    scans.forEach(({ pose, xyz }, i) => {
      const vehicles = frames[i]
        .filter(({ track }) => track % 3 !== agent)
        .map(({ track, pose: box, length, width, height }) => {
          const [x, y, z, ...angle] = carlaPose(box);
          return [
            1000 + track,
            {
              location: [x - 0.1, y, z - height / 2],
              center: [0.1, 0, height / 2],
              angle,
              extent: [length / 2, width / 2, height / 2],
            },
          ];
        });
      const name = `${id}/${padded(68 + 2 * i)}`;
      put(scenario, `${name}.pcd`, pcdOf(xyz.map((value, k) => (k % 3 === 1 ? -value : value))));
      put(
        scenario,
        `${name}.yaml`,
        stringify({ lidar_pose: carlaPose(pose) }, { indentSeq: false }) +
          PLAN +
          stringify({ vehicles: Object.fromEntries(vehicles) }),
      );
      put(scenario, `${name}_additional.yaml`, 'bev_dynamic: none\n');
    }),
  );
}

/** Boxes in each LiDAR's frame, with ids of its own and a shared `ass_id`, some of their numbers numpy's. */
export function writeV2v4real({ cars, frames }: Demo, scenario: string) {
  cars.forEach((scans, agent) =>
    scans.forEach(({ pose, xyz }, i) => {
      const vehicles = frames[i].map(({ track, class: type, pose: box, length, width, height }) => {
        const local = times(inverse(pose), box);
        const yaw = `!!python/object/apply:numpy.core.multiarray.scalar [*id001, !!binary "${base64([toDegrees(yawOf(local))])}"]`;
        const ids = agent === 0 ? [track, -1] : [track + 50, track];
        return `  ${ids[0]}:\n    angle: [0, ${yaw}, 0]\n    ass_id: ${ids[1]}\n    center: [0, 0, 0]\n    extent: [${length / 2}, ${width / 2}, ${height / 2}]\n    location: [${placeOf(local)}]\n    obj_type: ${capitalised(type)}\n`;
      });
      put(scenario, `${agent}/${padded(i)}.pcd`, pcdOf(xyz));
      put(
        scenario,
        `${agent}/${padded(i)}.yaml`,
        `lidar_pose: ${numpyMatrix(pose, agent === 1)}vehicles:\n${vehicles.join('')}`,
      );
    }),
  );
}

const [SOUTH, NORTH, VEHICLE] = ['s110_lidar_ouster_south', 's110_lidar_ouster_north', 'vehicle_lidar_robosense'];

/** The V2X data set, with its frames shared out among the splits; or the Intersection's, with a second fixed LiDAR. */
export function writeTumtraf({ roadside, cars: [car], frames }: Demo, root: string, north?: Demo['roadside']) {
  roadside.forEach(({ time, pose, xyz }, i) => {
    const split = ['train', 'train', 'val'][i % 3];
    const name = (sensor: string) => `${sensor}/${time.toFixed(3).replace('.', '_')}000000_${sensor}`;
    const labelled = north ? SOUTH : `${SOUTH}_and_${VEHICLE}_registered`;
    put(root, `${split}/point_clouds/${name(labelled)}.pcd`, pcdOf(xyz));
    put(root, `${split}/point_clouds/${name(SOUTH)}.pcd`, pcdOf(xyz));
    put(root, `${split}/point_clouds/${name(north ? NORTH : VEHICLE)}.pcd`, pcdOf((north ?? car)[i].xyz));
    const objects = frames[i].map(({ track, class: type, pose: box, length, width, height }) => {
      const local = times(inverse(pose), box);
      const cuboid = { name: 'shape3D', val: [...placeOf(local), ...quaternionOf(local), length, width, height] };
      return [`uuid-${track}`, { object_data: { type: type === 'cyclist' ? 'BICYCLE' : type.toUpperCase(), cuboid } }];
    });
    const file = (sensor: string, mounting: Matrix, transforms: object) => ({
      openlabel: {
        metadata: { schema_version: '1.0.0' },
        coordinate_systems: {
          [sensor]: { type: 'sensor_cs', parent: 's110_base', pose_wrt_parent: { matrix4x4: mounting.flat() } },
        },
        frames: { [i]: { frame_properties: { timestamp: time, transforms }, objects: Object.fromEntries(objects) } },
      },
    });
    const toRoadside = {
      [`${VEHICLE}_to_${SOUTH}`]: {
        src: VEHICLE,
        dst: SOUTH,
        transform_src_to_dst: { matrix4x4: times(inverse(pose), car[i].pose) },
      },
    };
    put(root, `${split}/labels_point_clouds/${name(labelled)}.json`, file(SOUTH, pose, north ? {} : toRoadside));
    if (north) put(root, `${split}/labels_point_clouds/${name(NORTH)}.json`, file(NORTH, north[i].pose, {}));
  });
}
