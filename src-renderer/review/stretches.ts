/** What is done to the chosen range of the selected tracks. Each has a meaning without a range, too. */
import { bareBox, endOf, startOf } from '../../src-shared/edits/boxes';
import { edit, namesOf } from '../../src-shared/edits/change';
import { shiftInWords } from '../../src-shared/edits/difference';
import { answered } from '../../src-shared/edits/doubts';
import { returnsIn, withoutHidden } from '../../src-shared/edits/hidden';
import { isWithin, type TimeRange } from '../../src-shared/edits/range';
import {
  betweenKeyframes,
  deleteWithin,
  holdWithin,
  interpolateWithin,
  parkedAt,
  retracked,
} from '../../src-shared/edits/stretch';
import { InputError } from '../../src-shared/errors';
import type { Track } from '../../src-shared/model/labels';
import { clamp, sum } from '../../src-shared/statistics';
import { counted } from '../../src-shared/wording';
import { api } from '../state/api';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';
import { framesInWords } from '../timeline/range';
import { changeEach, chosen, currentBox, unchanged, working } from './actions';

const boxCount = (tracks: Track[]): number => sum(tracks.map(({ boxes }) => boxes.length));

export function removeWithin(review: Review, range: TimeRange): void {
  const tracks = chosen(review).filter(({ boxes }) => boxes.some(({ time }) => isWithin(range, time)));
  const frames = framesInWords(review, range);
  if (tracks.length === 0) throw new InputError(`The selection has no box in ${frames}. Esc lets go of the range.`);
  const left = tracks.flatMap((track) => deleteWithin(answered(track, 'real'), range) ?? []);
  review.commit(edit(`Delete ${frames} of ${namesOf(tracks)}`, tracks, left));
  messages.show(`Deleted ${counted(boxCount(tracks) - boxCount(left), 'box', 'boxes')} of ${namesOf(tracks)}.`);
  review.range = undefined;
}

export async function removeHidden(review: Review, least: number): Promise<void> {
  const selected = chosen(review);
  const returns = await working(review, 'Counting returns…', () =>
    returnsIn(selected, (boxes) => api.call('scene/support', { boxes }), review.range),
  );
  const tracks = selected.filter((track) => withoutHidden(unchanged(review, track), returns, least) !== track);
  if (tracks.length === 0) throw new InputError(`No box of the selection has fewer than ${counted(least, 'return')}.`);
  const left = tracks.flatMap((track) => withoutHidden(track, returns, least) ?? []);
  review.commit(edit(`Delete hidden boxes of ${namesOf(tracks)}`, tracks, left));
  const gone = left.length < tracks.length ? ` ${counted(tracks.length - left.length, 'track')} had no other.` : '';
  messages.show(`Deleted ${counted(boxCount(tracks) - boxCount(left), 'box', 'boxes')} of ${namesOf(tracks)}.${gone}`);
  review.range = undefined;
}

export function interpolate(review: Review): void {
  const { range, playhead, frames } = review;
  changeEach(review, 'Interpolate', (track) => {
    const around = betweenKeyframes(track, playhead.time);
    const isKeyframe = review.box?.keyframe && review.selected.length === 1;
    const [start, end] = [around.start, around.end].map((at) => (isKeyframe && !isFinite(at) ? playhead.time : at));
    if (!range && !isFinite(end - start))
      throw new InputError('Go between two keyframes, or choose a range: drag along the timeline with Shift.');
    return answered(interpolateWithin(track, range ?? { start, end }, frames), 'real');
  });
  review.range = undefined;
}

export async function holdStill(review: Review): Promise<void> {
  const { range, playhead, frames } = review;
  if (!range) return park(review);
  const time = clamp(playhead.time, range.start, range.end);
  changeEach(review, 'Hold', (track) => answered(holdWithin(track, range, time, frames), 'real'), ' still');
  review.range = undefined;
}

function refuseInReference({ set }: Review): void {
  if (set === 'reference')
    throw new InputError(
      'Reference labels are not tracked, so that they owe nothing to the method. Choose a range, and interpolate or hold still.',
    );
}

async function park(review: Review): Promise<void> {
  const [track, box] = currentBox(review);
  refuseInReference(review);
  const query = { box: bareBox(box), direction: 'both', parked: true } as const;
  const occupied = await working(review, 'Watching the place…', () => api.call('scene/followBox', query));
  const parked = parkedAt(answered(unchanged(review, track), 'real'), box, occupied);
  review.commit(edit(`Park track ${track.id}`, [track], [parked]));
  messages.show(
    `Track ${track.id} stands here in ${framesInWords(review, { start: startOf(parked), end: endOf(parked) })}.`,
  );
}

export async function trackAgain(review: Review): Promise<void> {
  const [track, box] = currentBox(review);
  refuseInReference(review);
  const { frames } = review;
  const chosenRange = review.range ?? { start: frames[0].time, end: frames[frames.length - 1].time };
  if (!isWithin(chosenRange, box.time)) throw new InputError('Go to a frame of the range in which the box is right.');
  const { start, end } = betweenKeyframes(track, box.time);
  const range = { start: Math.max(start, chosenRange.start), end: Math.min(end, chosenRange.end) };
  const query = { box: bareBox(box), direction: 'both', range } as const;
  const followed = await working(review, 'Following…', () => api.call('scene/followBox', query));
  if (followed.length < 2) throw new InputError('Nothing could be followed from this box. Put it on the object first.');
  const after = retracked(answered(unchanged(review, track), 'real'), box, followed, frames);
  review.commit(edit(`Track ${track.id} again`, [track], [after]));
  const reached = { start: followed[0].time, end: followed[followed.length - 1].time };
  const left = track.boxes.filter(({ time }) => isWithin(range, time) && !isWithin(reached, time)).length;
  const done = `Tracked again in ${framesInWords(review, reached)}.`;
  const warnings = [
    shiftInWords(track, after, frames),
    left > 0 ? `The object is not found beyond, so ${counted(left, 'box', 'boxes')} stayed as before.` : '',
  ].filter(Boolean);
  messages.show([done, ...warnings].join(' '), warnings.length > 0 ? 'warning' : 'info');
  review.range = undefined;
}
