import { verdictOf, type Doubt, type Verdict } from '../scoring/confidence';
import { fitTrack, type FittedTrack } from './fit';
import { followBothWays, type Reach, type Start } from './follow';
import type { FrameStore } from './frame-store';
import { doubtsOfSurroundings, doubtsOfTrack } from './judge';
import { cleanStretch, residuesOf } from './residue';

export type JudgedTrack = FittedTrack & Verdict & { surroundings: Doubt[] };

export const MIN_CONFIDENCE = 0.37;
/** Seconds to each side of a seed for a first trial, which ghosts fail cheaply, and the confidence that passes it. */
const TRIAL = 1.5;
const TRIAL_CONFIDENCE = 0.03;
/** A track is followed again if its size has changed by more than this share. */
const SETTLED = 0.1;
const MIN_SIGHTINGS = 3;

/** Tries a seed, follows it through the `reach`, and does so again if that has changed its size. */
export async function grow(store: FrameStore, seed: Start, reach: Reach): Promise<JudgedTrack | undefined> {
  const again = async (track: JudgedTrack): Promise<JudgedTrack> => {
    const state = track.path.states[seed.frame - track.path.first];
    if (!state || track.confidence < TRIAL_CONFIDENCE) return track;
    return (await attempt(store, { ...seed, state, size: track.size, speedError: 0.5 }, reach)) ?? track;
  };
  const { time } = store.source.frames[seed.frame];
  const trial = await attempt(store, seed, { from: time - TRIAL, to: time + TRIAL });
  if (!trial) return undefined;
  const track = await again(trial);
  const isSettled = (key: 'length' | 'width'): boolean => Math.abs(track.size[key] / trial.size[key] - 1) < SETTLED;
  return isSettled('length') && isSettled('width') ? track : again(track);
}

async function attempt(store: FrameStore, start: Start, reach: Reach): Promise<JudgedTrack | undefined> {
  const sightings = await followBothWays(store, start, reach);
  if (sightings.length < MIN_SIGHTINGS) return undefined;
  let fitted = fitTrack(sightings, store.source.frames, start.state.yaw);
  const residues = cleanStretch(await residuesOf(store, fitted));
  const clean = sightings.slice(residues[0].sighting, residues[residues.length - 1].sighting + 1);
  if (clean.length < MIN_SIGHTINGS) return { ...fitted, confidence: 0, reasons: [], surroundings: [] };
  if (clean.length < sightings.length) fitted = fitTrack(clean, store.source.frames, start.state.yaw);
  const surroundings = doubtsOfSurroundings(store, fitted, residues);
  return { ...fitted, surroundings, ...verdictOf([...surroundings, ...doubtsOfTrack(fitted)]) };
}
