/** The checks that hold a track against the scans. */
import { covers, sharedShare } from '../geometry/footprint';
import { fromLocal } from '../geometry/planar';
import { groupBy } from '../groups';
import type { Box, Track } from '../model/labels';
import type { Support } from '../model/scene';
import { median } from '../statistics';
import { bareBox, boxAt, endOf, expectedBox, INSTANT, startOf, type Ticks } from './boxes';
import type { Flag } from './flag';

/** A track's box in one frame, or where it would be beyond its ends, and what the scans show there. */
export interface Probe extends Support {
  box: Box;
}

/** The scene's `support` query. */
export type AskSupport = (boxes: Box[]) => Promise<Support[]>;

/** Seconds between the frames that are probed. All tracks share them, so that each is read once. */
const PERIOD = 0.4;
/** Frames in one request, which keeps a worker from the window for no longer than a frame's points do. */
const REQUEST = 4;
/** Below this speed, in m/s, an object is looked for where it was last, and for longer: seconds beyond an end. */
const ONWARD = { speed: 0.5, standing: 6, moving: 1.7 };
/** An object is still seen with this many returns, and this share of what it usually gives, in so many probes. */
const SEEN = { returns: 3, share: 0.4, probes: 2 };
/** A place is empty if it should give this many returns and gives hardly any, while rays cross this share of it. */
const EMPTY = { expected: 6, share: 0.03, crossed: 0.5, probes: 3 };
/** Returns just outside a box are many from this number and this share of those in it, in this share of its probes. */
const OUTSIDE = { returns: 10, share: 0.4, during: 0.5, probes: 3 };

function probedBoxes(track: Track, times: number[]): Box[] {
  const [first, last] = [track.boxes[0], track.boxes[track.boxes.length - 1]];
  return times.flatMap((time) => {
    if (time > first.time - INSTANT && time < last.time + INSTANT) return boxAt(track, time) ?? [];
    const end = time < first.time ? first : last;
    const stands = track.motion === 'static' || Math.hypot(end.vx, end.vy) < ONWARD.speed;
    if (Math.abs(time - end.time) > (stands ? ONWARD.standing : ONWARD.moving)) return [];
    return stands ? { ...end, time, vx: 0, vy: 0 } : expectedBox(track, time);
  });
}

/** Each track's probes, in order of time. A recording vehicle has none, since it does not see itself. */
export async function probeTracks(tracks: Track[], frames: Ticks, ask: AskSupport): Promise<Probe[][]> {
  const times: number[] = [];
  for (const { time } of frames) if (time - (times.at(-1) ?? -Infinity) > 0.9 * PERIOD) times.push(time);
  const request = new Map(times.map((time, i) => [time, Math.floor(i / REQUEST)]));
  const wanted = tracks.flatMap((track, k) =>
    (track.agent ? [] : probedBoxes(track, times)).map((box) => ({ k, box: bareBox(box) })),
  );
  const probes = tracks.map((): Probe[] => []);
  wanted.sort((a, b) => a.box.time - b.box.time);
  for (const part of groupBy(wanted, ({ box }) => request.get(box.time)).values()) {
    const supports = await ask(part.map(({ box }) => box));
    part.forEach(({ k, box }, i) => probes[k].push({ ...supports[i], box }));
  }
  return probes;
}

const isEmpty = ({ inside, expected, crossed }: Probe): boolean =>
  expected >= EMPTY.expected && inside <= EMPTY.share * expected && crossed >= EMPTY.crossed;

const fillOf = ({ inside, expected }: Probe): number => inside / (1 + expected);

/** The longest run of probes that saw the box empty. Those that saw nothing of the place do not break it. */
function checkEmpty(track: Track, own: Probe[]): Flag | undefined {
  let [run, longest]: Probe[][] = [[], []];
  for (const probe of own) {
    if (isEmpty(probe) && run.push(probe) > longest.length) longest = run;
    else if (!isEmpty(probe) && probe.inside > 0) run = [];
  }
  if (longest.length < EMPTY.probes) return undefined;
  const [first, last] = [longest[0].box.time, longest[longest.length - 1].box.time];
  const message = `Its place is seen empty for ${(last - first).toFixed(1)} s`;
  const seen = own.filter((probe) => probe.inside > 0 && !isEmpty(probe)).map(({ box }) => box.time);
  // If the object is not seen again, it has gone for good; if it is never seen, the whole track is wrong.
  const range = {
    start: seen.some((time) => time < first) ? first : startOf(track),
    end: seen.some((time) => time > last) ? last : endOf(track),
  };
  const { box } = longest[longest.length >> 1];
  return { kind: 'empty', message, box, tracks: [track.id], ...(seen.length > 0 && { range }) };
}

function checkOutside(track: Track, own: Probe[], others: Track[]): Flag | undefined {
  const isMany = (outside: number, inside: number): boolean =>
    outside >= OUTSIDE.returns && outside >= OUTSIDE.share * inside;
  const seen = own.filter(({ inside, outside }) => inside + outside >= OUTSIDE.returns);
  const spilling = seen.filter(({ box, inside, outside, rim }) => {
    if (!isMany(outside, inside)) return false;
    const neighbours = others.flatMap((other) => boxAt(other, box.time) ?? []);
    const stray = rim.filter((at) => !neighbours.some((other) => covers(other, fromLocal(box, at), 0.3)));
    return isMany((outside * stray.length) / rim.length, inside);
  });
  if (spilling.length < Math.max(OUTSIDE.probes, OUTSIDE.during * seen.length)) return undefined;
  const { box } = spilling.reduce((most, probe) => (probe.outside > most.outside ? probe : most));
  return { kind: 'outside', message: 'Many points lie just outside its box', box, tracks: [track.id] };
}

/** `onward` leads away from one of the track's ends. */
function checkEnd(track: Track, end: Box, onward: Probe[], usualFill: number, others: Track[]): Flag | undefined {
  let seen = 0;
  for (const probe of onward) {
    const { box } = probe;
    // Every track ends where it goes out of range.
    if (!probe.near || isEmpty(probe)) return undefined;
    const isTaken = others.some((other) => {
      const there = boxAt(other, box.time);
      return there && sharedShare(there, box) > 0.2;
    });
    if (isTaken) return undefined;
    if (probe.inside < SEEN.returns || fillOf(probe) < SEEN.share * usualFill || ++seen < SEEN.probes) continue;
    const message = box.time > end.time ? 'Ends while its points go on' : 'Starts after its points do';
    return { kind: 'continues', message, box: end, tracks: [track.id] };
  }
  return undefined;
}

/** Returns that another of `tracks` holds count for nothing. */
export function checkSupport(track: Track, probes: Probe[], tracks: Track[]): Flag[] {
  const others = tracks.filter(({ id }) => id !== track.id);
  const before = probes.filter(({ box }) => box.time < startOf(track) - INSTANT).reverse();
  const after = probes.filter(({ box }) => box.time > endOf(track) + INSTANT);
  const own = probes.slice(before.length, probes.length - after.length);
  const usualFill = median(own.filter(({ inside }) => inside > 0).map(fillOf)) || 0;
  return [
    checkEnd(track, track.boxes[0], before, usualFill, others),
    checkEnd(track, track.boxes[track.boxes.length - 1], after, usualFill, others),
    checkEmpty(track, own),
    checkOutside(track, own, others),
  ].filter((flag) => flag !== undefined);
}
