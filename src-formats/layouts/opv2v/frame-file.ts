/** The YAML file beside each scan. */
import * as z from 'zod';
import { InputError, isInputError } from '../../../src-shared/errors';
import { poseFromEuler, type Pose } from '../../../src-shared/geometry/pose';
import { classOf } from '../../labels/classes';
import { moveBox } from '../../labels/placement';
import type { LooseBox } from '../../labels/tracks';
import { LIMITS } from '../../limits';
import { DEGREE } from '../../poses/geodetic';
import { poseFromMatrix } from '../../poses/matrix';
import { conform, readText } from '../../text';
import { parseYaml, yamlNumber, yamlNumbers } from '../../yaml';

const triple = yamlNumbers.pipe(z.array(z.number()).length(3));
const poseSchema = z.object({ lidar_pose: yamlNumbers });
const vehicleSchema = z.object({
  location: triple,
  center: triple.default([0, 0, 0]),
  angle: triple,
  extent: triple,
  obj_type: z.string().default('car'),
  ass_id: yamlNumber.optional(),
});
const vehiclesSchema = z.object({ vehicles: z.record(z.string(), vehicleSchema).nullish() });

/** Parses only the top-level entry `key`, which is many times quicker, unless that refers to the rest. */
export async function readEntry<T>(path: string, key: string, schema: z.ZodType<T>): Promise<T> {
  const text = await readText(path, LIMITS.yamlBytes);
  const entry = new RegExp(`^${key}:.*(\\n([ #-].*)?$)*`, 'm').exec(text)?.[0];
  try {
    if (entry) return conform(parseYaml(entry, path), schema, path);
  } catch (error) {
    if (!isInputError(error)) throw error;
  }
  return conform(parseYaml(text, path), schema, path);
}

/**
 * Six numbers are CARLA's: x, y, z, roll, yaw and pitch in degrees, left-handed, with R = Rz(yaw) Ry(-pitch) Rx(-roll).
 * Mirroring y makes that right-handed, and turns the signs of yaw and roll.
 */
export function carlaPose([x, y, z, roll, yaw, pitch]: number[]): Pose {
  return poseFromEuler([x, -y, z], roll * DEGREE, -pitch * DEGREE, -yaw * DEGREE);
}

/** A matrix is V2V4Real's, taken as it is. */
export async function readLidarPose(path: string): Promise<{ pose: Pose; mirrored: boolean }> {
  const { lidar_pose: values } = await readEntry(path, 'lidar_pose', poseSchema);
  if (values.length === 16) return { pose: poseFromMatrix(values, path), mirrored: false };
  if (values.length !== 6)
    throw new InputError(`${path}: lidar_pose has ${values.length} numbers, not 6 or a 4×4 matrix`);
  return { pose: carlaPose(values), mirrored: true };
}

/** In the world. Simulated boxes are given there; V2V4Real's are in the LiDAR's frame, with ids of each agent's own. */
export async function readVehicles(
  path: string,
  agent: string,
  lidar: Pose,
  mirrored: boolean,
): Promise<Omit<LooseBox, 'time'>[]> {
  const { vehicles } = await readEntry(path, 'vehicles', vehiclesSchema);
  return Object.entries(vehicles ?? {}).map(
    ([id, { location, center, angle, extent, obj_type: type, ass_id: shared }]) => {
      const [x, y, z] = location.map((value, axis) => value + center[axis]);
      const [length, width, height] = extent.map((half) => 2 * half);
      const box = { class: classOf(type), x, y, z, length, width, height, yaw: angle[1] * DEGREE };
      if (mirrored) return { ...box, track: id, y: -y, yaw: -box.yaw };
      const track = shared === undefined ? id : String(shared === -1 ? Number(id) + 100 * Number(agent) : shared);
      return { ...moveBox(box, lidar), track };
    },
  );
}
