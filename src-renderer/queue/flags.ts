import { isSamePlace } from '../../src-shared/edits/boxes';
import { dismissFlag } from '../../src-shared/edits/decisions';
import type { Flag } from '../../src-shared/edits/flag';
import { InputError } from '../../src-shared/errors';
import type { Track } from '../../src-shared/model/labels';
import { nextFlag, openFlag } from '../review/navigation';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';

/** The one that the user went to, if it is still in view, or else the selected track's first. */
function flagInView({ lastFlag, flags, flagsByTrack, marker, track }: Review): Flag | undefined {
  const isShown = track ? lastFlag?.tracks.includes(track.id) : marker?.box === lastFlag?.box;
  return lastFlag && isShown && flags.includes(lastFlag) ? lastFlag : track && flagsByTrack.get(track.id)?.[0];
}

export function dismiss(review: Review, flag: Flag): void {
  review.commit(dismissFlag(flag, review.tracks, review.labels.sets.decided));
  messages.show(`Dismissed “${flag.message}”. Ctrl+Z brings it back.`);
  if (flag === review.lastFlag) [review.marker, review.range] = [undefined, undefined];
}

/** A user who is going through the flags is taken to the next. */
export function dismissInView(review: Review): void {
  const flag = flagInView(review);
  if (!flag) throw new InputError('Go to a flag first: press N, or select a flagged track.');
  dismiss(review, flag);
  if (flag === review.lastFlag && review.lists.flags.length > 0) nextFlag(review);
}

/** Goes back to the flag without a track that was dismissed at this place, now that this is undone. */
export function reopenFlag(review: Review, { boxes: [place] }: Track): void {
  const flag = review.flags.find(({ box, tracks }) => tracks.length === 0 && isSamePlace(box, place));
  if (flag) openFlag(review, flag);
}
