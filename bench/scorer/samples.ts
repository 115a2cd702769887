import { covers } from '../../src-shared/geometry/footprint';
import { distance } from '../../src-shared/geometry/planar';
import { groupBy } from '../../src-shared/groups';
import { DEFAULT_GATES, EXCUSED_MARGIN, MAX_OFFSET } from '../../src-shared/metrics/matching';
import { regionAt } from '../../src-shared/metrics/region';
import type { Box, Track } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import type { Features } from '../../src-worker/method/scoring/features';
import type { Case } from '../labelling';

/** A track that the reference can judge. */
export interface Sample {
  id: string;
  features: Features;
  isReal: boolean;
}

/** A track is real if it lies on a reference track for this share of its own boxes, or of that track's. */
const MATCHED = 0.4;
/** Metres: what is shorter is a person or a rider, and those stand too close together for the usual gate. */
const SMALL = 2.8;
const SMALL_GATE = 0.8;

/** The tracks in the reference's region, apart from those on something that the reference does not count. */
export function samplesOf(tracks: (Track & { features: Features })[], reference: Case): Sample[] {
  const labels = reference.tracks.flatMap((track) => track.boxes.map((box) => ({ track, box })));
  const frames = [...groupBy(labels, ({ box }) => box.time)]
    .map(([time, boxes]) => {
      return {
        time,
        boxes,
        isInside: regionAt(reference.region ?? [], reference.regionAgents ?? reference.agents, time),
      };
    })
    .sort((a, b) => a.time - b.time);
  const frameOf = ({ time }: Box) => frames[nearestInTime(frames, time)];
  const counts = (box: Box) => Math.abs(frameOf(box).time - box.time) < MAX_OFFSET && frameOf(box).isInside(box);

  return tracks.flatMap(({ id, features, boxes, class: name }) => {
    const counted = boxes.filter(counts);
    const partners = counted.map(
      (box) => frameOf(box).boxes.find((label) => isSame(box, name, features, label.box, label.track.class))?.track,
    );
    const isExcused = (box: Box) =>
      frameOf(box).boxes.some(
        (label) =>
          (label.box.ignore || !counts(label.box)) &&
          covers(label.box, box, EXCUSED_MARGIN) &&
          label.box.length < SMALL >= box.length < SMALL,
      );
    const judged = counted.filter((box, k) => partners[k] || !isExcused(box)).length;
    if (judged <= counted.length / 2) return [];
    const matched = partners.filter((track) => track !== undefined);
    // What nobody could be asked to find teaches only that a few points may be anything.
    const isCounted = (track: Track) => track.boxes.some((box) => !box.ignore && counts(box));
    if (features.kind !== 'moving' && matched.length > 0 && !matched.some(isCounted)) return [];
    const seconds = (some: Box[]) => (some.at(-1)?.time ?? 0) - (some[0]?.time ?? 0);
    const isReal =
      matched.length >= MATCHED * judged ||
      (matched.length > 2 &&
        (matched.length / counted.length) * seconds(counted) >= MATCHED * seconds(matched[0].boxes.filter(counts)));
    return [{ id, features, isReal }];
  });
}

/** A ghost that slides over a parked car is not that car, and a part of a bicycle is not a person. */
function isSame(box: Box, name: string, { kind }: Features, label: Box, labelled: string): boolean {
  const isSmall = box.length < SMALL;
  if (isSmall !== label.length < SMALL || labelled === 'other') return false;
  if (distance(box, label) > (isSmall ? SMALL_GATE : DEFAULT_GATES.distance)) return false;
  if (kind !== 'moving') return !isSmall || name === labelled;
  return Math.hypot(box.vx - label.vx, box.vy - label.vy) < 0.4 * (1 + Math.hypot(box.vx, box.vy));
}
