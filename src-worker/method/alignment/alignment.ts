import { distance, fromLocal, type PlanarPose, type Point2 } from '../../../src-shared/geometry/planar';
import type { Agent } from '../../../src-shared/model/recording';
import type { AgentOffset } from '../../../src-shared/model/run';
import { mean } from '../../../src-shared/statistics';
import { bracket } from '../../../src-shared/timeline';
import { diagonal3, type Matrix3 } from '../../numeric/matrix3';
import { suppliedPlacements } from '../frames';
import { ownerOf } from '../lidars';
import { isFixed, type KeyScan, type Pairing } from './key-scans';
import { ALIGNMENT } from './parameters';
import { solvePoseGraph, type Constraint } from './pose-graph';
import { register } from './registration';
import type { Structure } from './structure';
import { Target } from './target';

const NONE: PlanarPose = { x: 0, y: 0, yaw: 0 };

/** Registers the pairing's sources against its target. `structures` are theirs, in their order. */
export function matchPairing({ target, sources }: Pairing, fixed: Structure, structures: Structure[]): Constraint[] {
  const base = new Target(fixed);
  const constraints = sources.flatMap((source, k): Constraint[] => {
    const arm = { x: source.x - target.x, y: source.y - target.y };
    const match = register(
      base,
      structures[k],
      arm,
      source.agent === target.agent ? ALIGNMENT.ownSearch : ALIGNMENT.mutualSearch,
    );
    return match ? [{ source: source.node, target: target.node, arm, ...match, measured: true }] : [];
  });
  base.close();
  return constraints;
}

function informationOf({ shift, turn }: typeof ALIGNMENT.poseError, weight: number): Matrix3 {
  return diagonal3(weight / shift ** 2, weight / shift ** 2, weight / turn ** 2);
}

/** Supplied poses are about right and drift slowly. This decides wherever the structure does not. */
function priorsOf(agents: Agent[], keys: KeyScan[]): Constraint[] {
  const anchored = isFixed(agents[0]);
  return keys.flatMap((key, source) => {
    const weight = key.agent > 0 ? 1 : anchored ? 1e6 : 4;
    const prior = {
      source,
      arm: NONE,
      correction: NONE,
      information: informationOf(ALIGNMENT.poseError, weight),
      measured: false,
    };
    const before = keys[source - 1];
    if (before?.agent !== key.agent) return [prior];
    return [
      prior,
      {
        ...prior,
        target: source - 1,
        information: informationOf(ALIGNMENT.drift, 1 / Math.max(0.05, key.time - before.time)),
      },
    ];
  });
}

/** From the agent's first LiDAR to a place, at that time. */
function armOf({ scans }: Agent, time: number, place: Point2): Point2 {
  const [a, b, share] = bracket(scans, time);
  const mix = (key: keyof Point2): number => a.pose[key] + share * (b.pose[key] - a.pose[key]);
  return { x: place.x - mix('x'), y: place.y - mix('y') };
}

/** Every scan's aligned place. An agent's further LiDARs move with it, as one body. */
export function alignAgents(agents: Agent[], keys: KeyScan[], matches: Constraint[]): PlanarPose[][] {
  const corrections = solvePoseGraph(keys.length, [...priorsOf(agents, keys), ...matches]);
  return suppliedPlacements(agents).map((supplied, agent) => {
    const owner = ownerOf(agents, agent);
    const own = keys.flatMap((key, i) => (key.agent === owner ? [{ time: key.time, ...corrections[i] }] : []));
    if (mean(own.map(({ x, y, yaw }) => x * x + y * y + (ALIGNMENT.lever * yaw) ** 2)) < ALIGNMENT.noise ** 2)
      return supplied;
    return supplied.map(({ x, y }, scan) => {
      const { time, pose } = agents[agent].scans[scan];
      const [a, b, share] = bracket(own, time);
      const mix = (key: keyof PlanarPose): number => a[key] + share * (b[key] - a[key]);
      const arm = owner === agent ? NONE : armOf(agents[owner], time, pose);
      const pivot = { x: x - arm.x + mix('x'), y: y - arm.y + mix('y'), yaw: mix('yaw') };
      return { ...fromLocal(pivot, arm), yaw: pivot.yaw };
    });
  });
}

export function offsetsOf(agents: Agent[], aligned: PlanarPose[][]): AgentOffset[] {
  const supplied = suppliedPlacements(agents);
  return agents.flatMap(({ id, carrier }, agent) => {
    if (carrier) return [];
    const shifts = aligned[agent].map((placement, scan) => distance(placement, supplied[agent][scan]));
    return {
      agent: id,
      meanShift: mean(shifts),
      maxShift: shifts.reduce((most, shift) => Math.max(most, shift)),
      maxTurn: aligned[agent].reduce((most, { yaw }) => Math.max(most, Math.abs(yaw)), 0),
    };
  });
}
