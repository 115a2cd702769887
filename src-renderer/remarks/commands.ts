import { chosen } from '../review/actions';
import { app } from '../state/app.svelte';
import type { Review } from '../state/review.svelte';
import { approveAndNext, inRange, nextNote, toggleMark } from './actions';

/** Opens a dialog, unless `check` finds nothing for it to work on. */
function opening(dialog: typeof app.dialog, check: (review: Review) => unknown): (review: Review) => void {
  return (review) => {
    check(review);
    app.dialog = dialog;
  };
}

export const REMARKS = {
  unsure: { label: 'Unsure, or sure again', keys: ['U'], run: (review: Review) => toggleMark(review, 'unsure') },
  ignore: {
    label: 'Ignore in scoring, or count again',
    keys: ['Shift+I'],
    run: (review: Review) => toggleMark(review, 'ignore'),
  },
  attributes: { label: 'Set attributes…', keys: ['Shift+M'], opens: true, run: opening('attributes', inRange) },
  notes: { label: 'Write or resolve a note…', keys: ['Shift+N'], opens: true, run: opening('notes', chosen) },
  nextNote: { label: 'Next open note', keys: [], run: nextNote },
  approve: { label: 'Approve and go to the next', keys: ['Ctrl+Enter'], run: approveAndNext },
  sendBack: {
    label: 'Send back with a note…',
    keys: ['Ctrl+Shift+Enter'],
    opens: true,
    run: opening('send-back', chosen),
  },
  history: { label: 'List the history…', keys: ['Shift+H'], opens: true, run: () => void (app.dialog = 'history') },
};
