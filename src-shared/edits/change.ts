import type { EditableSet, Patch } from '../api/labels';
import { packTrack } from '../api/packed-track';
import type { Track } from '../model/labels';
import type { Region } from '../model/recording';
import type { Scheme } from '../model/scheme';
import { keepingMarks } from './marks';
import { withShownMotion } from './motion';

/** One step of the history. Tracks only in `before` are deleted, and those only in `after` are new. */
export interface Change {
  description: string;
  before: Track[];
  after: Track[];
  region?: Region;
  classes?: string[];
  scheme?: Scheme;
  /** It changes what the tracks say of their objects, as accepting them or writing a note does not. */
  edits?: true;
  /** Tracks that the same step replaces in other sets. */
  others?: { set: EditableSet; after: Track[] }[];
}

/** "track 7", or "3 tracks". */
export function namesOf(tracks: Track[], noun = 'track'): string {
  return tracks.length === 1 ? `${noun} ${tracks[0].id}` : `${tracks.length} ${noun}s`;
}

/** What a track says of its object, without the method's doubts about it. */
const statementOf = (track: Track): string => JSON.stringify({ ...track, reasons: undefined, doubts: undefined });

/**
 * A person's change to tracks. They are marked, so that a later run leaves them alone. An acceptance is of the track as
 * it was, and silences the checker, so it lapses. An accepted track that stays as it was is left out.
 */
export function edit(description: string, before: Track[], after: Track[]): Change {
  const former = new Map(before.map((track) => [track.id, track]));
  const absorbed = after.length === 1 ? before.filter(({ id }) => id !== after[0].id) : [];
  const isSpared = (track: Track): boolean => {
    const old = former.get(track.id);
    return old?.accepted === true && absorbed.length === 0 && statementOf(old) === statementOf(track);
  };
  const spared = new Set(after.filter(isSpared).map(({ id }) => id));
  const isTouched = ({ id }: Track): boolean => !spared.has(id);
  const edited = after.filter(isTouched).map((track) => {
    const old = former.get(track.id);
    const next = withShownMotion(old ? keepingMarks(old, track, absorbed) : track);
    return { ...next, edited: true, ...(next.accepted && { accepted: false }) };
  });
  return { description, before: before.filter(isTouched), after: edited, edits: true };
}

export function accept(tracks: Track[], accepted: boolean): Change {
  const description = `${accepted ? 'Accept' : 'Reopen'} ${namesOf(tracks)}`;
  return { description, before: tracks, after: tracks.map((track) => ({ ...track, accepted })) };
}

/** Renames a class in the list and on its tracks. To a name that exists, it joins the two. It corrects no track. */
export function renameClass(classes: string[], tracks: Iterable<Track>, from: string, to: string): Change {
  const before = [...tracks].filter((track) => track.class === from);
  const after = before.map((track) => ({ ...track, class: to }));
  const renamed = [...new Set(classes.map((name) => (name === from ? to : name)))];
  return { description: `Rename ${from} to ${to}`, before, after, classes: renamed };
}

/** As `renameClass` in the working set, and in the other sets too, as one step. */
export function renameClassEverywhere(
  classes: string[],
  sets: Record<EditableSet, ReadonlyMap<string, Track>>,
  from: string,
  to: string,
): Change {
  const within = (set: EditableSet): Change => renameClass(classes, sets[set].values(), from, to);
  const others = (['reference', 'predictions'] as const).map((set) => ({ set, after: within(set).after }));
  return { ...within('working'), others: others.filter(({ after }) => after.length > 0) };
}

export function removedBy({ before, after }: Change): string[] {
  const kept = new Set(after.map((track) => track.id));
  return before.map((track) => track.id).filter((id) => !kept.has(id));
}

export function patchOf(set: EditableSet, change: Change): Patch {
  const { description, region, classes, scheme } = change;
  const others = change.others?.map(({ set, after }) => ({ set, put: after.map(packTrack), remove: [] }));
  const put = change.after.map(packTrack);
  return { set, description, put, remove: removedBy(change), region, classes, scheme, others };
}
