import { distance, type PlanarPose } from '../../src-shared/geometry/planar';
import type { AgentOffset } from '../../src-shared/model/run';
import { mean } from '../../src-shared/statistics';
import { bracket } from '../../src-shared/timeline';
import { cached } from '../cache/artifact';
import { structureOf, withTarget } from '../kernels/alignment-kernels';
import { diagonal3, type Matrix3 } from '../numeric/matrix3';
import { polarScanOf } from '../observation/scans';
import { artifactPath, type Plan } from '../plan';
import { isFixed, type KeyScan, type Pairing } from './key-scans';
import { solvePoseGraph, type Constraint } from './pose-graph';
import { register } from './registration';
import type { Structure } from './structure';

/** How far an error is sought, in metres: between one agent's scans, and between two agents'. */
const OWN_SEARCH = 0.75;
const MUTUAL_SEARCH = 2.5;
/** Standard deviations of a supplied pose, in metres and radians, and of its drift within a second. */
const POSE_ERROR = { shift: 2, turn: 0.02 };
const DRIFT = { shift: 0.4, turn: 0.005 };
/** An agent whose corrections stay within this, in metres, is as good as registration can tell, and is left alone. */
const NOISE = 0.12;
/** A turn is weighed against a shift by what it does at this distance, in metres. */
const LEVER = 30;

const NONE: PlanarPose = { x: 0, y: 0, yaw: 0 };

/** Registers the key scans of each pairing. */
export async function matchKeyScans(plan: Plan, pairings: Pairing[]): Promise<Constraint[]> {
  const structures = new Map<number, Structure>();
  const structureAt = async ({ node, agent, scan }: KeyScan): Promise<Structure> => {
    const structure = structures.get(node) ?? structureOf((await polarScanOf(plan, agent, scan)).returns);
    structures.set(node, structure);
    return structure;
  };
  const all: Constraint[] = [];
  for (const { target, sources } of pairings) {
    const constraints = await cached(artifactPath(plan, 'alignment', target.node), async () => {
      const others: Structure[] = [];
      for (const source of sources) others.push(await structureAt(source));
      return withTarget(await structureAt(target), (base) =>
        sources.flatMap((source, k): Constraint[] => {
          const arm = { x: source.x - target.x, y: source.y - target.y };
          const match = register(base, others[k], arm, source.agent === target.agent ? OWN_SEARCH : MUTUAL_SEARCH);
          return match ? [{ source: source.node, target: target.node, arm, ...match, measured: true }] : [];
        }),
      );
    });
    all.push(...constraints);
  }
  return all;
}

function informationOf({ shift, turn }: typeof POSE_ERROR, weight: number): Matrix3 {
  return diagonal3(weight / shift ** 2, weight / shift ** 2, weight / turn ** 2);
}

/** Supplied poses are about right and drift slowly. This decides wherever the structure does not. */
function priorsOf(plan: Plan, keys: KeyScan[]): Constraint[] {
  const anchored = isFixed(plan, 0);
  return keys.flatMap((key, source) => {
    const weight = key.agent > 0 ? 1 : anchored ? 1e6 : 4;
    const prior = {
      source,
      arm: NONE,
      correction: NONE,
      information: informationOf(POSE_ERROR, weight),
      measured: false,
    };
    const before = keys[source - 1];
    if (before?.agent !== key.agent) return [prior];
    return [
      prior,
      { ...prior, target: source - 1, information: informationOf(DRIFT, 1 / Math.max(0.05, key.time - before.time)) },
    ];
  });
}

/** Every scan's aligned place. */
export function alignAgents(plan: Plan, keys: KeyScan[], matches: Constraint[]): PlanarPose[][] {
  const corrections = solvePoseGraph(keys.length, [...priorsOf(plan, keys), ...matches]);
  return plan.placements.map((supplied, agent) => {
    const own = keys.flatMap((key, i) => (key.agent === agent ? [{ time: key.time, ...corrections[i] }] : []));
    if (mean(own.map(({ x, y, yaw }) => x * x + y * y + (LEVER * yaw) ** 2)) < NOISE ** 2) return supplied;
    return supplied.map(({ x, y }, scan) => {
      const [a, b, share] = bracket(own, plan.agents[agent].scans[scan].time);
      const mix = (key: keyof PlanarPose): number => a[key] + share * (b[key] - a[key]);
      return { x: x + mix('x'), y: y + mix('y'), yaw: mix('yaw') };
    });
  });
}

export function offsetsOf({ agents, placements: supplied }: Plan, aligned: PlanarPose[][]): AgentOffset[] {
  return agents.map(({ id }, agent) => {
    const shifts = aligned[agent].map((placement, scan) => distance(placement, supplied[agent][scan]));
    return {
      agent: id,
      meanShift: mean(shifts),
      maxShift: shifts.reduce((most, shift) => Math.max(most, shift)),
      maxTurn: aligned[agent].reduce((most, { yaw }) => Math.max(most, Math.abs(yaw)), 0),
    };
  });
}
