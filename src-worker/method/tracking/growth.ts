import { overlapArea } from '../../../src-shared/geometry/footprint';
import { sum } from '../../../src-shared/statistics';
import { isLarge } from '../detection/classes';
import { FLOOR } from '../scoring/scorer';
import { fitTrack, type FittedTrack } from './fit';
import { followBothWays, type Reach, type Start } from './follow';
import type { FrameStore } from './frame-store';
import { cleanStretch, residuesOf } from './residue';
import { MIN_DETECTIONS, trackletOf, type MovingTracklet } from './tracklet';

/** Seconds to each side of a seed for a first trial, which ghosts fail cheaply. */
const TRIAL = 1.5;
/** A tracklet is followed again while its size changes by more than this share. A tram grows for several rounds. */
const SETTLED = 0.1;
const ROUNDS = 2;
const LARGE_ROUNDS = 7;

/** Tries a seed, and follows it through the `reach` until its size has settled. */
export async function grow(store: FrameStore, seed: Start, reach: Reach): Promise<MovingTracklet | undefined> {
  const { time } = store.source.frames[seed.frame];
  let tracklet = await attempt(store, seed, { from: time - TRIAL, to: time + TRIAL });
  for (let round = 0; tracklet && round < (isLarge(tracklet.class) ? LARGE_ROUNDS : ROUNDS); round++) {
    const { path, size, score } = tracklet;
    const state = path.states[seed.frame - path.first];
    if (!state || score < FLOOR / 2) break;
    const next: MovingTracklet = (await attempt(store, { ...seed, state, size, speedError: 0.5 }, reach)) ?? tracklet;
    tracklet = next;
    if (Math.max(Math.abs(next.size.length / size.length - 1), Math.abs(next.size.width / size.width - 1)) < SETTLED)
      break;
  }
  return tracklet;
}

/** Follows an object once, and cuts off the ends at which it latched on to something else. */
async function attempt(store: FrameStore, start: Start, reach: Reach): Promise<MovingTracklet | undefined> {
  const detections = await followBothWays(store, start, reach);
  if (detections.length < MIN_DETECTIONS) return undefined;
  const whole = fitTrack(detections, store.source.frames, start.state.yaw);
  const all = await residuesOf(store, whole);
  const stretch = cleanStretch(all);
  const clean = detections.slice(stretch[0].detection, stretch[stretch.length - 1].detection + 1);
  const isCut = clean.length >= MIN_DETECTIONS && clean.length < detections.length;
  const track = isCut ? fitTrack(clean, store.source.frames, start.state.yaw) : whole;
  const residues = isCut ? stretch : all;
  return trackletOf(track, [
    {
      looks: sum(residues.map(({ looks }) => looks)),
      found: sum(residues.map(({ found }) => found)),
      frames: track.path.states.length,
      shared: sharedGround(store, track),
    },
  ]);
}

function sharedGround(store: FrameStore, { path, size: { length, width } }: FittedTrack): number {
  const areas = path.states.flatMap(({ x, y, yaw }, k) =>
    store.claims[path.first + k].map((other) => overlapArea({ x, y, yaw, length, width }, other)),
  );
  return sum(areas) / (length * width);
}
