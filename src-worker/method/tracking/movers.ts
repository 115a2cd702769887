import { covers } from '../../../src-shared/geometry/footprint';
import type { Box } from '../../../src-shared/model/labels';
import { BAR, FLOOR } from '../scoring/scorer';
import type { FrameSpan } from '../units';
import { splitAbreast } from './abreast';
import { boxesOf } from './fit';
import type { Reach } from './follow';
import type { FrameStore } from './frame-store';
import { grow } from './growth';
import { seedsOf, startOf } from './seeds';
import type { MovingTracklet } from './tracklet';

/**
 * What moves in the span, found best first: the clearest cluster is followed both ways in time, and claims its returns
 * before any doubtful one is tried.
 */
export async function moversOf(store: FrameStore, span: FrameSpan, reach: Reach): Promise<MovingTracklet[]> {
  const tracklets: MovingTracklet[] = [];
  const rejected: Box[][] = [];
  for (const seed of await seedsOf(store, span)) {
    // A seed on a rejected tracklet gets one more try, since the first may merely have started badly.
    if ((rejected[seed.frame] ?? []).filter((box) => covers(box, seed.cluster, 0.2)).length > 1) continue;
    const start = await startOf(store, seed);
    const grown = start && (await grow(store, start, reach));
    for (const tracklet of grown ? await splitAbreast(store, grown) : []) {
      if (tracklet.score >= FLOOR) tracklets.push(tracklet);
      boxesOf(tracklet).forEach((box, k) => {
        if (tracklet.score >= BAR) store.claim(tracklet.path.first + k, box);
        else (rejected[tracklet.path.first + k] ??= []).push(box);
      });
    }
  }
  return tracklets;
}
