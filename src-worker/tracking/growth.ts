import type { Verdict } from '../objects/confidence';
import { fitTrack, type FittedTrack } from './fit';
import { followBothWays, MAX_COAST, UNLIMITED, type Reach, type Start } from './follow';
import type { FrameStore } from './frame-store';
import { judge } from './judge';
import { cleanStretch, residuesOf } from './residue';

export type JudgedTrack = FittedTrack & Verdict;

export const MIN_CONFIDENCE = 0.37;
/** Seconds to each side of a seed for a first trial, which ghosts fail cheaply, and the confidence that passes it. */
const TRIAL = 1.5;
const TRIAL_CONFIDENCE = 0.03;
/** A track is followed again if its size has changed by more than this share. */
const SETTLED = 0.1;
const MIN_SIGHTINGS = 3;

/**
 * Follows a seed ever further, each time with the size that the last has found. Only a track that is credible `nearby`
 * is followed beyond: a ghost that sits on a bush would otherwise cost a pass through the whole recording.
 */
export async function grow(store: FrameStore, seed: Start, nearby: Reach): Promise<JudgedTrack | undefined> {
  const { time } = store.plan.frames[seed.frame];
  let start = seed;
  let track = await attempt(store, start, { from: time - TRIAL, to: time + TRIAL });
  for (let round = 0; track && track.confidence >= TRIAL_CONFIDENCE; round++) {
    const state = track.path.states[seed.frame - track.path.first];
    const reach = state && nextReach(track, start, round, nearby);
    if (!reach) break;
    start = { ...start, state, size: track.size, speedError: 0.5 };
    track = (await attempt(store, start, reach)) ?? track;
    if (reach === UNLIMITED) break;
  }
  return track;
}

function nextReach(
  { size, path, confidence }: JudgedTrack,
  start: Start,
  round: number,
  nearby: Reach,
): Reach | undefined {
  if (round === 0) return nearby;
  const goesOn = path.times[0] < nearby.from + MAX_COAST || path.times[path.times.length - 1] > nearby.to - MAX_COAST;
  if (goesOn && confidence >= MIN_CONFIDENCE) return UNLIMITED;
  const isSettled = (key: 'length' | 'width'): boolean => Math.abs(size[key] / start.size[key] - 1) < SETTLED;
  return round === 1 && !(isSettled('length') && isSettled('width')) ? nearby : undefined;
}

async function attempt(store: FrameStore, start: Start, reach: Reach): Promise<JudgedTrack | undefined> {
  const sightings = await followBothWays(store, start, reach);
  if (sightings.length < MIN_SIGHTINGS) return undefined;
  let fitted = fitTrack(sightings, store.plan.frames, start.state.yaw);
  const residues = cleanStretch(await residuesOf(store, fitted));
  const clean = sightings.slice(residues[0].sighting, residues[residues.length - 1].sighting + 1);
  if (clean.length < MIN_SIGHTINGS) return { ...fitted, confidence: 0, reasons: [] };
  if (clean.length < sightings.length) fitted = fitTrack(clean, store.plan.frames, start.state.yaw);
  return { ...fitted, ...judge(store, fitted, residues) };
}
