import { covers, isFarFrom } from '../../../src-shared/geometry/footprint';
import { distance } from '../../../src-shared/geometry/planar';
import type { DetectorCard, Trust } from '../../../src-shared/model/detector';
import type { Footprint } from '../../../src-shared/model/labels';
import type { NetDetection, Opinion, WatchedFrame } from '../../../src-shared/model/training';
import { clamp, logOdds, sum } from '../../../src-shared/statistics';
import { firstAtOrAfter } from '../../../src-shared/timeline';
import { cheapest } from '../../numeric/sampling';
import { isSmall } from '../detection/classes';
import { FAINT, normalised } from './detections';

/** Tracks of a size that the net must have learned from before its silence counts against another. */
const ENOUGH_EXAMPLES = 3;
/** The ratio of lengths within which two things are of a size. */
const OF_A_SIZE = 1.7;
/** The score at which the strength is 0. */
const MIDDLING = 0.3;
/** The points that a look without a detection counts as. They are few, since the object may have been hidden. */
const MISS = 2;
/** The most log odds that the net's looks can give for which end is the front. */
const SUREST_FACING = 4;

const isOfSize = (a: number, b: number, ratio: number): boolean => Math.max(a, b) < ratio * Math.max(1, Math.min(a, b));

const sizeOf = (length: number): Opinion['size'] => (isSmall({ length }) ? 'small' : 'large');

/** What a detector saw in a whole recording, and how far it is believed. */
export class Adviser {
  constructor(
    readonly card: DetectorCard,
    readonly watched: WatchedFrame[],
  ) {}

  get trust(): Trust {
    return this.card.trust;
  }

  /** On a tracklet of the method's, with the log odds that it points the right way round. None if the net cannot say. */
  opinionOn(from: number, to: number, boxAt: (frame: number) => Footprint): { opinion?: Opinion; facing: number } {
    const { classes, reach, trust } = this.card;
    const looks = this.between(from, to)
      .map((look) => ({ ...look, box: boxAt(look.frame) }))
      .filter(({ sensors, box }) => sensors.some((sensor) => distance(sensor, box) < reach));
    const alike = classes.filter(({ length }) => looks.length > 0 && isOfSize(length, looks[0].box.length, OF_A_SIZE));
    if (sum(alike.map(({ tracks }) => tracks)) < ENOUGH_EXAMPLES) return { facing: 0 };

    const hits = looks.flatMap(({ detections, box }) => {
      const on = detections.filter((one) => isOn(one, box));
      return on.length > 0
        ? [cheapest(on, ({ score }) => -score)].map((hit) => ({ ...hit, turn: hit.box.yaw - box.yaw }))
        : [];
    });
    const size = sizeOf(looks[0].box.length);
    // A person has no axis to speak of.
    const askew = size === 'small' ? 0 : weighted(hits, ({ turn }) => Math.sin(turn) ** 2);
    const embedding = hits.length > 0 ? embeddingOf(hits) : undefined;
    return {
      opinion: { strength: strengthOf(hits, looks.length), askew, size, embedding, trust },
      facing: trust.facing * facingOf(hits),
    };
  }

  /** On a tracklet that is made of these detections alone. */
  proposalOf(hits: (NetDetection & { time: number })[]): Opinion {
    const { classes, trust } = this.card;
    const looks = this.between(hits[0].time, hits[hits.length - 1].time).length;
    const named = cheapest([...classes.keys()], (k) => -weighted(hits, (hit) => Number(hit.class === k)));
    return {
      strength: strengthOf(hits, looks),
      askew: 0,
      size: sizeOf(weighted(hits, ({ box }) => box.length)),
      embedding: embeddingOf(hits),
      proposed: classes[named].name,
      trust,
    };
  }

  private between(from: number, to: number): WatchedFrame[] {
    const { watched } = this;
    return watched.slice(firstAtOrAfter(watched, from), firstAtOrAfter(watched, to + 1e-3));
  }
}

/** The method may have seen only a part of a vehicle, so either box may hold the other's centre. */
function isOn({ box: found }: NetDetection, box: Footprint): boolean {
  if (isFarFrom(found, box) || !isOfSize(found.length, box.length, 2.5)) return false;
  return covers(box, found, 0.3) || covers(found, box, 0.3);
}

/** By their scores; 0 of none. */
export function weighted<T extends { score: number }>(hits: T[], valueOf: (hit: T) => number): number {
  return sum(hits.map((hit) => hit.score * valueOf(hit))) / (sum(hits.map(({ score }) => score)) || 1);
}

/** The log odds that the hits, each turned by `turn` from some heading, point along that heading. */
export function facingOf(hits: (NetDetection & { turn: number })[]): number {
  return weighted(hits, ({ facing, turn }) => Math.min(facing, SUREST_FACING) * Math.cos(turn));
}

/** Each look counts by its points, since from afar the net cannot tell what it sees. */
function strengthOf(hits: NetDetection[], looks: number): number {
  const points = sum(hits.map(({ count }) => count)) + MISS * (looks - hits.length);
  const score = sum(hits.map((hit) => hit.count * hit.score)) / points;
  return logOdds(clamp(score, FAINT, 0.9)) - logOdds(MIDDLING);
}

export function embeddingOf(hits: NetDetection[]): number[] {
  return normalised(hits[0].embedding.map((_, k) => weighted(hits, ({ embedding }) => embedding[k])));
}
