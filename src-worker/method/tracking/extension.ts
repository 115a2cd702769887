import { mean } from '../../../src-shared/statistics';
import { verdictOf } from '../scoring/confidence';
import { boxesOf, fitTrack, type FittedTrack } from './fit';
import { follow, MAX_COAST, type Reach } from './follow';
import type { FrameStore } from './frame-store';
import { MIN_CONFIDENCE, type JudgedTrack } from './growth';
import { claimedArea, doubtsOfTrack } from './judge';
import { cleanStretch, residuesOf } from './residue';
import type { Sighting } from './sighting';

/** Earlier sightings with which new ones are fitted and checked, and from which the returns to expect are taken. */
const OVERLAP = 10;
/** A piece that lies by more than this share on other tracks' boxes has strayed on to their objects. */
const MAX_SHARED = 0.1;
/** A track that leads to something wrong is kept only with this confidence. */
const SURE = 0.6;

/**
 * One end of a track that was cut off by its reach. It is followed on piece by piece, together with the others, as the
 * frames in memory move on. Following each track to its end alone would load the recording once for every track.
 */
export class Extension {
  /** In the order met. */
  readonly sightings: Sighting[] = [];
  /** Whether what it found next was a ghost, or another track's object. */
  hasStrayed = false;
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
      fitTrack(this.inOrderMet([...known, ...sightings]), store.source.frames, state.yaw, core.size);
    const whole = fitted(found);
    const clean = this.inOrderMet(cleanStretch(await residuesOf(store, whole)));
    const [from, to] = [clean[0], clean[clean.length - 1]].map(({ sighting }) => whole.sightings[sighting].frame);
    const kept = found.filter((sighting) => direction * (to - sighting.frame) >= 0);
    // A clean stretch that begins only later is another object's.
    this.hasStrayed = kept.length === 0 || direction * (from - frame) > 0;
    if (this.hasStrayed) return;
    const piece = kept.length < found.length ? fitted(kept) : whole;
    const boxes = boxesOf(piece)
      .map((box, k) => ({ box, at: piece.path.first + k }))
      .filter(({ at }) => direction * (at - frame) > 0);
    const shared = mean(boxes.map(({ box, at }) => claimedArea(store, at, box) / (box.length * box.width)));
    this.hasStrayed = shared > MAX_SHARED;
    if (this.hasStrayed) return;
    this.piece = piece;
    this.sightings.push(...kept);
    for (const { box, at } of boxes) store.claim(at, box);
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
export function extended(
  store: FrameStore,
  core: JudgedTrack,
  earlier: Extension,
  later: Extension,
): JudgedTrack | undefined {
  const judged = (before: Sighting[], after: Sighting[]): JudgedTrack => {
    if (before.length + after.length === 0) return core;
    const sightings = [...[...before].reverse(), ...core.sightings, ...after];
    const fitted = fitTrack(sightings, store.source.frames, core.path.states[0].yaw);
    return { ...core, ...fitted, ...verdictOf([...core.surroundings, ...doubtsOfTrack(fitted)]) };
  };
  const whole = judged(earlier.sightings, later.sightings);
  if (whole.confidence >= (earlier.hasStrayed || later.hasStrayed ? SURE : MIN_CONFIDENCE)) return whole;
  return [judged([], later.sightings), judged(earlier.sightings, []), core].find(
    ({ confidence }) => confidence >= SURE,
  );
}
