import { InputError } from '../errors';
import type { Signature, Track } from '../model/labels';
import { namesOf, type Change } from './change';
import { withNotes } from './marks';

/** Where a track stands: not yet accepted, accepted by one person, approved by a second, or sent back by them. */
export const REVIEW_STATES = ['open', 'accepted', 'approved', 'returned'] as const;
export type ReviewState = (typeof REVIEW_STATES)[number];

export function reviewStateOf({ accepted, approval }: Track): ReviewState {
  return approval?.state ?? (accepted ? 'accepted' : 'open');
}

export function approve(tracks: Track[], signature: Signature): Change {
  for (const { id, accepted, acceptedBy } of tracks) {
    if (!accepted) throw new InputError(`Track ${id} cannot be approved until someone has accepted it.`);
    if (acceptedBy?.name === signature.name)
      throw new InputError(`${signature.name} accepted track ${id}, so a second person has to approve it.`);
  }
  const after = tracks.map((track): Track => ({ ...track, approval: { state: 'approved', ...signature } }));
  return { description: `Approve ${namesOf(tracks)}`, before: tracks, after };
}

/** Reopens the tracks, with a note at `time` that says why. */
export function sendBack(tracks: Track[], time: number, text: string, signature: Signature): Change {
  const after = tracks.map((track): Track => ({
    ...withNotes(track, [...(track.notes ?? []), { time, text, written: signature }]),
    accepted: false,
    approval: { state: 'returned', ...signature },
  }));
  return { description: `Send back ${namesOf(tracks)}`, before: tracks, after };
}

/**
 * The change with who made it, and when, on each track that it edits or accepts. An approval is of the track as it
 * was, so it lapses with an edit or a reopening. A track that was sent back stays so until it is accepted again.
 */
export function signed(change: Change, signature: Signature): Change {
  const before = new Map(change.before.map((track) => [track.id, track]));
  const after = change.after.map((track) => {
    const next = { ...track };
    if (change.edits) next.editedBy = signature;
    if (!track.accepted) delete next.acceptedBy;
    else if (!before.get(track.id)?.accepted) next.acceptedBy = signature;
    const lapses = track.approval?.state === 'approved' ? change.edits || !track.accepted : track.accepted;
    if (lapses) delete next.approval;
    return next;
  });
  return { ...change, after };
}
