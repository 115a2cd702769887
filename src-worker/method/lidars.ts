/** To the method, each further LiDAR of an agent is an agent of its own: it has its own rays, ground and sensor model. */
import { compose, IDENTITY, interpolatePose, invert, type Pose } from '../../src-shared/geometry/pose';
import type { Agent, Lidar, Scan } from '../../src-shared/model/recording';
import { bracket } from '../../src-shared/timeline';

/** Its clouds are turned to the axes of the first LiDAR, in which the vehicle's body is given. */
function agentOf({ id, kind, body }: Agent, carrier: number, { id: lidar, mounting, scans }: Lidar): Agent {
  const turn: Pose = { ...mounting, x: 0, y: 0, z: 0 };
  const turned = ({ time, pose, source }: Scan): Scan => ({
    time,
    pose: compose(pose, invert(turn)),
    source: { ...source, transform: compose(turn, source.transform ?? IDENTITY) },
  });
  return {
    id: `${id}/${lidar}`,
    kind,
    scans: scans.map(turned),
    carrier: { agent: carrier, body: body && { ...body, x: body.x - mounting.x, y: body.y - mounting.y } },
  };
}

/** The further LiDARs come last, so that the agents keep their numbers. */
export function withLidarsApart(agents: Agent[]): Agent[] {
  const further = agents.flatMap((agent, i) => (agent.otherLidars ?? []).map((lidar) => agentOf(agent, i, lidar)));
  return [...agents, ...further];
}

/** The number of the recording's agent that this one is, or is a LiDAR of. */
export const ownerOf = (agents: Agent[], agent: number): number => agents[agent].carrier?.agent ?? agent;

/** The further LiDARs on the poses that the agent's scans now have. */
export function withLidarsCarried(agent: Agent): Agent {
  const carried = (lidar: Lidar): Lidar => ({
    ...lidar,
    scans: lidar.scans.map((scan) => {
      const [a, b, share] = bracket(agent.scans, scan.time);
      return { ...scan, pose: compose(interpolatePose(a.pose, b.pose, share), lidar.mounting) };
    }),
  });
  return agent.otherLidars ? { ...agent, otherLidars: agent.otherLidars.map(carried) } : agent;
}
