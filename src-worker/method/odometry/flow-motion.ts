import { fromLocal, type PlanarPose } from '../../../src-shared/geometry/planar';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { confirmedCells, minimiseFlow, sampleOf } from '../flow/minimise';
import { Blobs } from '../fusion/blobs';
import { FusedFrame } from '../fusion/fused-frame';
import { BackgroundMap } from '../map/map';
import type { PolarScan } from '../observation/polar-scan';
import { PlacedScan } from '../observation/scans';
import { robustRigidFit } from './rigid-fit';

/** How far the motion may be from the guess, in metres and radians. */
export interface Uncertainty {
  shift: number;
  turn: number;
}

/** The search for the whole grid's motion: its first steps in metres and radians, the most each way, and its cells. */
const SHIFT_STEP = 0.25;
const TURN_STEP = 0.01;
const MAX_STEPS = 18;
const SEARCH_CELLS = 400;
/** Steps shrink by this factor from level to level, but the blur to no less than this many metres. */
const [ZOOM, LAST_LEVEL, LEAST_BLUR] = [3, 2, 0.2];
/** Metres by which flow may then depart from its result. */
const REACH = 0.5;
const MIN_PAIRS = 10;

/** The sensor's motion between two scans, from the flow between their grids (Wirges, section 6.3). */
export class FlowMotion {
  /** It knows no cell, so that every occupied one takes part. */
  private readonly noMap = new BackgroundMap();

  constructor(private readonly settings: MethodSettings) {}

  /** The later scan's pose in the earlier one's frame; undefined if they have too little in common. */
  between(earlier: PolarScan, later: PolarScan, guess: PlanarPose, uncertainty: Uncertainty): PlanarPose | undefined {
    const origin = { x: 0, y: 0, yaw: 0 };
    const fixed = this.gridOf(earlier, origin);
    const rough = searchMotion(this.gridOf(later, origin), fixed, guess, uncertainty);
    const moved = this.gridOf(later, rough);
    const flow = minimiseFlow(moved, fixed, REACH);
    const pairs = confirmedCells(flow).map((cell) => {
      const from = { x: moved.x[cell], y: moved.y[cell] };
      return { from, to: { x: from.x + flow.forward.dx[cell], y: from.y + flow.forward.dy[cell] } };
    });
    if (pairs.length < MIN_PAIRS) return undefined;
    const rest = robustRigidFit(pairs);
    return { ...fromLocal(rest, rough), yaw: rest.yaw + rough.yaw };
  }

  private gridOf(scan: PolarScan, sensor: PlanarPose): Blobs {
    return new Blobs(new FusedFrame(0, [new PlacedScan(scan, 0, sensor, 0, 0)], this.noMap, this.settings));
  }
}

/**
 * The coarsest levels of the flow: the whole grid moves as one, to where most of it lands on occupied cells. Each
 * level searches about the result of the one before.
 */
function searchMotion(moving: Blobs, fixed: Blobs, guess: PlanarPose, uncertainty: Uncertainty, level = 0): PlanarPose {
  const step = Math.max(SHIFT_STEP / ZOOM ** level, uncertainty.shift / MAX_STEPS);
  const turnStep = Math.max(TURN_STEP / ZOOM ** level, uncertainty.turn / MAX_STEPS);
  const blur = Math.max(step, LEAST_BLUR);
  const transform = fixed.distanceTransform(2 * blur);
  const cells = sampleOf(Int32Array.from(moving.x.keys()), SEARCH_CELLS);
  const [shifts, turns] = [Math.ceil(uncertainty.shift / step), Math.ceil(uncertainty.turn / turnStep)];
  let [best, bestScore] = [guess, 0];
  for (let turn = -turns; turn <= turns; turn++) {
    const pose = { ...guess, yaw: guess.yaw + turn * turnStep };
    const points = Array.from(cells, (cell) => fromLocal(pose, { x: moving.x[cell], y: moving.y[cell] }));
    for (let v = -shifts; v <= shifts; v++) {
      for (let u = -shifts; u <= shifts; u++) {
        if (u * u + v * v > shifts * shifts + 1) continue;
        let score = 0;
        for (const point of points) {
          const x = point.x + u * step;
          const y = point.y + v * step;
          const cell = transform.nearest(x, y);
          if (cell >= 0) score += 1 / (blur * blur + (fixed.x[cell] - x) ** 2 + (fixed.y[cell] - y) ** 2);
        }
        if (score > bestScore)
          [best, bestScore] = [{ x: pose.x + u * step, y: pose.y + v * step, yaw: pose.yaw }, score];
      }
    }
  }
  return level === LAST_LEVEL ? best : searchMotion(moving, fixed, best, { shift: step, turn: turnStep }, level + 1);
}
