import type { Box } from '../../../src-shared/model/labels';
import { dynamicGridOf } from '../dynamics/stage';
import { fusedFrameOf } from '../fusion/stage';
import { scansOf } from '../observation/stage';
import { SURVEYS } from '../sensor-model';
import { defineStage, resultsOf, WHOLE, type Run } from '../stage';
import { indicesOf, type FrameSpan } from '../units';
import { segmentFrame, type ClusteredFrame } from './clusters';
import { foregroundOf } from './foreground';
import { ownTracks } from './own-tracks';
import { clusterBoxes, untrackedObjects } from './untracked';

export const CLUSTERS = defineStage({
  name: 'clusters',
  settings: ['segmentation', 'tracking'],
  compute: (run, { frame }: { frame: number }) =>
    run.briefly(async (brief) => segmentFrame(await fusedFrameOf(brief, frame), await dynamicGridOf(brief, frame))),
});

export async function clusteredFrameOf(run: Run, frame: number): Promise<ClusteredFrame> {
  const segmented = await run.resultOf(CLUSTERS, { frame });
  const { time } = run.frames[frame];
  const points = await run.briefly(async (brief) => foregroundOf(time, await scansOf(brief, frame), segmented));
  return { points, clusters: segmented.clusters };
}

/** In the grid's plane. */
export async function clusterBoxesOf(run: Run, span: FrameSpan): Promise<Box[]> {
  const boxes: Box[] = [];
  for (const frame of indicesOf(span))
    boxes.push(...clusterBoxes((await run.resultOf(CLUSTERS, { frame })).clusters, run.settings.cellSize));
  return boxes;
}

/** The recording vehicles' own boxes. */
export const OWN_TRACKS = defineStage({
  name: 'own-tracks',
  compute: async (run) =>
    ownTracks(
      run,
      (await resultsOf(run, SURVEYS)).map(({ sensor }) => sensor.height),
    ),
});

export async function ownBoxesOf(run: Run): Promise<Box[]> {
  return (await run.resultOf(OWN_TRACKS, WHOLE)).flatMap(({ boxes }) => boxes);
}

/** The moving objects of a run without tracking: one for each cluster. */
export const UNTRACKED_OBJECTS = defineStage({
  name: 'untracked-objects',
  compute: async (run, span: FrameSpan) => untrackedObjects(await clusterBoxesOf(run, span), await ownBoxesOf(run)),
});
