import { bareBox, INSTANT } from '../../src-shared/edits/boxes';
import { edit, namesOf } from '../../src-shared/edits/change';
import { duplicateTrack } from '../../src-shared/edits/create';
import { isFixed } from '../../src-shared/edits/motion';
import { isWithin } from '../../src-shared/edits/range';
import { withSize } from '../../src-shared/edits/size';
import { InputError } from '../../src-shared/errors';
import type { Box, Track } from '../../src-shared/model/labels';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';
import { changeEach, chosen, correct, currentBox } from './actions';
import { pasteTrack } from './create';

interface Copy {
  /** As `Review.subject` names its track. */
  subject?: string;
  track: Track;
  box: Box;
}

const copies = new WeakMap<Review, Copy>();

function copyIn(review: Review): Copy {
  const copy = copies.get(review);
  if (!copy) throw new InputError('Copy a box first, with Ctrl+C.');
  return copy;
}

export function copyBox(review: Review): void {
  const [track, box] = currentBox(review);
  copies.set(review, { subject: review.subject, track, box: bareBox(box) });
  messages.show('Copied. Ctrl+V puts it into another frame of this track, or makes a new track under the pointer.');
}

/** Into another frame of its own track, as a keyframe; otherwise as a new object like it. */
export function pasteBox(review: Review): unknown {
  const { subject, track, box } = copyIn(review);
  const here = review.subject === subject && review.box;
  if (here && Math.abs(here.time - box.time) > INSTANT) {
    const { x, y, z, yaw } = box;
    return correct(review, currentBox(review)[0], { ...here, x, y, z, yaw }, 'Paste a box into');
  }
  const place = review.pointer ?? review.viewport.centre;
  return pasteTrack(review, { ...box, ...place }, track.class, isFixed(track));
}

export function pasteSize(review: Review): void {
  const { box } = copyIn(review);
  changeEach(review, 'Give', (track) => withSize(track, box, review.agents), ' the copied size');
}

/** Of the range only, if there is one. */
export function duplicate(review: Review): void {
  const { range } = review;
  const originals = chosen(review)
    .map((track) => ({ ...track, boxes: track.boxes.filter(({ time }) => !range || isWithin(range, time)) }))
    .filter(({ boxes }) => boxes.length > 0);
  if (originals.length === 0) throw new InputError('The selection has no box in the range.');
  const twins = originals.map((track) => duplicateTrack(track, review.labels.newId(review.set)));
  review.commit(edit(`Duplicate ${namesOf(originals)}`, [], twins));
  [review.selection, review.range] = [twins.map(({ id }) => id), undefined];
  // It is to be put in its place as a whole.
  review.reach = 'all';
  messages.show(`The duplicate is ${namesOf(twins)}. Move it onto its object.`);
}
