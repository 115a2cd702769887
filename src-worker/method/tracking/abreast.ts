import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { cheapest } from '../../numeric/sampling';
import { detectionOf, type Detection } from './detection';
import { fitTrack } from './fit';
import type { FrameStore } from './frame-store';
import { returnsIn } from './search';
import { MIN_DETECTIONS, trackletOf, type MovingTracklet } from './tracklet';

/** Metres: one person is no wider, the heads of two are no closer, and head and shoulders reach this far down. */
const ONE_PERSON = 0.85;
const SPACING = 0.4;
const HEAD = 0.5;
/** Metres about the box in which its returns lie, and the width of the bins that they are counted in. */
const MARGIN = 0.35;
const BIN = 0.05;

/** People who walk side by side make one cluster. Over a whole tracklet, their heads show as separate ridges. */
export async function splitAbreast(store: FrameStore, group: MovingTracklet): Promise<MovingTracklet[]> {
  const { detections, path, size, seen } = group;
  if (group.class !== 'pedestrian' || seen.width < ONE_PERSON) return [group];
  const halfWidth = seen.width / 2 + MARGIN;
  const views = [];
  for (const { frame } of detections) {
    const loaded = await store.frame(frame);
    const state = path.states[frame - path.first];
    const { count, index, across } = returnsIn(loaded, state, size.length / 2 + MARGIN, halfWidth);
    const returns = Array.from(index.subarray(0, count), (i, k) => {
      return { i, across: across[k], height: loaded.points.height[i] * HEIGHT_STEP };
    });
    views.push({ frame, loaded, state, returns: returns.filter(({ height }) => height < seen.height + MARGIN) });
  }
  const heads = views.flatMap(({ returns }) => returns.filter(({ height }) => height > seen.height - HEAD));
  const ridges = ridgesOf(
    heads.map(({ across }) => across),
    halfWidth,
  );
  if (ridges.length < 2) return [group];

  const people = ridges.map((): Detection[] => []);
  for (const { frame, loaded, state, returns } of views) {
    ridges.forEach((ridge, person) => {
      const own = returns.filter(({ across }) => cheapest(ridges, (other) => Math.abs(other - across)) === ridge);
      const members = own.map(({ i }) => i);
      if (members.length > 0) people[person].push(detectionOf(frame, loaded, members, state));
    });
  }
  return people
    .filter((own) => own.length >= MIN_DETECTIONS)
    .map((own) => trackletOf(fitTrack(own, store.source.frames, path.states[0].yaw), [group.surroundings]));
}

/** The places where values between ±`reach` pile up, with a clear dip between each two. */
export function ridgesOf(values: number[], reach: number): number[] {
  const places = Array.from({ length: Math.ceil((2 * reach) / BIN) + 1 }, (_, k) => k * BIN - reach);
  const density = places.map((place) =>
    values.reduce((total, value) => total + Math.max(0, 1 - Math.abs(value - place) / (3 * BIN)), 0),
  );
  const ridges: number[] = [];
  for (const k of [...places.keys()].sort((a, b) => density[b] - density[a])) {
    const isApart = (other: number): boolean =>
      Math.abs(other - k) * BIN >= SPACING &&
      Math.min(...density.slice(Math.min(k, other), Math.max(k, other))) < 0.7 * density[k];
    if (density[k] > 0.25 * Math.max(...density) && ridges.every(isApart)) ridges.push(k);
  }
  return ridges.map((k) => places[k]);
}
