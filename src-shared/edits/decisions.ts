import { distance } from '../geometry/planar';
import type { Track } from '../model/labels';
import { bareBox, expectedBox, startOf } from './boxes';
import { notAmong } from './carry-over';
import { namesOf, type Change } from './change';
import type { Flag } from './flag';
import { freeId } from './create';
import { answered } from './doubts';

/** The `decided` set, by id. */
type Decided = ReadonlyMap<string, Track>;

/** Seconds and metres within which a flag without a track is the one that was dismissed. */
const SAME_PLACE = { time: 2, distance: 2 };

function recorded(tracks: Track[], decided: Decided): Change['others'] {
  const first = Number(freeId(decided.keys()));
  return [{ set: 'decided', after: tracks.map((track, i) => ({ ...track, id: String(first + i) })) }];
}

export function dismissCandidates(candidates: Track[], decided: Decided): Change {
  const description = `Dismiss ${namesOf(candidates, 'candidate')}`;
  const copies = candidates.map((candidate): Track => ({ ...candidate, decision: 'dismissed' }));
  return { description, before: [], after: [], others: recorded(copies, decided) };
}

/** `tracks` are what the candidates become, under ids that are free in the working set. */
export function adoptCandidates(candidates: Track[], tracks: Track[], decided: Decided): Change {
  const description = `Make ${namesOf(tracks)} of ${namesOf(candidates, 'candidate')}`;
  const copies = candidates.map((candidate): Track => ({ ...candidate, decision: 'adopted' }));
  return { description, before: [], after: tracks, others: recorded(copies, decided) };
}

/** The track that a candidate becomes. A person has judged it real, which answers the reasons against it. */
export function trackOfCandidate(candidate: Track, id: string): Track {
  return { ...answered(candidate, 'real'), id, edited: true };
}

/** Those that nobody has dismissed or made a track. They are known by their places, since a new run gives new ids. */
export function undecided(candidates: readonly Track[], decided: Decided): Track[] {
  const settled = [...decided.values()].filter(({ decision }) => decision);
  return notAmong(candidates, settled);
}

/** Names the candidates that left the list along with the `chosen`. Empty if none did. */
export function goneAlongInWords(chosen: Track[], before: Track[], after: Track[]): string {
  const expected = new Set([...chosen, ...after]);
  const gone = before.filter((candidate) => !expected.has(candidate));
  return gone.length > 0 ? `The decision also holds for ${namesOf(gone, 'candidate')}, in the same place.` : '';
}

/** Dismisses flags of this kind on the flag's tracks, or, if it has none, at its place. */
export function dismissFlag(flag: Flag, tracks: ReadonlyMap<string, Track>, decided: Decided): Change {
  const before = flag.tracks.flatMap((id) => tracks.get(id) ?? []);
  const after = before.map((track) => ({
    ...track,
    dismissedFlags: [...new Set([...(track.dismissedFlags ?? []), flag.kind])],
  }));
  if (before.length > 0) return { description: `Dismiss a flag of ${namesOf(before)}`, before, after };
  const boxes = [bareBox(flag.box)];
  const place: Track = { id: '', class: 'other', motion: 'dynamic', boxes, dismissedFlags: [flag.kind] };
  return { description: 'Dismiss a flag', before, after, others: recorded([place], decided) };
}

export function isDismissed(flag: Flag, tracks: ReadonlyMap<string, Track>, decided: Decided): boolean {
  const dismisses = (track?: Track): boolean => track?.dismissedFlags?.includes(flag.kind) ?? false;
  if (flag.tracks.length > 0) return flag.tracks.every((id) => dismisses(tracks.get(id)));
  return [...decided.values()].some(
    (place) =>
      dismisses(place) &&
      Math.abs(startOf(place) - flag.box.time) <= SAME_PLACE.time &&
      distance(expectedBox(place, flag.box.time), flag.box) <= SAME_PLACE.distance,
  );
}
