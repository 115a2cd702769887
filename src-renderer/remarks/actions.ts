import { approve, reviewStateOf, sendBack } from '../../src-shared/edits/approval';
import { withAttributes, type Values } from '../../src-shared/edits/attributes';
import { namesOf } from '../../src-shared/edits/change';
import { boxesIn, openNotes, withMark, withNotes, type Mark } from '../../src-shared/edits/marks';
import type { TimeRange } from '../../src-shared/edits/range';
import { InputError } from '../../src-shared/errors';
import type { Note, Track } from '../../src-shared/model/labels';
import { clock } from '../format';
import { chosen } from '../review/actions';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';

export const timeInWords = ({ frames }: Review, time: number): string => clock(time - frames[0].time);

export function rangeInWords(review: Review, { start, end }: TimeRange): string {
  const [from, to] = [start, end].map((time) => timeInWords(review, time));
  return start === end ? `at ${from}` : `from ${from} to ${to}`;
}

/** The selected tracks that have boxes in the range, if there is one. */
export function inRange(review: Review): Track[] {
  const tracks = chosen(review).filter((track) => boxesIn(track, review.range).length > 0);
  if (tracks.length === 0) throw new InputError(`The range holds no box of ${namesOf(review.selected)}.`);
  return tracks;
}

/** "track 7", or "3 tracks from 0:01.0 to 0:02.5". */
export function subjectInWords(review: Review, tracks: Track[]): string {
  return review.range ? `${namesOf(tracks)} ${rangeInWords(review, review.range)}` : namesOf(tracks);
}

export function isMarked({ selected, range }: Review, mark: Mark): boolean {
  const boxes = selected.flatMap((track) => boxesIn(track, range));
  return boxes.length > 0 && boxes.every((box) => box[mark]);
}

/** The boxes stay the method's, so the tracks are not marked as edited, which would export them as certain. */
function restate(review: Review, description: string, tracks: Track[], change: (track: Track) => Track): void {
  review.commit({ description, before: tracks, after: tracks.map(change), edits: true });
}

export function toggleMark(review: Review, mark: Mark): void {
  const [tracks, marked] = [inRange(review), !isMarked(review, mark)];
  const word = mark === 'ignore' ? 'ignored' : mark;
  const description = `${marked ? 'Mark' : 'Unmark'} ${subjectInWords(review, tracks)} as ${word}`;
  restate(review, description, tracks, (track) => withMark(track, mark, marked, review.range));
  if (marked && mark === 'ignore' && review.set === 'working')
    messages.show('Ignored when a tracker is scored against these labels. Their own score does not change.');
}

export function setAttributes(review: Review, values: Values): void {
  const tracks = inRange(review);
  const description = `Set ${[...values.keys()].join(', ')} of ${subjectInWords(review, tracks)}`;
  restate(review, description, tracks, (track) => withAttributes(track, values, review.range));
}

function changeNotes(review: Review, verb: string, track: Track, notes: Note[]): void {
  review.commit({
    description: `${verb} a note on track ${track.id}`,
    before: [track],
    after: [withNotes(track, notes)],
  });
}

export function addNote(review: Review, track: Track, text: string): void {
  const note = { time: review.playhead.time, text, written: review.labels.signature() };
  changeNotes(review, 'Write', track, [...(track.notes ?? []), note]);
}

export function toggleResolved(review: Review, track: Track, note: Note): void {
  const { resolved, ...open } = note;
  const next = resolved ? open : { ...open, resolved: review.labels.signature() };
  const notes = (track.notes ?? []).map((other) => (other === note ? next : other));
  changeNotes(review, resolved ? 'Reopen' : 'Resolve', track, notes);
}

export function deleteNote(review: Review, track: Track, note: Note): void {
  changeNotes(review, 'Delete', track, track.notes?.filter((other) => other !== note) ?? []);
}

/** Goes round the open notes of all tracks, in order of time. */
export function nextNote(review: Review): void {
  const notes = [...review.tracks.values()]
    .flatMap((track) => openNotes(track).map(({ time }) => ({ track, time })))
    .sort((a, b) => a.time - b.time || a.track.id.localeCompare(b.track.id));
  if (notes.length === 0) return messages.show('No note is open.');
  const { playhead } = review;
  const here = notes.findLastIndex(
    ({ track, time }) => track === review.track && playhead.frameAt(time) === playhead.frame,
  );
  const { track, time } = notes[(here + 1) % notes.length];
  review.open(track, false, time);
}

/** Whether someone else is known to have accepted it, and nobody has approved it. */
export function awaitsApproval({ labels }: Review, track: Track): boolean {
  const name = track.acceptedBy?.name;
  return reviewStateOf(track) === 'accepted' && name !== undefined && name !== labels.signature().name;
}

function goToNextAccepted(review: Review): void {
  const { queue, selection, track } = review;
  const { name } = review.labels.signature();
  const from = queue.findIndex(({ id }) => id === track?.id) + 1;
  const next = [...queue.slice(from), ...queue.slice(0, from)].find(
    (other) => reviewStateOf(other) === 'accepted' && other.acceptedBy?.name !== name && !selection.includes(other.id),
  );
  if (next) return review.open(next);
  review.selection = [];
  messages.show('No more tracks wait for your approval.');
}

/** With nothing selected, it goes to the first track that waits. */
export function approveAndNext(review: Review): void {
  const tracks = review.selected.filter((track) => reviewStateOf(track) !== 'approved');
  if (tracks.length > 0) review.commit(approve(tracks, review.labels.signature()));
  goToNextAccepted(review);
}

export function sendBackAndNext(review: Review, text: string): void {
  review.commit(sendBack(chosen(review), review.playhead.time, text, review.labels.signature()));
  goToNextAccepted(review);
}
