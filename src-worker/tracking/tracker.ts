import { covers } from '../../src-shared/geometry/footprint';
import type { Box, Track } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import { spansOf, type Plan } from '../plan';
import { boxesOf, fitTrack } from './fit';
import { FrameStore, MAX_FRAMES } from './frame-store';
import { grow, MIN_CONFIDENCE, type JudgedTrack } from './growth';
import { chainsOf } from './joining';
import { seedsOf, startOf } from './seeds';
import type { Sighting } from './sighting';

/** Frames whose seeds are ranked together, and those to each side that their tracks are tried on: the store holds them all. */
const SEED_SPAN = MAX_FRAMES / 2;
const MARGIN = MAX_FRAMES / 8;
/** Factor on the confidence of a track that was joined across a gap. */
const JOINED = 0.85;

/**
 * Tracks in the grid's plane, found best first: the clearest cluster is followed both ways in time, and claims its
 * returns before any doubtful one is tried. `known` boxes, the recording vehicles' own, are claimed from the start.
 */
export async function trackObjects(plan: Plan, known: Box[]): Promise<Omit<Track, 'id'>[]> {
  const store = new FrameStore(plan);
  for (const box of known)
    store.claim(nearestInTime(plan.frames, box.time), { ...box, length: box.length + 0.6, width: box.width + 0.4 });
  const tracks: JudgedTrack[] = [];
  const rejected = new Map<number, Box[]>();
  for (const span of spansOf(plan.frames.length, SEED_SPAN)) {
    for (const frame of rejected.keys()) if (frame < span.first) rejected.delete(frame);
    const nearby = {
      from: plan.frames[span.first - MARGIN]?.time ?? -Infinity,
      to: plan.frames[span.last + MARGIN]?.time ?? Infinity,
    };
    for (const seed of await seedsOf(store, span)) {
      // A seed on a rejected track gets one more try, since the first may merely have started badly.
      if ((rejected.get(seed.frame) ?? []).filter((box) => covers(box, seed.cluster, 0.2)).length > 1) continue;
      const start = await startOf(store, seed);
      const track = start && (await grow(store, start, nearby));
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
