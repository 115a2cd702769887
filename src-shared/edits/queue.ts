import { distance, type Point2 } from '../geometry/planar';
import type { Motion, Track } from '../model/labels';
import { sum } from '../statistics';
import { nearestInTime } from '../timeline';
import { reviewStateOf, type ReviewState } from './approval';
import { endOf, startOf } from './boxes';
import { compareIds } from './create';
import { openDoubts } from './doubts';
import type { Flag } from './flag';
import { openNotes } from './marks';

/** What a queue is narrowed to. An empty text lets all through. */
export interface Filter {
  /** Words that must all be found: a whole id, or part of what is said of the track. */
  search: string;
  class: string;
  motion: Motion | '';
  state: ReviewState | 'edited' | 'unsure' | 'noted' | '';
  flag: Flag['kind'] | 'any' | 'none' | '';
  /** From 0 to 1. */
  leastConfidence: number;
  mostConfidence: number;
  /** Metres from a sensor, at the track's nearest. */
  leastRange: number;
  mostRange: number;
}

export const NO_FILTER: Filter = {
  search: '',
  class: '',
  motion: '',
  state: '',
  flag: '',
  leastConfidence: 0,
  mostConfidence: 1,
  leastRange: 0,
  mostRange: Infinity,
};

/** What a track does not know of itself. Each is asked only if the filter or the order needs it. */
export interface Circumstances {
  flagsOf(track: Track): Flag[];
  rangeOf(track: Track): number;
}

/** What a person drew has no score, and is as sure as can be. */
const confidenceOf = (track: Track): number => track.confidence ?? 1;

const SORT_KEYS = {
  doubtful: confidenceOf,
  confident: (track) => -confidenceOf(track),
  id: () => 0,
  class: (track) => track.class,
  motion: (track) => track.motion,
  state: (track) => ['returned', 'open', 'accepted', 'approved'].indexOf(reviewStateOf(track)),
  flags: (track, circumstances) => -circumstances.flagsOf(track).length,
  range: (track, circumstances) => circumstances.rangeOf(track),
  start: startOf,
  duration: (track) => startOf(track) - endOf(track),
} satisfies Record<string, (track: Track, circumstances: Circumstances) => number | string>;

export type Order = keyof typeof SORT_KEYS;

function isInState(track: Track, state: Filter['state']): boolean {
  if (state === 'edited') return track.edited ?? false;
  if (state === 'unsure') return track.boxes.some((box) => box.unsure);
  if (state === 'noted') return openNotes(track).length > 0;
  return !state || reviewStateOf(track) === state;
}

function hasFlag(flags: Flag[], wanted: Filter['flag']): boolean {
  return wanted === 'none' ? flags.length === 0 : flags.some(({ kind }) => wanted === 'any' || kind === wanted);
}

function holdsWords(track: Track, flags: Flag[], words: string[]): boolean {
  const texts = [...openDoubts(track), ...(track.notes ?? [])].map(({ text }) => text);
  const said = [track.id, track.class, track.motion, track.agent, ...texts, ...flags.map(({ message }) => message)];
  const text = said.join(' ').toLowerCase();
  // A number would be found in every size and duration, so numbers are ids, and any of them will do.
  const ids = words.filter((word) => /^\d+$/.test(word));
  const isNamed = ids.length === 0 || ids.includes(track.id);
  return isNamed && words.every((word) => ids.includes(word) || text.includes(word));
}

export function filtered(tracks: Iterable<Track>, filter: Filter, circumstances: Circumstances): Track[] {
  const { leastConfidence, mostConfidence, leastRange, mostRange } = filter;
  const words = filter.search.toLowerCase().match(/[^\s,]+/g);
  const isBetween = (value: number, least: number, most: number): boolean => value >= least && value <= most;
  return [...tracks].filter(
    (track) =>
      (!filter.class || track.class === filter.class) &&
      (!filter.motion || track.motion === filter.motion) &&
      isInState(track, filter.state) &&
      isBetween(confidenceOf(track), leastConfidence, mostConfidence) &&
      (!filter.flag || hasFlag(circumstances.flagsOf(track), filter.flag)) &&
      (!words || holdsWords(track, circumstances.flagsOf(track), words)) &&
      ((leastRange === 0 && mostRange === Infinity) || isBetween(circumstances.rangeOf(track), leastRange, mostRange)),
  );
}

/** Ties go by id. */
export function sorted(tracks: Track[], order: Order, circumstances: Circumstances): Track[] {
  return tracks
    .map((track) => ({ track, key: SORT_KEYS[order](track, circumstances) }))
    .sort((a, b) => (a.key === b.key ? compareIds(a.track.id, b.track.id) : a.key < b.key ? -1 : 1))
    .map(({ track }) => track);
}

/** Metres from the nearest sensor, when the track is nearest to one. */
export function closestRange({ boxes }: Track, agents: { scans: { time: number; pose: Point2 }[] }[]): number {
  let least = Infinity;
  for (const { scans } of agents.filter(({ scans }) => scans.length > 0))
    for (const box of boxes) least = Math.min(least, distance(box, scans[nearestInTime(scans, box.time)].pose));
  return least;
}

/**
 * A score is the chance that a track is real, so the scores add up to the false tracks among those that nobody has
 * looked at, and to the road users among the open candidates.
 */
export function errorsToExpect(tracks: Iterable<Track>, candidates: Track[]): { false: number; missing: number } {
  const unseen = [...tracks].filter(({ accepted, edited }) => !accepted && !edited);
  return { false: sum(unseen.map((track) => 1 - confidenceOf(track))), missing: sum(candidates.map(confidenceOf)) };
}
