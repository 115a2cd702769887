import { boxAt, expectedBox } from '../../src-shared/edits/boxes';
import { accept, edit, namesOf } from '../../src-shared/edits/change';
import { checkOverlap } from '../../src-shared/edits/checker';
import { correctBox, flipHeading, releaseKeyframe } from '../../src-shared/edits/correct';
import { answered } from '../../src-shared/edits/doubts';
import {
  cutStretch,
  extendFollowing,
  likelyPartner,
  lostInMerging,
  mergeTracks,
  splitTrack,
  trimTrack,
  withMotion,
} from '../../src-shared/edits/span';
import { InputError } from '../../src-shared/errors';
import { wrapAngle } from '../../src-shared/geometry/planar';
import type { Mistake } from '../../src-shared/metrics/mistakes';
import { spanInWords } from '../../src-shared/metrics/tables';
import type { Box, Motion, Track } from '../../src-shared/model/labels';
import { counted, listed } from '../../src-shared/wording';
import { api } from '../state/api';
import { messages } from '../state/messages.svelte';
import { questions } from '../state/question.svelte';
import type { Review } from '../state/review.svelte';

/** The selection, which must not be empty. */
export function chosen(review: Review): Track[] {
  if (review.candidate) throw new InputError('A candidate cannot be edited. Shift+Enter makes it a track.');
  if (review.selected.length === 0) throw new InputError('Select a track first: click its box, or press ↓.');
  return review.selected;
}

/** The one selected track, and its box in this frame. */
export function currentBox(review: Review): [Track, Box] {
  const [track, ...others] = chosen(review);
  if (others.length > 0) throw new InputError('This is done to one track at a time. Click the one that you mean.');
  return [track, expectedBox(review.draft ?? track, review.playhead.time)];
}

export function changeEach(review: Review, verb: string, change: (track: Track) => Track, detail = ''): void {
  const tracks = chosen(review);
  review.commit(edit(`${verb} ${namesOf(tracks)}${detail}`, tracks, tracks.map(change)));
}

/** Waits for the method, saying so meanwhile. */
export async function working<T>(review: Review, task: string, answer: () => Promise<T>): Promise<T> {
  review.task = task;
  try {
    return await answer();
  } finally {
    review.task = undefined;
  }
}

/** Refuses to build on a track that was edited, deleted or left while something was being worked out for it. */
export function unchanged(review: Review, track: Track): Track {
  if (review.tracks.get(track.id) !== track)
    throw new InputError(`Track ${track.id} changed meanwhile, and was left as it is.`);
  return track;
}

export function correct(review: Review, track: Track, target: Box, verb: string): void {
  review.draft = undefined;
  const corrected = correctBox(unchanged(review, track), target, review.frames, review.reach);
  const turned = Math.abs(wrapAngle(target.yaw - expectedBox(track, target.time).yaw)) > 1e-6;
  const after = turned ? answered(corrected, 'real', 'heading') : answered(corrected, 'real');
  review.commit(edit(`${verb} track ${track.id}`, [track], [after]));
  const gained = corrected.boxes.length - track.boxes.length;
  if (gained > 1) messages.show(`Track ${track.id} now reaches this frame, with ${gained} more boxes.`);
}

export function toggleKeyframe(review: Review): void {
  const [track, box] = currentBox(review);
  if (box.keyframe)
    review.commit(edit(`Release a keyframe of track ${track.id}`, [track], [releaseKeyframe(track, box.time)]));
  else correct(review, track, box, 'Set a keyframe of');
}

export function flip(review: Review): void {
  changeEach(review, 'Flip', (track) => answered(flipHeading(track, review.playhead.time), 'heading'));
}

export function setClass(review: Review, name: string): void {
  changeEach(review, 'Make', (track) => answered({ ...track, class: name }, 'class'), ` ${name}`);
}

export function setMotion(review: Review, motion: Motion): void {
  changeEach(review, 'Make', (track) => withMotion(track, motion, review.playhead.time), ` ${motion}`);
}

export function trim(review: Review, side: 'before' | 'after'): void {
  changeEach(review, 'Trim', (track) => answered(trimTrack(track, review.playhead.time, side), 'real'));
}

export function split(review: Review): void {
  const tracks = chosen(review);
  const halves = tracks.map((track) =>
    splitTrack(answered(track, 'real'), review.playhead.time, review.labels.newId(review.set)),
  );
  review.commit(edit(`Split ${namesOf(tracks)}`, tracks, halves.flat()));
  review.selection = halves.map(([, later]) => later.id);
  messages.show(`From this frame on it is ${namesOf(halves.map(([, later]) => later))}.`);
}

export async function merge(review: Review): Promise<void> {
  const tracks = chosen(review);
  const partner = tracks.length === 1 && likelyPartner(tracks[0], review.tracks.values());
  if (partner) {
    review.selection = [partner.id, tracks[0].id];
    return messages.show(`Track ${partner.id} looks like the same object. Press M again to merge the two.`);
  }
  const merged = mergeTracks(tracks, review.frames);
  const lost = lostInMerging(tracks, merged).length;
  const question = {
    title: 'Merge different objects?',
    text: `Tracks ${listed(tracks.map(({ id }) => id))} lie in different places. A track has one place at a time, so merging discards ${counted(lost, 'box', 'boxes')}.`,
    decline: 'Keep them apart',
    agree: 'Merge anyway',
  };
  if (lost > 0 && !(await questions.ask(question))) return;
  for (const track of tracks) unchanged(review, track);
  review.commit(edit(`Merge ${namesOf(tracks)}`, tracks, [answered(merged, 'real')]));
  review.select(merged.id);
  messages.show(`Merged into track ${merged.id}.`);
}

/** Says where the boxes that a track has gained lie on another track. */
function clashOf(review: Review, before: Track, after: Track): string | undefined {
  const gained = { ...after, boxes: after.boxes.filter(({ time }) => !boxAt(before, time)) };
  if (gained.boxes.length === 0) return undefined;
  for (const other of review.tracks.values()) {
    const flag = other.id !== after.id && checkOverlap(gained, other);
    if (flag)
      return `Track ${after.id} now runs into track ${other.id}, in frame ${review.playhead.frameAt(flag.box.time) + 1}.`;
  }
  return undefined;
}

/** Fills the track's gaps, and follows the object on from both its ends. */
export async function extend(review: Review): Promise<void> {
  const { frames } = review;
  const tracks = chosen(review);
  const follow = (track: Track): Promise<Track> =>
    extendFollowing(answered(track, 'real'), frames, (query) => api.call('scene/followBox', query));
  const extended = await working(review, 'Following…', () => Promise.all(tracks.map(follow)));
  const gained = extended.reduce(
    (sum, track, i) => sum + track.boxes.length - unchanged(review, tracks[i]).boxes.length,
    0,
  );
  if (gained === 0)
    throw new InputError(
      'The object is seen no further. To extend the track anyway, go to a frame beyond it and press K.',
    );
  review.commit(edit(`Extend ${namesOf(tracks)}`, tracks, extended));
  const [clash] = extended.flatMap((track, i) => clashOf(review, tracks[i], track) ?? []);
  messages.show(`Extended by ${counted(gained, 'frame')}.${clash ? ` ${clash}` : ''}`, clash ? 'warning' : 'info');
}

/** The next track in the queue that is still to be reviewed, going round. */
function nextOpen({ queue, selection, track }: Review): Track | undefined {
  const from = track ? queue.indexOf(track) + 1 : 0;
  return [...queue.slice(from), ...queue.slice(0, from)].find(
    ({ id, accepted }) => !accepted && !selection.includes(id),
  );
}

function moveOn(review: Review, next: Track | undefined): void {
  if (next) review.open(next);
  else review.selection = [];
}

/** With nothing selected, it starts the review. */
export function acceptAndNext(review: Review): void {
  const [open, next] = [review.selected.filter((track) => !track.accepted), nextOpen(review)];
  if (open.length > 0) review.commit(accept(open, true));
  moveOn(review, next);
}

export function reopen(review: Review): void {
  const accepted = chosen(review).filter((track) => track.accepted);
  if (accepted.length === 0) throw new InputError('The selection has not been accepted.');
  review.commit(accept(accepted, false));
}

/** Asks whether a track that is false only in part should lose that part instead. False if it is to go whole. */
async function sparesTruePart(review: Review, track: Track, mistake: Mistake): Promise<boolean> {
  const { start, end, boxes, trueBoxes = 0, trueTimes } = mistake;
  let whole = false;
  const trims = await questions.ask({
    title: 'Trim only the false part?',
    text: `Track ${track.id} is false in ${counted(boxes, 'frame')} here (${spanInWords(mistake, review.frames[0].time)}), but true in ${counted(trueBoxes, 'other frame')}.`,
    decline: 'Cancel',
    other: { label: 'Delete the whole track', act: () => (whole = true) },
    agree: 'Trim the false part',
  });
  if (trims) {
    const trimmed = cutStretch(unchanged(review, track), start, end, trueTimes);
    review.commit(edit(`Trim track ${track.id}`, [track], [answered(trimmed, 'real')]));
    messages.show(
      `Trimmed ${counted(track.boxes.length - trimmed.boxes.length, 'box', 'boxes')} off track ${track.id}.`,
    );
  }
  return !whole;
}

export async function remove(review: Review, goOn: boolean): Promise<void> {
  const tracks = chosen(review);
  const part = tracks.length === 1 && review.falsePart?.track === tracks[0] ? review.falsePart : undefined;
  if (part?.mistake.trueBoxes && (await sparesTruePart(review, part.track, part.mistake))) return;
  // Drawing reference labels is no walk through a queue.
  const next = goOn && review.set === 'working' && tracks.length === 1 ? nextOpen(review) : undefined;
  review.commit(edit(`Delete ${namesOf(tracks)}`, tracks, []));
  messages.show(`Deleted ${namesOf(tracks)}. Ctrl+Z brings ${tracks.length > 1 ? 'them' : 'it'} back.`);
  moveOn(review, next);
}

export function selectAllInView(review: Review): void {
  const inView = (track: Track): boolean => {
    const box = boxAt(track, review.playhead.time);
    return box !== undefined && review.viewport.shows(box);
  };
  review.selection = [...review.tracks.values()].filter(inView).map(({ id }) => id);
}
