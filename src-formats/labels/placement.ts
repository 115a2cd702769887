import { InputError } from '../../src-shared/errors';
import { fromLocal, wrapAngle } from '../../src-shared/geometry/planar';
import { interpolatePose, invert, transformPoint, type Pose } from '../../src-shared/geometry/pose';
import type { Agent } from '../../src-shared/model/recording';
import { bracket } from '../../src-shared/timeline';

interface Placed {
  x: number;
  y: number;
  z: number;
  yaw: number;
  vx?: number;
  vy?: number;
}

export function agentNamed(agents: Agent[], id: string): Agent {
  const agent = agents.find((other) => other.id === id);
  if (agent) return agent;
  throw new InputError(`The recording has no agent "${id}". Its agents are ${agents.map((a) => a.id).join(', ')}.`);
}

/** Sensor to world at any time: interpolated between the agent's scans, and held beyond them. */
export function sensorPose({ scans }: Agent, time: number): Pose {
  const [a, b, share] = bracket(scans, time);
  return share === 1 ? b.pose : interpolatePose(a.pose, b.pose, share);
}

/**
 * The box in the frame that `pose` leads to. It stays upright: its heading and velocity take only the pose's twist
 * about z, which the inverse pose undoes exactly.
 */
export function moveBox<T extends Placed>(box: T, pose: Pose): T {
  const [x, y, z] = transformPoint(pose, [box.x, box.y, box.z]);
  const twist = 2 * Math.atan2(pose.qz, pose.qw);
  const moved = { ...box, x, y, z, yaw: wrapAngle(box.yaw + twist) };
  if (box.vx === undefined || box.vy === undefined) return moved;
  const velocity = fromLocal({ x: 0, y: 0, yaw: twist }, { x: box.vx, y: box.vy });
  return { ...moved, vx: velocity.x, vy: velocity.y };
}

/** From the agent's sensor frame at the box's time; with no agent it is in the world already. */
export function toWorld<T extends Placed & { time: number }>(box: T, agent: Agent | undefined): T {
  return agent ? moveBox(box, sensorPose(agent, box.time)) : box;
}

export function toSensor<T extends Placed & { time: number }>(box: T, agent: Agent | undefined): T {
  return agent ? moveBox(box, invert(sensorPose(agent, box.time))) : box;
}
