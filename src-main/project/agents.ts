import { alignedPath } from '../../src-shared/camera/images';
import { InputError } from '../../src-shared/errors';
import type { Agent, Recording, Scan } from '../../src-shared/model/recording';
import type { RunIndex } from '../../src-shared/model/run';
import { counted, listed } from '../../src-shared/wording';

/** Seconds and metres: what rewriting a recording's text files may round away. */
const ROUNDING = 1e-3;

/** In the recording's order, whatever the order of `ids`; all of them without `ids`. */
export function selectAgents(recording: Recording, ids?: string[]): Agent[] {
  if (!ids) return recording.agents;
  const known = recording.agents.map((agent) => agent.id);
  const unknown = ids.length === 0 ? '' : ids.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    throw new InputError(`${recording.path}: has no agent "${unknown}". Its agents are ${listed(known)}.`);
  }
  return recording.agents.filter((agent) => ids.includes(agent.id));
}

/** Boxes lie on an agent's points only under the poses that alignment gave it. The first agent's define the world. */
export function aligned(agent: Agent, number: number, index: RunIndex): Agent {
  if (number === 0 || !index.placements[number]) return agent;
  const path = alignedPath(agent.scans, number, index);
  return { ...agent, scans: agent.scans.map((scan, i) => ({ ...scan, pose: path[i].pose })) };
}

/** What `--frame NAME` means: an agent's id, or null for the world unless an agent is named so. */
export function frameNamed({ agents }: Pick<Recording, 'agents'>, name?: string): string | null | undefined {
  return name === 'world' && !agents.some(({ id }) => id === name) ? null : name;
}

/** How `other` differs from `recording` in more than its place, if it does. */
export function differenceBetween(recording: Recording, other: Recording): string | undefined {
  for (const { id, scans, odometry } of recording.agents) {
    const twin = other.agents.find((agent) => agent.id === id);
    if (!twin) return `it has no agent "${id}"`;
    if (twin.scans.length !== scans.length)
      return `${id} has ${counted(twin.scans.length, 'scan')}, not ${scans.length}`;
    // Poses that a run estimated are not in the recording's files.
    const others = odometry && twin.odometry ? withPosesOf(scans, twin.scans) : twin.scans;
    if (!scans.every((scan, index) => isSameScan(scan, others[index]))) return `${id} has other times or poses`;
  }
  return undefined;
}

export function withPosesOf(located: Scan[], scans: Scan[]): Scan[] {
  return scans.map((scan, index) => ({ ...scan, pose: located[index].pose }));
}

function isSameScan(a: Scan, b: Scan): boolean {
  return Math.hypot(a.time - b.time, a.pose.x - b.pose.x, a.pose.y - b.pose.y, a.pose.z - b.pose.z) <= ROUNDING;
}
