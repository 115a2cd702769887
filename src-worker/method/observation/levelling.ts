import { interpolatePose, rotationMatrix, type Pose } from '../../../src-shared/geometry/pose';
import type { Agent, Body, Cloud } from '../../../src-shared/model/recording';
import { Workspace } from '../../numeric/workspace';
import { transformPoints, type SweepMotion } from './transform';

/** Masked where a vehicle's size is not given. */
const USUAL_BODY: Body = { length: 4.6, width: 1.8, height: 1.5, x: 0, y: 0, yaw: 0 };
/** Mirrors, antennas and a rough body size, in metres. */
const BODY_MARGIN = 0.3;
/** Nearer returns, in metres, are the sensor's housing or a missing return written as zero. */
export const MIN_RANGE = 0.5;
/** Seconds over which the sensor's motion during a sweep is linearised. */
export const SWEEP = 0.1;

const [INTENSITY, TIMES, CLASSES] = [
  new Workspace(Float32Array),
  new Workspace(Float32Array),
  new Workspace(Uint16Array),
];

/** The pose `SWEEP` seconds after a scan, carried on from its nearer neighbour. */
export function poseAfterSweep({ scans }: Agent, index: number): Pose {
  const { time, pose } = scans[index];
  const [neighbour] = [scans[index + 1], scans[index - 1]]
    .filter((scan) => scan && scan.time !== time)
    .sort((a, b) => Math.abs(a.time - time) - Math.abs(b.time - time));
  return neighbour ? interpolatePose(pose, neighbour.pose, SWEEP / (neighbour.time - time)) : pose;
}

/** Where the vehicle's own returns lie, in the sensor's frame. It has no size for a roadside unit. */
export function maskedBody(agent: Agent): Body {
  const given = agent.body ?? agent.carrier?.body;
  const body = given ?? USUAL_BODY;
  const scale = given || agent.kind === 'vehicle' ? 1 : 0;
  return { ...body, length: scale * (body.length + 2 * BODY_MARGIN), width: scale * (body.width + 2 * BODY_MARGIN) };
}

/**
 * Turns a scan's cloud to the world's axes, about the sensor. The vehicle's own returns and those out of range are
 * left out, and points with their own times are placed by the sensor's pose at that time. The next call
 * overwrites the result's arrays.
 */
export function levelCloud(cloud: Cloud, agent: Agent, index: number, range: number): Cloud {
  const { pose } = agent.scans[index];
  const later = poseAfterSweep(agent, index);
  const rotation = rotationMatrix(pose);
  const motion: SweepMotion = {
    rotation,
    turnRate: rotationMatrix(later).map((entry, k) => (entry - rotation[k]) / SWEEP),
    velocity: [(later.x - pose.x) / SWEEP, (later.y - pose.y) / SWEEP, (later.z - pose.z) / SWEEP],
  };
  const { xyz, sources } = transformPoints(cloud, motion, { body: maskedBody(agent), minRange: MIN_RANGE, range });
  return {
    count: sources.length,
    xyz,
    intensity: cloud.intensity && INTENSITY.pick(cloud.intensity, sources),
    timeOffsets: cloud.timeOffsets && TIMES.pick(cloud.timeOffsets, sources),
    classes: cloud.classes && CLASSES.pick(cloud.classes, sources),
  };
}
