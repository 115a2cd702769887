import { InputError } from '../../../src-shared/errors';
import { compose, IDENTITY, invert, poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent } from '../../../src-shared/model/recording';
import { poseFromMatrix, poseFromQuaternion } from '../../poses/matrix';
import type { Reading } from '../reading';
import type { OpenLabel, OpenLabelFrame, Transform } from './schema';

/** How to reach the world from a coordinate system: by `pose`, and then by the agent's own pose if there is one. */
export interface Anchor {
  pose: Pose;
  agent?: Agent;
}

function poseOf(transform: Transform, place: string): Pose {
  const { matrix4x4, quaternion, euler_angles: angles, sequence = 'ZYX', translation = [0, 0, 0] } = transform;
  if (matrix4x4) return poseFromMatrix(matrix4x4, place);
  if (quaternion) return poseFromQuaternion(translation, quaternion, place);
  if (angles?.length !== 3 || sequence.toUpperCase() !== 'ZYX')
    throw new InputError(`${place}: a transform needs a matrix, a quaternion, or Euler angles in the sequence ZYX`);
  return poseFromEuler([translation[0], translation[1], translation[2]], angles[2], angles[1], angles[0]);
}

/** Every system that can be reached from `start`, with the pose that leads there. A frame's transforms come first. */
function reachable(start: string, file: OpenLabel, frame: OpenLabelFrame, path: string): Map<string, Pose> {
  const edges = [
    ...Object.values(frame.frame_properties.transforms ?? {}),
    ...Object.entries(file.coordinate_systems).flatMap(([src, { parent: dst, pose_wrt_parent: pose }]) =>
      pose ? [{ src, dst, transform_src_to_dst: pose }] : [],
    ),
  ];
  const poses = new Map([[start, IDENTITY]]);
  for (const [name, pose] of poses) {
    for (const { src, dst, transform_src_to_dst: transform } of edges) {
      const other = src === name ? dst : dst === name ? src : undefined;
      if (!other || poses.has(other)) continue;
      const step = poseOf(transform, `${path}, from ${src} to ${dst}`);
      poses.set(other, compose(src === name ? step : invert(step), pose));
    }
  }
  return poses;
}

function isLidar(name: string, { streams }: OpenLabel): boolean {
  return Object.hasOwn(streams, name) ? streams[name].type === 'lidar' : /lidar|velo/i.test(name);
}

/**
 * Another tool's world need not be the recording's, but its LiDAR is the recording's LiDAR. So cuboids are taken to
 * the nearest system that is named after an agent or is a LiDAR, and are in the world only if there is none.
 */
export function anchorOf(system: string | undefined, file: OpenLabel, frame: OpenLabelFrame, reading: Reading): Anchor {
  if (reading.provenance) return { pose: IDENTITY, agent: reading.frame };
  if (system === undefined) {
    const names = [...Object.keys(file.coordinate_systems), ...Object.keys(file.streams)];
    return { pose: IDENTITY, agent: names.some((name) => isLidar(name, file)) ? reading.sensor : reading.frame };
  }
  const systems = [...reachable(system, file, frame, reading.path)];
  const typeOf = (name: string): string | undefined => file.coordinate_systems[name]?.type;
  const world = systems.find(([name]) => typeOf(name) === 'scene_cs' || /^(world|map|odom)$/i.test(name));
  if (reading.context.frame === null) return { pose: world?.[1] ?? IDENTITY };
  const agents = reading.frame ? [reading.frame] : (reading.context.recording?.agents ?? []);
  for (const [name, pose] of systems) {
    const agent = agents.find(({ id }) => id === name);
    if (agent) return { pose, agent };
  }
  const lidar = systems.find(([name]) => isLidar(name, file));
  if (lidar) return { pose: lidar[1], agent: reading.sensor };
  if (reading.frame) return { pose: IDENTITY, agent: reading.frame };
  if (world) return { pose: world[1] };
  throw new InputError(
    `${reading.path}: no transform leads from the coordinate system "${system}" to a LiDAR or to the world; say whose frame it is with --frame`,
  );
}
