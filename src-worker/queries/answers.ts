import type { SceneQueries } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { clusterBoxesOf } from '../method/detection/stage';
import { dynamicGridOf } from '../method/dynamics/stage';
import { flowOf, SCENE_FLOW } from '../method/flow/scene-flow';
import { LEARNED_FLOW } from '../method/learned/flow';
import { sensorSummariesOf, watchedIn } from '../method/learned/stage';
import { MAP_BLOCKS, MAP_STATES } from '../method/map/stage';
import { step, type Run, type Step } from '../method/stage';
import { boxToWorld } from '../method/world';
import { fitBox } from './fitting/fit-box';
import { followBox } from './following/follow-box';
import { backgroundOf, observationOf, visibilityOf } from './grids';
import { BLOCK_ELEVATIONS, elevationOf, SCAN_ELEVATIONS } from './layers/elevation';
import { hullsOf } from './layers/hulls';
import { proposeRegion } from './layers/region';
import { pointsInBoxes, pointsOf } from './points';
import { supportOf } from './support';
import { labelledSweep } from './sweeps/labels';
import { partsOf, sweepOf } from './sweeps/parts';
import { boxRays } from './sweeps/rays';
import { sampleOf } from './training/sample';
import { trialOf } from './training/trial';

type Answers = {
  [K in keyof SceneQueries]: (run: Run, query: Parameters<SceneQueries[K]>[0]) => Promise<ReturnType<SceneQueries[K]>>;
};

/** The stages that only the window and the exports ask for. */
export const QUERY_STEPS: Step[] = [
  step(SCENE_FLOW, { needs: [MAP_STATES] }),
  step(LEARNED_FLOW, { needs: [MAP_STATES] }),
  step(SCAN_ELEVATIONS, { needs: [MAP_BLOCKS] }),
  step(BLOCK_ELEVATIONS, { needs: [SCAN_ELEVATIONS, MAP_STATES] }),
];

const ANSWERS: Answers = {
  points: pointsOf,
  pointsInBoxes,
  background: (run, { window }) => backgroundOf(run, window),
  observation: (run, { frame, window, agent }) => observationOf(run, frame, window, agent),
  async dynamics(run, { frame }) {
    const grid = await dynamicGridOf(run, frame);
    return { ...grid, vx: grid.vx.map((speed) => speed || 0), vy: grid.vy.map((speed) => speed || 0) };
  },
  async clusters(run, { first, last }) {
    const boxes = await clusterBoxesOf(run, { first: Math.max(0, first), last: Math.min(run.frames.length - 1, last) });
    return boxes.map((box) => boxToWorld(run.frames[nearestInTime(run.frames, box.time)].gridPose, box));
  },
  fitBox,
  followBox,
  visibility: (run, { agent, boxes }) => visibilityOf(run, agent, boxes),
  support: supportOf,
  elevation: (run, { window }) => elevationOf(run, window),
  flow: (run, { frame }) =>
    run.settings.flowSource === 'detector' ? run.resultOf(LEARNED_FLOW, { frame }) : flowOf(run, frame),
  hulls: (run, { frame }) => hullsOf(run, frame),
  proposedRegion: proposeRegion,
  sweep: (run, index) => partsOf(run, index).then((parts) => (parts.length > 0 ? sweepOf(parts) : null)),
  labelledSweep,
  boxRays: (run, query) => run.briefly((brief) => boxRays(brief, query)),
  sensors: sensorSummariesOf,
  sample: sampleOf,
  watched: async (run, { model, ...span }) => watchedIn(run, await run.netOf(model), span),
  trial: trialOf,
};

export function answer(run: Run, name: keyof SceneQueries, query: unknown): Promise<unknown> {
  return ANSWERS[name](run, query as never);
}
