import { bestSeen, isSamePlace } from '../../src-shared/edits/boxes';
import { namesOf } from '../../src-shared/edits/change';
import {
  adoptCandidates,
  dismissCandidates,
  goneAlongInWords,
  trackOfCandidate,
} from '../../src-shared/edits/decisions';
import { answered } from '../../src-shared/edits/doubts';
import type { Track } from '../../src-shared/model/labels';
import { clamp } from '../../src-shared/statistics';
import { messages } from '../state/messages.svelte';
import type { Review } from '../state/review.svelte';

export function openCandidate(review: Review, candidate: Track): void {
  const [box, label] = [bestSeen(candidate), `Candidate ${candidate.id}`];
  review.take('select');
  review.pointOut(box, label);
  review.marker = { box, label, candidate };
  review.view.list = 'candidates';
}

/** Goes back to the candidate that a decision, now undone, held this copy of. */
export function reopenCandidate(review: Review, { boxes: [first] }: Track): void {
  const candidate = review.lists.openCandidates.find(({ boxes: [box] }) => isSamePlace(box, first));
  if (candidate) openCandidate(review, candidate);
}

export function stepCandidates(review: Review, step: 1 | -1): void {
  const { candidates } = review.lists;
  const next = candidates[review.candidate ? clamp(candidates.indexOf(review.candidate) + step, 0, Infinity) : 0];
  if (next) openCandidate(review, next);
}

/** Makes tracks of them, under their own ids where those are free, and in their own classes unless one is given. */
export function adopt(review: Review, candidates: Track[], className?: string): Track[] {
  const idFor = ({ id }: Track): string => (review.tracks.has(id) ? review.labels.newId('working') : id);
  const tracks = candidates
    .map((candidate) => trackOfCandidate(candidate, idFor(candidate)))
    .map((track) => (className ? answered({ ...track, class: className }, 'class') : track));
  review.commit(adoptCandidates(candidates, tracks, review.labels.sets.decided));
  return tracks;
}

export function dismiss(review: Review, candidates: Track[]): void {
  review.commit(dismissCandidates(candidates, review.labels.sets.decided));
}

/** Decides on the candidate, and opens the one that takes its place in the list. */
function decide(review: Review, candidate: Track, act: () => string): void {
  const place = review.lists.candidates.indexOf(candidate);
  const open = review.lists.openCandidates;
  const done = act();
  const along = goneAlongInWords([candidate], open, review.lists.openCandidates);
  messages.show(`${done} ${along}`.trim(), along ? 'warning' : 'info');
  const next = review.lists.candidates[place] ?? review.lists.candidates[0];
  if (next) openCandidate(review, next);
  else review.marker = undefined;
}

export function adoptAndNext(review: Review, candidate: Track, className?: string): void {
  decide(review, candidate, () => `Made ${namesOf(adopt(review, [candidate], className))}. It waits in the queue.`);
}

export function adoptAndStay(review: Review, candidate: Track): void {
  review.select(adopt(review, [candidate])[0].id);
}

export function dismissAndNext(review: Review, candidate: Track): void {
  decide(review, candidate, () => {
    dismiss(review, [candidate]);
    return `Dismissed candidate ${candidate.id}. Ctrl+Z brings it back.`;
  });
}
