import { bareBox, expectedBox, INSTANT } from '../../../src-shared/edits/boxes';
import { STANDING } from '../../../src-shared/edits/motion';
import { distance } from '../../../src-shared/geometry/planar';
import type { Box } from '../../../src-shared/model/labels';
import { nearestInTime } from '../../../src-shared/timeline';
import type { FrameSource } from '../../method/detection/frame-source';
import { BAR, FLOOR } from '../../method/scoring/scorer';
import type { Reach } from '../../method/tracking/follow';
import { FrameStore } from '../../method/tracking/frame-store';
import { MOVED, speedOf } from '../../method/tracking/path';
import { crept, slidesOff } from './creep';
import { ledThrough, legBeyond, legThrough, passesThrough, type Direction, type Leg } from './legs';
import { occupationOf, type Occupation } from './place';

/** Metres per second squared at which a standing object is taken to set off, where nobody saw it do so. */
const SETTING_OFF = 1.5;
/** An object may have left wherever it is not seen clearly for this many seconds. So many such times are looked into. */
const FADING = 1;
const MAX_DEPARTURES = 4;

/** Those of the boxes that lie beyond a time, nearest first. */
const beyond = (boxes: Box[], time: number, direction: Direction): Box[] =>
  boxes.filter((box) => (box.time - time) * direction > INSTANT).sort((a, b) => (a.time - b.time) * direction);

/** Whether it may be coming to rest, or creeping on. A tracker's speed is the less sure, the longer the object. */
const isSlow = (box: Box): boolean => speedOf(box) < 1 + box.length / 2;

const leadsAway = (boxes: Box[], from: Box): boolean => boxes.some((box) => distance(box, from) > MOVED);

/**
 * One object's way through the grid's plane, as legs and stays in turn. Where the object's own returns lead no further,
 * it may go on along one of the `known` legs: the run's moving tracks, which were told apart with all their neighbours
 * in view.
 */
export class Pursuit {
  private readonly store: FrameStore;

  constructor(
    private readonly source: FrameSource,
    private known: Leg[],
    private readonly reach: Reach,
  ) {
    this.store = new FrameStore(source);
  }

  /** The track is of another object: its returns are not taken, nor is it gone along. */
  setAside(track: Leg): void {
    this.known = this.known.filter((leg) => leg !== track);
    for (const box of track.boxes) this.store.claim(nearestInTime(this.source.frames, box.time), box);
  }

  /** The way back in time and the way forward. Each begins at this box. */
  async waysFrom(box: Box): Promise<Box[][]> {
    const own = await legThrough(this.store, box, this.reach);
    const legs = [...(own && leadsAway(own.boxes, box) ? [own] : []), ...this.knownThrough(box)];
    const credible = legs.find(({ confidence }) => confidence >= BAR);
    const place = credible ? undefined : await occupationOf(this.source, box, this.reach);
    // A tracker looks for motion, and slides off what stands. So a doubtful leg needs the place to be left, too.
    const leg = credible ?? (place && legs.find((doubtful) => this.isLeft(place, box, doubtful)));
    const led = leg && ledThrough(leg, box);
    const ways: Box[][] = [];
    for (const direction of [-1, 1] as const) {
      const way = [led?.find(({ time }) => time === box.time) ?? box, ...beyond(led ?? [], box.time, direction)];
      let goesOn = led || !place ? true : await this.stay(way, place, direction);
      while (goesOn) goesOn = await this.resume(way, direction);
      ways.push(way);
    }
    return ways;
  }

  /** The nearest first. */
  private knownThrough(box: Box): Leg[] {
    const missOf = (leg: Leg): number => distance(expectedBox(leg, box.time), box);
    return this.known
      .filter((leg) => passesThrough(leg, box) && leadsAway(leg.boxes, box))
      .sort((a, b) => missOf(a) - missOf(b));
  }

  /** For a moment, even a moving object overlaps its old place. */
  private lasts({ seen }: Occupation): boolean {
    return seen[seen.length - 1] - seen[0] >= STANDING.duration;
  }

  private isLeft(place: Occupation, box: Box, leg: Leg): boolean {
    if (!this.lasts(place)) return true;
    const isAway = (time: number): boolean => distance(expectedBox(leg, time), box) > box.length;
    return leg.confidence >= FLOOR && place.clear.filter(isAway).length < Math.max(2, place.clear.length / 4);
  }

  /** Adds what follows the end of a leg. True if the way ends with a leg again. */
  private async resume(way: Box[], direction: Direction): Promise<boolean> {
    const end = way[way.length - 1];
    if (end.time < this.reach.from || end.time > this.reach.to) return false;
    const [known] = this.knownThrough(end).filter(({ boxes }) => beyond(boxes, end.time, direction).length > 0);
    if (!known && isSlow(end)) {
      const onward = direction > 0 ? { ...this.reach, from: end.time } : { ...this.reach, to: end.time };
      const place = await occupationOf(this.source, bareBox(end), onward);
      if (this.lasts(place)) return this.stay(way, place, direction);
    }
    const next = known ? ledThrough(known, end) : (await legBeyond(this.store, end, direction, this.reach))?.boxes;
    if (next) way.push(...beyond(next, end.time, direction));
    return next !== undefined;
  }

  /** Adds a stay, and the leg on which the object leaves. True if it does, or has crept to another place. */
  private async stay(way: Box[], place: Occupation, direction: Direction): Promise<boolean> {
    const since = { ...way[way.length - 1], vx: 0, vy: 0 };
    const held = this.lasts(place) || !place.emptied ? beyond(place.boxes, since.time, direction) : [];
    const stay = await crept(this.store, [since, ...held]);
    const standing = stay.slice(1);
    const placeAt = ({ time }: Box): Box => stay.findLast((box) => (time - box.time) * direction >= 0) ?? since;
    const onward = beyond(await this.departure(place, standing, since, direction), since.time, direction);
    const leaving = onward.slice(onward.findLastIndex((box) => distance(box, placeAt(box)) < STANDING.radius / 4) + 1);
    const [first] = leaving;
    if (!first || !leadsAway(leaving, placeAt(first))) {
      way.push(...standing);
      return leadsAway(standing.slice(-1), since);
    }
    const setOff = first.time - direction * Math.sqrt((2 * distance(first, placeAt(first))) / SETTING_OFF);
    way.push(...standing.filter(({ time }) => (setOff - time) * direction > 0), ...leaving);
    return true;
  }

  /** In a queue the place is never seen empty, as the next one moves up. So the first leg that begins there ends the stay. */
  private async departure({ clear }: Occupation, standing: Box[], since: Box, direction: Direction): Promise<Box[]> {
    const leaves = async (leg: Box[]): Promise<boolean> => !(await slidesOff(this.store, standing, leg));
    const tried = new Set<Leg>();
    for (const box of standing) {
      const [leg] = this.knownThrough(box).filter(({ confidence, boxes }) => {
        const past = beyond(boxes, box.time, -direction as Direction);
        return confidence >= BAR && !leadsAway(past, box);
      });
      if (!leg || tried.has(leg)) continue;
      tried.add(leg);
      const led = ledThrough(leg, box);
      if (await leaves(led)) return led;
    }
    const seen = [since, ...standing.filter(({ time }) => clear.includes(time))];
    const lastViews = seen.filter(({ time }, k) => !(Math.abs(seen[k + 1]?.time - time) < FADING));
    for (const box of lastViews.slice(-MAX_DEPARTURES)) {
      const leg = await legBeyond(this.store, box, direction, this.reach);
      if (leg && (await leaves(leg.boxes))) return leg.boxes;
    }
    return [];
  }
}
