import { corners } from '../../../src-shared/geometry/footprint';
import { distance, fromLocal, toLocal } from '../../../src-shared/geometry/planar';
import { groupBy } from '../../../src-shared/groups';
import type { Size } from '../../../src-shared/model/classes';
import type { Footprint } from '../../../src-shared/model/labels';
import type { Opinion } from '../../../src-shared/model/training';
import { median, sum } from '../../../src-shared/statistics';
import { cheapest } from '../../numeric/sampling';
import { classOf, isSmall } from '../detection/classes';
import { outlineOf } from '../detection/rectangle';
import { ramp } from '../scoring/features';
import type { StandingDetection } from '../standing/detection';
import type { Detection } from '../tracking/detection';
import { fitTrack } from '../tracking/fit';
import { MOVED } from '../tracking/path';
import { MIN_DETECTIONS, withFeatures, type MovingTracklet } from '../tracking/tracklet';
import { facingOf, weighted, type Adviser } from './adviser';
import { associated, type Sighting } from './association';

/** The tracklets that the net's detections make on their own. What stands comes with the frames that show it. */
export function proposalsOf(
  adviser: Adviser,
  frames: readonly { time: number }[],
): { moving: MovingTracklet[]; standing: { detection: StandingDetection; seen: number[] }[] } {
  const tracklets = associated(adviser.watched).filter(({ length }) => length >= MIN_DETECTIONS);
  const { spread } = adviser.trust;
  const byTravel = groupBy(tracklets, travels);
  const [moving, standing] = [true, false].map((key) => byTravel.get(key) ?? []);
  return {
    moving: moving.map((hits) => moverOf(hits, adviser.proposalOf(hits), spread, frames)),
    standing: standing.map((hits) => ({
      detection: standerOf(hits, adviser.proposalOf(hits)),
      seen: hits.map(({ frame }) => frame),
    })),
  };
}

/** By the medians of its first and last third, since single boxes jump. */
function travels(hits: Sighting[]): boolean {
  const third = Math.ceil(hits.length / 3);
  const [from, to] = [hits.slice(0, third), hits.slice(-third)].map((part) => ({
    x: median(part.map(({ box }) => box.x)),
    y: median(part.map(({ box }) => box.y)),
  }));
  return distance(from, to) > (2 / 3) * MOVED;
}

/** The mean of one parameter, each detection weighted by its score and the inverse of its variance. */
function fused(hits: Sighting[], key: keyof Sighting['deviations'], valueOf: (hit: Sighting) => number): number {
  const weights = hits.map(({ score, deviations }) => score / deviations[key] ** 2);
  return sum(hits.map((hit, k) => weights[k] * valueOf(hit))) / sum(weights);
}

function sizeOf(hits: Sighting[]): Size {
  const of = (key: keyof Size): number => fused(hits, key, ({ box }) => box[key]);
  return { length: of('length'), width: of('width'), height: of('height') };
}

/** Seconds from which a tracklet is no longer in doubt for being short. */
const LASTING = 2;
const briefnessOf = (hits: Sighting[]): number => ramp(hits[hits.length - 1].time - hits[0].time, LASTING, 0);

function standerOf(hits: Sighting[], opinion: Opinion): StandingDetection {
  const best = cheapest(hits, ({ score }) => -score);
  const [sin, cos] = [Math.sin, Math.cos].map((of) => fused(hits, 'yaw', ({ box }) => of(2 * box.yaw)));
  const axes = { x: best.box.x, y: best.box.y, yaw: Math.atan2(sin, cos) / 2 };
  const centre = fromLocal(axes, {
    x: fused(hits, 'along', ({ box }) => toLocal(axes, box).x),
    y: fused(hits, 'across', ({ box }) => toLocal(axes, box).y),
  });
  const box: Footprint & Size = { ...centre, yaw: axes.yaw, ...sizeOf(hits) };
  return {
    box,
    class: classOf(box, 0),
    seen: box,
    groundZ: weighted(hits, ({ groundZ }) => groundZ),
    time: best.time,
    sensors: [],
    outline: outlineOf(corners(box)),
    probes: best.probes,
    facing: facingOf(hits.map((hit) => ({ ...hit, turn: hit.box.yaw - box.yaw }))),
    features: { kind: isSmall(box) ? 'person' : 'vehicle', values: { fleeting: briefnessOf(hits) }, opinion },
  };
}

function moverOf(
  hits: Sighting[],
  opinion: Opinion,
  spread: number,
  frames: readonly { time: number }[],
): MovingTracklet {
  const detections = hits.map(({ frame, time, box, probes, count, groundZ, deviations }): Detection => ({
    frame,
    time,
    outline: outlineOf(corners(box)),
    samples: outlineOf(probes),
    sensors: [],
    size: count,
    count,
    proven: 0,
    dynamic: 0,
    top: box.height,
    bottom: 0,
    groundZ,
    yaw: isSmall(box) ? undefined : box.yaw,
    deviations: [spread * deviations.along, spread * deviations.across],
  }));
  return withFeatures(
    {
      ...fitTrack(detections, frames, hits[0].box.yaw, sizeOf(hits)),
      surroundings: { looks: 0, found: 0, frames: hits.length, shared: 0 },
    },
    { kind: 'moving', values: { brief: briefnessOf(hits) }, opinion },
  );
}
