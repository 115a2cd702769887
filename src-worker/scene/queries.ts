import type { SceneQueries } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { dynamicGridOf } from '../dynamics/passes';
import { flowOf } from '../flow/scene-flow';
import { elevationOf } from '../layers/elevation';
import { hullsOf } from '../layers/hulls';
import { proposeRegion } from '../layers/region';
import { clusterBoxes } from '../objects/untracked';
import type { Plan } from '../plan';
import { boxToWorld } from '../world';
import { fitBox, followBox } from './assistance';
import { backgroundOf, observationOf, visibilityOf } from './grids';
import { pointsInBoxes, pointsOf } from './points';

type Answers = {
  [K in keyof SceneQueries]: (
    plan: Plan,
    query: Parameters<SceneQueries[K]>[0],
  ) => Promise<ReturnType<SceneQueries[K]>>;
};

const ANSWERS: Answers = {
  points: pointsOf,
  pointsInBoxes,
  background: (plan, { window }) => backgroundOf(plan, window),
  observation: (plan, { frame, window, agent }) => observationOf(plan, frame, window, agent),
  async dynamics(plan, { frame }) {
    const grid = await dynamicGridOf(plan, frame);
    return { ...grid, vx: grid.vx.map((speed) => speed || 0), vy: grid.vy.map((speed) => speed || 0) };
  },
  async clusters(plan, { first, last }) {
    const boxes = await clusterBoxes(plan, { first: Math.max(0, first), last: Math.min(plan.frames.length - 1, last) });
    return boxes.map((box) => boxToWorld(plan.frames[nearestInTime(plan.frames, box.time)].gridPose, box));
  },
  fitBox,
  followBox,
  visibility: (plan, { agent, boxes }) => visibilityOf(plan, agent, boxes),
  elevation: (plan, { window }) => elevationOf(plan, window),
  flow: (plan, { frame }) => flowOf(plan, frame),
  hulls: (plan, { frame }) => hullsOf(plan, frame),
  proposedRegion: proposeRegion,
};

export function answer(plan: Plan, name: keyof SceneQueries, query: unknown): Promise<unknown> {
  return ANSWERS[name](plan, query as never);
}
