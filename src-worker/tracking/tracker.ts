import { covers } from '../../src-shared/geometry/footprint';
import type { Box, Track } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import type { Plan } from '../plan';
import type { Verdict } from '../objects/confidence';
import { boxesOf, fitTrack, type FittedTrack } from './fit';
import { followBothWays, type Start } from './follow';
import { FrameStore } from './frame-store';
import { chainsOf } from './joining';
import { judge } from './judge';
import { cleanStretch, residuesOf } from './residue';
import { seedsOf, startOf } from './seeds';
import type { Sighting } from './sighting';

/** Seconds to each side of a seed: a short trial that ghosts fail cheaply, then the whole, and again unless the size has settled. */
const HORIZONS = [1.5, Infinity, Infinity];
const SETTLED = 0.1;
/** Factor on the confidence of a track that was joined across a gap. */
const JOINED = 0.85;
const MIN_SIGHTINGS = 3;
const TRIAL_CONFIDENCE = 0.03;
const MIN_CONFIDENCE = 0.33;

export type JudgedTrack = FittedTrack & Verdict;

/**
 * Tracks in the grid's plane, found best first: the clearest cluster is followed both ways in time, and claims its
 * returns before any doubtful one is tried. `known` boxes, the recording vehicles' own, are claimed from the start.
 */
export async function trackObjects(plan: Plan, known: Box[]): Promise<Omit<Track, 'id'>[]> {
  const store = new FrameStore(plan);
  for (const box of known)
    store.claim(nearestInTime(plan.frames, box.time), { ...box, length: box.length + 0.6, width: box.width + 0.4 });
  const tracks: JudgedTrack[] = [];
  // A span's seeds are ranked together. Tracks grow beyond it.
  for (let first = 0; first < plan.frames.length;) {
    const span = await store.spanFrom(first);
    first = span.last + 1;
    const rejected = new Map<number, Box[]>();
    for (const seed of await seedsOf(store, span)) {
      // A seed on a rejected track gets one more try, since the first may merely have started badly.
      if ((rejected.get(seed.frame) ?? []).filter((box) => covers(box, seed.cluster, 0.2)).length > 1) continue;
      const start = await startOf(store, seed);
      const track = start && (await grow(store, start));
      if (!track) continue;
      const accepted = track.confidence >= MIN_CONFIDENCE;
      if (accepted) tracks.push(track);
      boxesOf(track).forEach((box, k) => {
        const frame = track.path.first + k;
        if (accepted) store.claim(frame, box);
        else rejected.set(frame, [...(rejected.get(frame) ?? []), box]);
      });
    }
  }
  const whole = chainsOf(tracks).map((chain) => (chain.length > 1 ? join(plan, chain) : chain[0]));
  return whole.map((track) => ({
    class: track.class,
    motion: 'dynamic',
    boxes: boxesOf(track),
    confidence: track.confidence,
    reasons: track.reasons,
  }));
}

/** The pieces have claimed their returns and cannot be judged again, so the whole is as credible as its best piece. */
function join(plan: Plan, pieces: JudgedTrack[]): JudgedTrack {
  const sightings: Sighting[] = [];
  for (const sighting of pieces.flatMap((piece) => piece.sightings)) {
    if (!(sighting.frame <= sightings[sightings.length - 1]?.frame)) sightings.push(sighting);
  }
  const best = pieces.reduce((a, b) => (b.confidence > a.confidence ? b : a));
  const reasons = [...best.reasons, `joined from ${pieces.length} pieces`];
  return {
    ...fitTrack(sightings, plan.frames, best.path.states[0].yaw),
    confidence: JOINED * best.confidence,
    reasons,
  };
}

async function grow(store: FrameStore, seed: Start): Promise<JudgedTrack | undefined> {
  let start = seed;
  let track: JudgedTrack | undefined;
  for (const horizon of HORIZONS) {
    const sightings = await followBothWays(store, start, horizon);
    if (sightings.length < MIN_SIGHTINGS) return track;
    let fitted = fitTrack(sightings, store.plan.frames, start.state.yaw);
    const residues = cleanStretch(await residuesOf(store, fitted));
    const clean = sightings.slice(residues[0].sighting, residues[residues.length - 1].sighting + 1);
    if (clean.length < MIN_SIGHTINGS) return { ...fitted, confidence: 0, reasons: [] };
    if (clean.length < sightings.length) fitted = fitTrack(clean, store.plan.frames, start.state.yaw);
    track = { ...fitted, ...judge(store, fitted, residues) };
    const state = track.path.states[start.frame - track.path.first];
    if (!state || track.confidence < TRIAL_CONFIDENCE) return track;
    const settled = (key: 'length' | 'width'): boolean => Math.abs(fitted.size[key] / start.size[key] - 1) < SETTLED;
    if (horizon === Infinity && settled('length') && settled('width')) return track;
    start = { ...start, state, size: track.size, speedError: 0.5 };
  }
  return track;
}
