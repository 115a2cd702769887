import { PLACES, TRACKS, VISIBILITY } from '../../src-worker/method/linking/stage';
import { WEIGHTS, type Weights } from '../../src-worker/method/scoring/scorer';
import { lasting } from '../../src-worker/method/scoring/selection';
import { WHOLE, type Run, type Stage } from '../../src-worker/method/stage';
import { TRACKLETS } from '../../src-worker/method/tracking/stage';
import { tracksInWorld } from '../../src-worker/method/world';

const SCORED: Stage[] = [TRACKLETS, PLACES, VISIBILITY, TRACKS];

/** All of a finished run's scored tracks, in the world and with their features, whether labels or not. */
export async function scoredTracksOf(run: Run) {
  const linked = lasting(await run.resultOf(TRACKS, WHOLE), run.settings.minDuration);
  return tracksInWorld(
    run.frames,
    linked.map(({ track }) => track),
  ).map((track, k) => ({ ...linked[k].track, ...track, features: linked[k].features }));
}

/** The same with other weights. The scorer steers the search too, so every stage that asks it runs again. */
export async function rescored(run: Run, weights: Weights) {
  const results = new Map<string, unknown>();
  const again: Run = {
    ...run,
    async resultOf(stage, unit) {
      if (!SCORED.includes(stage)) return run.resultOf(stage, unit);
      const key = stage.name + JSON.stringify(unit);
      if (!results.has(key)) results.set(key, await stage.compute(again, unit, () => {}));
      return results.get(key) as never;
    },
  };
  const shipped = { ...WEIGHTS };
  Object.assign(WEIGHTS, weights);
  return scoredTracksOf(again).finally(() => Object.assign(WEIGHTS, shipped));
}
