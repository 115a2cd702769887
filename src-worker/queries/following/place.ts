import { INSTANT } from '../../../src-shared/edits/boxes';
import { covers } from '../../../src-shared/geometry/footprint';
import { distance, fromLocal, type Point2 } from '../../../src-shared/geometry/planar';
import type { Box } from '../../../src-shared/model/labels';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { firstAtOrAfter, nearestInTime } from '../../../src-shared/timeline';
import { classOf } from '../../method/detection/classes';
import type { FrameSource } from '../../method/detection/frame-source';
import { viewpointsAt } from '../../method/detection/viewpoint';
import { CONFIRMING, staysOf, type Look } from '../../method/linking/stays';
import { lifeOf } from '../../method/linking/track';
import { EMPTY, HIDDEN, visibilityOf, type Watched } from '../../method/linking/visibility';
import type { PlacedScan } from '../../method/observation/scans';
import { RANGE } from '../../method/standing/columns';
import type { StandingDetection } from '../../method/standing/detection';
import { sampledFrames } from '../../method/standing/gathering';
import { PROBES } from '../../method/standing/groups';
import type { Reach } from '../../method/tracking/follow';
import { indicesOf } from '../../method/units';
import { evenly } from '../../numeric/sampling';

/** Seconds for which a place may be hidden before it is given up: a long red light. */
const MAX_HIDDEN = 90;

/** A box at rest for as long as its place is occupied. */
export interface Occupation {
  boxes: Box[];
  /** The times at which the object was seen there, in order. */
  seen: number[];
  /** Those at which it showed at least half as fully as in the box's own frame. Otherwise it may have been another. */
  clear: number[];
  /** Whether the place was seen without it, earlier or later. */
  emptied: boolean;
}

/** Places that stop rays while the object is there: its higher returns, or else the middle of its box. */
function probesOf(box: Box, scans: PlacedScan[]): Point2[] {
  const solid: Point2[] = [];
  for (const scan of scans) {
    const { obstacleCount, height } = scan.polar.returns;
    for (let i = 0; i < obstacleCount; i++) {
      if (Math.abs(scan.xOf(i) - box.x) > box.length + box.width) continue;
      const [at, above] = [{ x: scan.xOf(i), y: scan.yOf(i) }, height[i] * HEIGHT_STEP];
      if (above > box.height / 3 && above < box.height && covers(box, at, 0.1)) solid.push(at);
    }
  }
  const middle = [-0.2, 0, 0.2].map((share) => fromLocal(box, { x: share * box.length, y: 0 }));
  return solid.length >= middle.length ? evenly(solid, PROBES) : [...solid, ...middle];
}

/** What the frames show of the place, in their order, until it is surely empty. */
async function looksAt(source: FrameSource, place: Watched, frames: number[], since: number): Promise<Look[]> {
  const looks: Look[] = [];
  let empties = 0;
  for (const frame of frames) {
    const { time, scans } = source.frames[frame];
    if (empties === CONFIRMING || Math.abs(time - (looks.at(-1)?.time ?? since)) > MAX_HIDDEN) break;
    if (scans.every(({ agent, scan }) => distance(source.placements[agent][scan], place.box) > RANGE)) continue;
    const viewpoints = await viewpointsAt(source, frame);
    const [visibility] = await source.withScans(frame, (scans) => visibilityOf([place], scans, viewpoints));
    if (visibility === HIDDEN) continue;
    looks.push({ frame, time, visibility });
    empties = visibility === EMPTY ? empties + 1 : 0;
  }
  return looks;
}

/** Watches the place of a box, in the grid's plane, as a run watches those of what it finds standing. */
export async function occupationOf(source: FrameSource, box: Box, reach: Reach): Promise<Occupation> {
  const { frames } = source;
  const { time } = box;
  const frame = nearestInTime(frames, time);
  const probes = await source.withScans(frame, (scans) => probesOf(box, scans));
  const place = { box, class: classOf(box, 0), probes };
  const [first, last] = [firstAtOrAfter(frames, reach.from - INSTANT), firstAtOrAfter(frames, reach.to + INSTANT) - 1];
  const sampled = (span: { first: number; last: number }): number[] => sampledFrames(frames, indicesOf(span));
  const earlier = await looksAt(source, place, sampled({ first, last: frame }).slice(0, -1).reverse(), time);
  const later = await looksAt(source, place, sampled({ first: frame, last }).slice(1), time);
  // The box itself is the word of a person, or of a track that leads to it.
  const looks = [...earlier.reverse(), { frame, time, visibility: 1 }, ...later];
  const detection: StandingDetection = {
    ...place,
    time,
    seen: box,
    groundZ: box.z - box.height / 2,
    sensors: [],
    outline: { x: [], y: [] },
    facing: 0,
    features: { kind: 'moving', values: {} },
  };
  const [stay] = staysOf([detection], looks).filter(({ seen }) => seen.includes(frame));
  const [own] = await looksAt(source, place, [frame], time);
  const clear = looks.filter(
    (look) => stay.seen.includes(look.frame) && look.visibility >= Math.min(1, own?.visibility ?? 0) / 2,
  );
  const life = lifeOf(stay, frames);
  const lived = indicesOf({ first: Math.max(first, life.first), last: Math.min(last, life.last) });
  return {
    clear: clear.map((look) => look.time),
    seen: stay.seen.map((k) => frames[k].time),
    emptied: (stay.emptyBefore ?? stay.emptyAfter) !== undefined,
    boxes: lived.map((k) => ({ ...box, time: frames[k].time, vx: 0, vy: 0 })),
  };
}
