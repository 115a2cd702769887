import { scanNames } from '../../src-formats/labels/scan-names';
import { wrapAngle } from '../../src-shared/geometry/planar';
import { headingOf } from '../../src-shared/geometry/pose';
import type { Agent, Scan } from '../../src-shared/model/recording';
import { counted, listed } from '../../src-shared/wording';

/** Seconds, metres and radians by which a scan may change: each moves the points of a car by about 5 cm. */
const UNNOTICED = { time: 0.005, shift: 0.05, turn: 0.001 };

/** Tracks that a run kept although the points under them moved. */
export interface Displacement {
  agents: string[];
  /** As they were stored then. A track leaves this list by being edited, accepted again or deleted. */
  rows: number[];
}

function differs(a: Scan, b: Scan): boolean {
  return (
    Math.abs(a.time - b.time) > UNNOTICED.time ||
    Math.hypot(a.pose.x - b.pose.x, a.pose.y - b.pose.y, a.pose.z - b.pose.z) > UNNOTICED.shift ||
    Math.abs(wrapAngle(headingOf(a.pose) - headingOf(b.pose))) > UNNOTICED.turn
  );
}

/** Ids of the agents that have a scan at another time or pose than it had. */
export function shiftedAgents(before: Agent[], after: Agent[]): string[] {
  const isShifted = (agent: Agent): boolean => {
    const former = before.find(({ id }) => id === agent.id);
    if (!former) return false;
    const scans = new Map(scanNames(former).map((name, i) => [name, former.scans[i]]));
    return scanNames(agent).some((name, i) => differs(agent.scans[i], scans.get(name) ?? agent.scans[i]));
  };
  return after.filter(isShifted).map(({ id }) => id);
}

export function displacementInWords(agents: string[], tracks: string[]): string {
  return (
    `The times or poses of ${listed(agents)} changed after the review of ${counted(tracks.length, 'track')}, ` +
    `whose boxes may no longer lie on their points: ${listed(tracks, 12)}. Correct each, or reopen and accept it again.`
  );
}
