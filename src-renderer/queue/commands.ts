import { tick } from 'svelte';
import { accept } from '../../src-shared/edits/change';
import { InputError } from '../../src-shared/errors';
import { layout } from '../layout/layout.svelte';
import { acceptAndNext } from '../review/actions';
import { nextFlag, stepFlags, stepQueue } from '../review/navigation';
import { app } from '../state/app.svelte';
import type { Review } from '../state/review.svelte';
import { adoptAndNext, stepCandidates } from './candidates';
import { dismissInView } from './flags';

export const SEARCH_FIELD = 'queue-search';

/** What the up and down arrows do: they go through the list in view. */
export function stepList(review: Review, step: 1 | -1): void {
  const { candidate, lists, track } = review;
  if (lists.shown === 'flags') stepFlags(review, step);
  else if (candidate || (lists.shown === 'candidates' && !track)) stepCandidates(review, step);
  else stepQueue(review, step);
}

/** What Enter does: it says yes to what is open, and opens the next of the list in view. */
export function confirm(review: Review): void {
  if (review.candidate) return adoptAndNext(review, review.candidate);
  if (review.lists.shown !== 'candidates' || review.lists.candidates.length === 0) return acceptAndNext(review);
  const open = review.selected.filter((track) => !track.accepted);
  if (open.length > 0) review.commit(accept(open, true));
  stepCandidates(review, 1);
}

function toggleCandidates(review: Review): void {
  if (review.set !== 'working') throw new InputError('Candidates are offered for the labels, not for the reference.');
  review.view.list = review.lists.shown === 'candidates' ? 'tracks' : 'candidates';
  if (review.lists.shown === 'candidates') stepCandidates(review, 1);
  else if (review.candidate) review.marker = undefined;
}

async function search(): Promise<void> {
  for (const pane of ['review', 'queue']) if (layout.folded[pane] || layout.filled) layout.fold(pane, false);
  await tick();
  const field = document.querySelector<HTMLInputElement>(`#${SEARCH_FIELD}`);
  field?.focus();
  field?.select();
}

export const FINDING = {
  candidates: { label: 'Candidates, or back to the tracks', keys: ['Y'], run: toggleCandidates },
  gallery: { label: 'Gallery', keys: ['Shift+Y'], opens: true, run: () => (app.dialog = 'gallery') },
  flag: { label: 'Next flag', keys: ['N'], run: nextFlag },
  dismissFlag: { label: 'Dismiss the flag', keys: ['Shift+X'], run: dismissInView },
  search: { label: 'Search the queue', keys: ['/'], opens: true, run: () => void search() },
  filter: { label: 'Sort and filter the queue', keys: ['Ctrl+F'], opens: true, run: () => (app.dialog = 'filter') },
  clearFilter: { label: 'Clear the search and the filters', keys: [], run: ({ lists }: Review) => lists.clearFilter() },
};
