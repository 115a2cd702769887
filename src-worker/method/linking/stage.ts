import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import { BucketIndex } from '../../numeric/bucket-index';
import { frameSourceOf } from '../detection/frame-source';
import { OWN_TRACKS } from '../detection/stage';
import { adviserOf } from '../learned/stage';
import { defineStage, resultsOf, WHOLE, type Run } from '../stage';
import { RANGE } from '../standing/columns';
import type { StandingDetection } from '../standing/detection';
import { sampledFrames } from '../standing/gathering';
import { TRACKLETS } from '../tracking/stage';
import { viewpointsAt } from '../detection/viewpoint';
import { indicesOf, type FrameSpan } from '../units';
import { linkedTracks, type Findings } from './linking';
import { placesOf } from './places';
import { staysOf, type Look } from './stays';
import { HIDDEN, visibilityOf } from './visibility';

export const PLACES = defineStage({
  name: 'places',
  async compute(run) {
    const detections: StandingDetection[] = [];
    for (const span of await run.unitsOf(TRACKLETS)) detections.push(...(await run.resultOf(TRACKLETS, span)).standing);
    return placesOf(detections);
  },
});

/** For some of a span's frames: the numbers of the places within range, and what the frame shows of each. */
export const VISIBILITY = defineStage({
  name: 'visibility',
  async compute(run, span: FrameSpan) {
    const source = frameSourceOf(run);
    const places = (await run.resultOf(PLACES, WHOLE)).map(([best]) => best);
    const index = new BucketIndex(
      places.map(({ box }) => box.x),
      places.map(({ box }) => box.y),
      RANGE,
    );
    const inRangeOf = (from: Point2): number[] =>
      index.near(from.x, from.y, RANGE).filter((k) => distance(from, places[k].box) < RANGE);
    const views: { frame: number; places: Int32Array; visibility: Float32Array }[] = [];
    for (const frame of sampledFrames(run.frames, indicesOf(span))) {
      const viewpoints = await viewpointsAt(source, frame);
      const near = [...new Set(viewpoints.flatMap(inRangeOf))].sort((a, b) => a - b);
      const watched = near.map((k) => places[k]);
      const visibility = await source.withScans(frame, (scans) => visibilityOf(watched, scans, viewpoints));
      views.push({ frame, places: Int32Array.from(near), visibility });
    }
    return views;
  },
});

export async function findingsOf(run: Run): Promise<Findings> {
  const views = (await resultsOf(run, VISIBILITY)).flat();
  const places = await run.resultOf(PLACES, WHOLE);
  const looks = places.map((): Look[] => []);
  for (const { frame, places: near, visibility } of views)
    near.forEach((k, n) => {
      if (visibility[n] !== HIDDEN) looks[k].push({ frame, time: run.frames[frame].time, visibility: visibility[n] });
    });
  return {
    spans: (await resultsOf(run, TRACKLETS)).map(({ moving }) => moving),
    stays: places.flatMap((place, k) => staysOf(place, looks[k])),
    own: (await run.resultOf(OWN_TRACKS, WHOLE)).map(({ boxes }) => boxes),
  };
}

export const TRACKS = defineStage({
  name: 'tracks',
  compute: async (run) => linkedTracks(await findingsOf(run), run.frames, await adviserOf(run)),
});
