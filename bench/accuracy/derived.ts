import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCloud } from '../../src-formats/clouds';
import { compose, poseFromEuler, transformPoint, type Pose } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';
import type { Agent, Cloud } from '../../src-shared/model/recording';
import { nearestInTime } from '../../src-shared/timeline';
import { scratchFolder, type Case } from '../labelling';

/** The same recording as another set-up would have made it. */
export const DERIVED: Record<string, (given: Case) => Case | Promise<Case>> = {
  'Every fifth scan, scored at those': (given) => {
    const slow = everyNth(given, 5);
    const { scans } = slow.agents[0];
    const isKept = ({ time }: Box) => Math.abs(scans[nearestInTime(scans, time)].time - time) < 0.02;
    const tracks = given.tracks.map((track) => ({ ...track, boxes: track.boxes.filter(isKept) }));
    return { ...slow, tracks: tracks.filter(({ boxes }) => boxes.length > 0) };
  },
  // Bands of elevation, picked by the golden ratio: every third one would beat with some sensor's own spacing.
  'A third of the beams': (given) =>
    rewriteClouds(
      given,
      ([x, y, z]) => (0.618 * Math.floor(Math.atan2(z, Math.hypot(x, y)) / radians(0.44) + 300)) % 1 < 1 / 3,
    ),
  'Backwards, in a turned and tilted UTM world': async (given) =>
    moveWorld(
      await backwards(given),
      poseFromEuler([456_789.123, 5_432_109.876, 115], radians(2.8), radians(2.8), radians(37)),
    ),
};

/** As if the sensors had been mounted the other way round. */
async function backwards(given: Case): Promise<Case> {
  const turn = poseFromEuler([0, 0, 0], 0, 0, Math.PI);
  const { agents } = await rewriteClouds(given, () => true, -1);
  const turned = ({ body, scans, ...agent }: Agent): Agent => ({
    ...agent,
    body: body && { ...body, x: -body.x, y: -body.y, yaw: body.yaw + Math.PI },
    scans: scans.map((scan) => ({ ...scan, pose: compose(scan.pose, turn) })),
  });
  return { ...given, regionAgents: given.agents, agents: agents.map(turned) };
}

const radians = (degrees: number) => (degrees * Math.PI) / 180;

function everyNth(given: Case, n: number): Case {
  const agents = given.agents.map((agent) => ({ ...agent, scans: agent.scans.filter((_, i) => i % n === 0) }));
  return { ...given, regionAgents: given.agents, agents };
}

/** The poses of the second and third agent drift, in different directions, to 1.2 m at the end. */
export function drifting(given: Case): Case {
  const drift = (agent: Agent, direction: number): Agent => ({
    ...agent,
    scans: agent.scans.map((scan, i) => {
      const error = (1.2 * (i + 1)) / agent.scans.length;
      return {
        ...scan,
        pose: {
          ...scan.pose,
          x: scan.pose.x + error * Math.cos(direction),
          y: scan.pose.y + error * Math.sin(direction),
        },
      };
    }),
  });
  return {
    ...given,
    regionAgents: given.agents,
    agents: given.agents.map((agent, i) => (i === 1 || i === 2 ? drift(agent, 2.2 * i) : agent)),
  };
}

/** Regions here are sectors, which move with their agents. */
function moveWorld(given: Case, motion: Pose): Case {
  const turn = { ...motion, x: 0, y: 0, z: 0 };
  const moved = (agents: Agent[]) =>
    agents.map((agent) => ({
      ...agent,
      scans: agent.scans.map((scan) => ({ ...scan, pose: compose(motion, scan.pose) })),
    }));
  return {
    ...given,
    agents: moved(given.agents),
    regionAgents: given.regionAgents && moved(given.regionAgents),
    tracks: given.tracks.map((track) => ({
      ...track,
      boxes: track.boxes.map((box) => {
        const [x, y, z] = transformPoint(motion, [box.x, box.y, box.z]);
        const [vx, vy] = transformPoint(turn, [box.vx, box.vy, 0]);
        const [cos, sin] = transformPoint(turn, [Math.cos(box.yaw), Math.sin(box.yaw), 0]);
        return { ...box, x, y, z, vx, vy, yaw: Math.atan2(sin, cos) };
      }),
    })),
  };
}

/** Writes the kept points again as PCD files without intensity; `sign` −1 turns them by half a circle. */
async function rewriteClouds(given: Case, keep: (point: Float32Array) => boolean, sign = 1): Promise<Case> {
  const folder = scratchFolder();
  const agents = structuredClone(given.agents);
  for (const [index, { time, source }] of agents.flatMap(({ scans }) => scans).entries()) {
    const cloud = await readCloud(source);
    source.path = join(folder, `${index}.pcd`);
    writeFileSync(
      source.path,
      pcdOf(
        cloud,
        Array.from({ length: cloud.count }, (_, i) => i).filter((i) => keep(cloud.xyz.subarray(3 * i, 3 * i + 3))),
        sign,
        time,
      ),
    );
  }
  return { ...given, agents };
}

function pcdOf({ xyz, timeOffsets }: Cloud, kept: number[], sign: number, time: number): Buffer {
  const stride = timeOffsets ? 20 : 12;
  const body = Buffer.alloc(stride * kept.length);
  kept.forEach((i, k) => {
    for (let axis = 0; axis < 3; axis++)
      body.writeFloatLE(xyz[3 * i + axis] * (axis < 2 ? sign : 1), stride * k + 4 * axis);
    if (timeOffsets) body.writeDoubleLE(time + timeOffsets[i], stride * k + 12);
  });
  const fields = timeOffsets
    ? 'FIELDS x y z timestamp\nSIZE 4 4 4 8\nTYPE F F F F'
    : 'FIELDS x y z\nSIZE 4 4 4\nTYPE F F F';
  return Buffer.concat([
    Buffer.from(`VERSION 0.7\n${fields}\nWIDTH ${kept.length}\nHEIGHT 1\nPOINTS ${kept.length}\nDATA binary\n`),
    body,
  ]);
}
