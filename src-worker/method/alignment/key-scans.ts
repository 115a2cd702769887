import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import type { Agent } from '../../../src-shared/model/recording';
import { suppliedPlacements } from '../frames';
import { ALIGNMENT } from './parameters';

/** A scan whose pose error is estimated; the errors of those between are interpolated. */
export interface KeyScan extends Point2 {
  /** Its node in the pose graph. */
  node: number;
  agent: number;
  scan: number;
  time: number;
}

/** The key scans that are to be registered against one. */
export interface Pairing {
  target: KeyScan;
  sources: KeyScan[];
}

/** Whether the agent's supplied pose never changes, so that its error cannot either. */
export function isFixed({ scans }: Agent): boolean {
  const [{ pose: first }, ...rest] = scans;
  const keys = Object.keys(first) as (keyof typeof first)[];
  return rest.every(({ pose }) => keys.every((key) => Math.abs(pose[key] - first[key]) < 1e-6));
}

/** Agent by agent, in order of time. `unreadable` scans are passed over, and so are an agent's further LiDARs. */
export function keyScansOf(agents: Agent[], unreadable: boolean[][]): KeyScan[] {
  const placements = suppliedPlacements(agents);
  const keys = agents.flatMap(({ scans, carrier }, agent) => {
    if (carrier) return [];
    const readable = scans
      .map(({ time }, scan) => ({ ...placements[agent][scan], agent, scan, time }))
      .filter(({ scan }) => !unreadable[agent][scan]);
    if (isFixed(agents[agent])) return [readable[readable.length >> 1]];
    let last = -Infinity;
    return readable.filter(({ time }, i) => {
      const beforeGap = !(readable[i + 1]?.time - time < ALIGNMENT.keyPeriod);
      if (time - last < ALIGNMENT.keyPeriod && !beforeGap) return false;
      last = time;
      return true;
    });
  });
  return keys.map((key, node) => ({ ...key, node }));
}

export function pairingsOf(keys: KeyScan[]): Pairing[] {
  const pairings = keys.map((target): Pairing => ({ target, sources: [] }));
  keys.forEach((key, source) => {
    const earlier = ALIGNMENT.stepsBack
      .map((step) => source - step)
      .filter((other) => keys[other]?.agent === key.agent);
    for (const target of [...earlier, ...partnersOf(key, keys)]) {
      if (distance(key, keys[target]) < ALIGNMENT.maxDistance) pairings[target].sources.push(key);
    }
  });
  return pairings.filter(({ sources }) => sources.length > 0);
}

/** Of each of the nearest agents listed before the key scan's own, the key scan nearest to it. */
function partnersOf(key: KeyScan, keys: KeyScan[]): number[] {
  const nearest: { index: number; cost: number }[] = [];
  for (let index = 0; keys[index].agent < key.agent; index++) {
    const other = keys[index];
    const cost = distance(key, other) + Math.min(20, ALIGNMENT.metresPerSecond * Math.abs(key.time - other.time));
    if (!(nearest[other.agent]?.cost <= cost)) nearest[other.agent] = { index, cost };
  }
  return nearest
    .sort((a, b) => a.cost - b.cost)
    .slice(0, ALIGNMENT.maxPartners)
    .map(({ index }) => index);
}
