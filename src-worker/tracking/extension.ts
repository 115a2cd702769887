import { mean } from '../../src-shared/statistics';
import { verdictOf } from '../objects/confidence';
import { boxesOf, fitTrack, type FittedTrack } from './fit';
import { follow, MAX_COAST, type Reach } from './follow';
import type { FrameStore } from './frame-store';
import { MIN_CONFIDENCE, type JudgedTrack } from './growth';
import { doubtsOfTrack } from './judge';
import { cleanStretch, residuesOf } from './residue';
import type { Sighting } from './sighting';

/** Earlier sightings with which new ones are fitted and checked, and from which the returns to expect are taken. */
const OVERLAP = 10;

/**
 * One end of a track that was cut off by its reach. It is followed on piece by piece, together with the others, as the
 * frames in memory move on. Following each track to its end alone would load the recording once for every track.
 */
export class Extension {
  /** In the order met. */
  readonly sightings: Sighting[] = [];
  private piece: FittedTrack;
  private limit: number;

  constructor(
    private readonly core: JudgedTrack,
    private readonly direction: 1 | -1,
    followed: Reach,
  ) {
    this.piece = core;
    this.limit = this.limitOf(followed);
  }

  /** Follows it on within the `reach`, if that is where it leads, and claims what it finds. */
  async advance(store: FrameStore, reach: Reach): Promise<void> {
    const { direction, core } = this;
    const known = this.inOrderMet(this.piece.sightings).slice(-OVERLAP);
    const { frame, time } = known[known.length - 1];
    const isCutOff = direction * (this.limit - time) < MAX_COAST;
    if (!isCutOff || time < reach.from || time > reach.to || direction * (this.limitOf(reach) - this.limit) <= 0)
      return;
    this.limit = this.limitOf(reach);
    const state = this.piece.path.states[frame - this.piece.path.first];
    const start = { frame, state, size: core.size, speedError: 0.5, returns: mean(known.map(({ size }) => size)) };
    const found = (await follow(store, start, direction, reach)).filter((sighting) => sighting.frame !== frame);
    if (found.length === 0) return;

    const fitted = (sightings: Sighting[]): FittedTrack =>
      fitTrack(this.inOrderMet([...known, ...sightings]), store.plan.frames, state.yaw, core.size);
    const whole = fitted(found);
    const clean = this.inOrderMet(cleanStretch(await residuesOf(store, whole)));
    const [from, to] = [clean[0], clean[clean.length - 1]].map(({ sighting }) => whole.sightings[sighting].frame);
    const kept = found.filter((sighting) => direction * (to - sighting.frame) >= 0);
    // A clean stretch that begins only later is another object's.
    if (kept.length === 0 || direction * (from - frame) > 0) return;
    this.piece = kept.length < found.length ? fitted(kept) : whole;
    this.sightings.push(...kept);
    boxesOf(this.piece).forEach((box, k) => {
      const at = this.piece.path.first + k;
      if (direction * (at - frame) > 0) store.claim(at, box);
    });
  }

  private limitOf({ from, to }: Reach): number {
    return this.direction > 0 ? to : from;
  }

  /** From the order of time, or back to it. */
  private inOrderMet<T>(items: T[]): T[] {
    return this.direction > 0 ? items : [...items].reverse();
  }
}

/** The track with its extensions. If it is no longer credible with both, it goes without one, or without either. */
export function extended(store: FrameStore, core: JudgedTrack, earlier: Extension, later: Extension): JudgedTrack {
  const [before, after] = [[...earlier.sightings].reverse(), later.sightings];
  const tries =
    before.length > 0 && after.length > 0
      ? [
          [before, after],
          [[], after],
          [before, []],
        ]
      : [[before, after]];
  for (const [head, tail] of tries) {
    if (head.length + tail.length === 0) break;
    const fitted = fitTrack([...head, ...core.sightings, ...tail], store.plan.frames, core.path.states[0].yaw);
    const verdict = verdictOf([...core.surroundings, ...doubtsOfTrack(fitted)]);
    if (verdict.confidence >= MIN_CONFIDENCE) return { ...core, ...fitted, ...verdict };
  }
  return core;
}
