import { distance, wrapAngle } from '../geometry/planar';
import { entryOf } from '../groups';
import type { Box } from '../model/labels';
import { pairsOf, unpaired, type MatchedFrame, type Sighting } from './matching';
import { poseNear, type AgentPath } from './region';
import { countsOf, ratesOf, ratio, type Counts, type Figure, type Rates } from './score';

/** Means over true positives (Wirges, appendix A.10.1). */
export interface BoxErrors {
  /** Translation, in metres. */
  ate: Figure;
  /** Scale: 1 − IoU in 3D, once place and heading agree. */
  ase: Figure;
  /** Orientation, in degrees from 0 to 180. */
  aoe: Figure;
  /** Velocity, in metres per second. */
  ave: Figure;
}

export type Part = Rates & BoxErrors;

/** Metres at which each band of range begins. */
const RANGE_BANDS = [0, 15, 30, 50, 75];
const MOST_PERIODS = 200;

class Tally {
  readonly counts: Counts = { tp: 0, fp: 0, fn: 0 };
  private readonly sums = { ate: 0, ase: 0, aoe: 0, ave: 0 };

  addPair(a: Box, b: Box): void {
    const common = Math.min(a.length, b.length) * Math.min(a.width, b.width) * Math.min(a.height, b.height);
    this.counts.tp++;
    this.sums.ate += distance(a, b);
    this.sums.ase += 1 - common / (a.length * a.width * a.height + b.length * b.width * b.height - common);
    this.sums.aoe += (Math.abs(wrapAngle(a.yaw - b.yaw)) * 180) / Math.PI;
    this.sums.ave += Math.hypot(a.vx - b.vx, a.vy - b.vy);
  }

  part(): Part {
    const [{ ate, ase, aoe, ave }, { tp }] = [this.sums, this.counts];
    return {
      ...ratesOf(this.counts),
      ate: ratio(ate, tp),
      ase: ratio(ase, tp),
      aoe: ratio(aoe, tp),
      ave: ratio(ave, tp),
    };
  }
}

/** A pair goes where its reference box does, so the parts add up to the whole. */
export function partsBy<K>(frames: MatchedFrame[], keyOf: (sighting: Sighting) => K): Map<K, Part> {
  const tallies = new Map<K, Tally>();
  const tallyOf = (sighting: Sighting): Tally => entryOf(tallies, keyOf(sighting), () => new Tally());
  for (const frame of frames) {
    for (const [truth, found] of pairsOf(frame)) tallyOf(truth).addPair(truth.box, found.box);
    for (const truth of unpaired(frame, 'truth')) tallyOf(truth).counts.fn++;
    for (const found of unpaired(frame, 'found')) tallyOf(found).counts.fp++;
  }
  return new Map([...tallies].map(([key, tally]) => [key, tally.part()]));
}

export function boxErrors(frames: MatchedFrame[]): BoxErrors {
  const { ate, ase, aoe, ave } = partsBy(frames, () => 'all').get('all') ?? new Tally().part();
  return { ate, ase, aoe, ave };
}

/** By the distance from the nearest of the agents. The last band has no end. */
export function byRange(frames: MatchedFrame[], agents: readonly AgentPath[]): (Part & { from: number; to: Figure })[] {
  const parts = partsBy(frames, ({ box }) => {
    const range = agents.reduce((least, agent) => Math.min(least, distance(poseNear(agent, box.time), box)), Infinity);
    return RANGE_BANDS.findLastIndex((from) => range >= from);
  });
  return [...parts]
    .sort(([a], [b]) => a - b)
    .map(([band, part]) => ({ from: RANGE_BANDS[band], to: RANGE_BANDS[band + 1] ?? null, ...part }));
}

export interface Period extends Rates {
  /** Times of its first and last frame. */
  from: number;
  to: number;
  frames: number;
}

/** Frame by frame, or in runs of frames for a long recording. */
export function byTime(frames: MatchedFrame[]): Period[] {
  const length = Math.max(1, Math.ceil(frames.length / MOST_PERIODS));
  return Array.from({ length: Math.ceil(frames.length / length) }, (_, i) => {
    const run = frames.slice(i * length, (i + 1) * length);
    return { from: run[0].time, to: run[run.length - 1].time, frames: run.length, ...ratesOf(countsOf(run)) };
  });
}
