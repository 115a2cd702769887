import { covers } from '../../../src-shared/geometry/footprint';
import type { Box, Track } from '../../../src-shared/model/labels';
import { nearestInTime } from '../../../src-shared/timeline';
import type { FrameSource } from '../detection/frame-source';
import { spansLasting, type FrameSpan } from '../units';
import { extended, Extension } from './extension';
import { boxesOf, fitTrack } from './fit';
import type { Reach } from './follow';
import { FrameStore } from './frame-store';
import { grow, MIN_CONFIDENCE, type JudgedTrack } from './growth';
import { chainsOf } from './joining';
import { seedsOf, startOf } from './seeds';
import type { Sighting } from './sighting';

/** Seconds whose seeds are ranked together. */
const SEED_SPAN = 16;
/** Frames to each side of a span of seeds that its tracks are judged on. The store holds them all. */
const MARGIN = 40;
/** Factor on the confidence of a track that was joined across a gap. */
const JOINED = 0.85;

/**
 * Tracks in the grid's plane, found best first: the clearest cluster is followed both ways in time, and claims its
 * returns before any doubtful one is tried. `known` boxes, the recording vehicles' own, are claimed from the start.
 */
export async function trackObjects(source: FrameSource, known: Box[]): Promise<Omit<Track, 'id'>[]> {
  const store = new FrameStore(source);
  for (const box of known)
    store.claim(nearestInTime(source.frames, box.time), { ...box, length: box.length + 0.6, width: box.width + 0.4 });
  const spans = spansLasting(source.frames, SEED_SPAN);
  const found: { core: JudgedTrack; earlier: Extension; later: Extension }[] = [];
  const rejected = new Map<number, Box[]>();
  for (const span of spans) {
    const reach = reachOf(source, span);
    for (const { later } of found) await later.advance(store, reach);
    for (const core of await tracksFrom(store, span, rejected))
      found.push({ core, earlier: new Extension(core, -1, reach), later: new Extension(core, 1, reach) });
  }
  for (const span of spans.reverse())
    for (const { earlier } of found) await earlier.advance(store, reachOf(source, span));
  store.unload();

  const tracks = found.flatMap(({ core, earlier, later }) => extended(store, core, earlier, later) ?? []);
  const whole = chainsOf(tracks).map((chain) => (chain.length > 1 ? join(source, chain) : chain[0]));
  return whole.map((track) => ({
    class: track.class,
    motion: 'dynamic',
    boxes: boxesOf(track),
    confidence: track.confidence,
    reasons: track.reasons,
  }));
}

function reachOf({ frames }: FrameSource, { first, last }: FrameSpan): Reach {
  return { from: frames[first - MARGIN]?.time ?? -Infinity, to: frames[last + MARGIN]?.time ?? Infinity };
}

/** The credible tracks that the span's seeds grow into. The boxes of the others are added to `rejected`, by frame. */
async function tracksFrom(store: FrameStore, span: FrameSpan, rejected: Map<number, Box[]>): Promise<JudgedTrack[]> {
  for (const frame of rejected.keys()) if (frame < span.first) rejected.delete(frame);
  const tracks: JudgedTrack[] = [];
  for (const seed of await seedsOf(store, span)) {
    // A seed on a rejected track gets one more try, since the first may merely have started badly.
    if ((rejected.get(seed.frame) ?? []).filter((box) => covers(box, seed.cluster, 0.2)).length > 1) continue;
    const start = await startOf(store, seed);
    const track = start && (await grow(store, start, reachOf(store.source, span)));
    if (!track) continue;
    const accepted = track.confidence >= MIN_CONFIDENCE;
    if (accepted) tracks.push(track);
    boxesOf(track).forEach((box, k) => {
      const frame = track.path.first + k;
      if (accepted) store.claim(frame, box);
      else rejected.set(frame, [...(rejected.get(frame) ?? []), box]);
    });
  }
  return tracks;
}

/** The pieces have claimed their returns and cannot be judged again, so the whole is as credible as its best piece. */
function join(source: FrameSource, pieces: JudgedTrack[]): JudgedTrack {
  const sightings: Sighting[] = [];
  for (const sighting of pieces.flatMap((piece) => piece.sightings)) {
    if (!(sighting.frame <= sightings[sightings.length - 1]?.frame)) sightings.push(sighting);
  }
  const best = pieces.reduce((a, b) => (b.confidence > a.confidence ? b : a));
  const reasons = [...best.reasons, `joined from ${pieces.length} pieces`];
  return {
    ...best,
    ...fitTrack(sightings, source.frames, best.path.states[0].yaw),
    confidence: JOINED * best.confidence,
    reasons,
  };
}
