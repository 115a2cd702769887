/** Nothing is in two places at once. So a track that was ever apart from the followed object is of another one. */
import { boxAt } from '../../../src-shared/edits/boxes';
import { sharedShare } from '../../../src-shared/geometry/footprint';
import { distance } from '../../../src-shared/geometry/planar';
import type { Box } from '../../../src-shared/model/labels';
import { nearestInTime } from '../../../src-shared/timeline';
import { MAX_COAST } from '../../method/tracking/follow';
import { HALTED, speedOf } from '../../method/tracking/path';
import type { Leg } from './legs';
import type { Pursuit } from './pursuit';

/** Metres from which two boxes are apart. A run mixes up people who walk closer together. */
const APART = 2.5;
/** The share of the smaller of two boxes from which they hold the same object. */
const SAME = 0.4;

function isApart(track: Leg, box: Box): boolean {
  const there = boxAt(track, box.time);
  return there !== undefined && distance(there, box) > APART && sharedShare(there, box) === 0;
}

/** What stands where its track ends does not vanish, so it keeps its place a little longer. */
function liesOn(track: Leg, box: Box): boolean {
  const nearest = track.boxes[nearestInTime(track.boxes, box.time)];
  const lingers = speedOf(nearest) < HALTED && Math.abs(nearest.time - box.time) < MAX_COAST;
  const there = boxAt(track, box.time) ?? (lingers && nearest);
  return there && sharedShare(there, box) >= SAME;
}

/** The way, up to where its object was last seen before it comes to lie on a track that it had been apart from. */
function shortOf(way: Box[], track: Leg): Box[] {
  const apart = way.findIndex((box) => isApart(track, box));
  const met = apart < 0 ? -1 : way.findIndex((box, k) => k > apart && liesOn(track, box));
  return met < 0 ? way : way.slice(0, 1 + way.findLastIndex(({ points }, k) => k < met && points !== 0));
}

/** The boxes before and after this one, in no order. A pursuit that meets one of the labels is made again without it. */
export async function pursueAmong(pursuit: Pursuit, labels: Leg[], box: Box): Promise<Box[]> {
  const others = new Set<Leg>();
  let met = labels.filter((track) => isApart(track, box));
  for (;;) {
    for (const track of met) {
      others.add(track);
      pursuit.setAside(track);
    }
    const ways = await pursuit.waysFrom(box);
    met = labels.filter((track) => !others.has(track) && ways.some((way) => shortOf(way, track) !== way));
    if (met.length === 0) return ways.flatMap((way) => [...others].reduce(shortOf, way).slice(1));
  }
}
