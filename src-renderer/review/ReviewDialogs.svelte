<!-- @component Whichever dialog about the open project's labels is asked for. -->
<script lang="ts">
  import { namesOf } from '../../src-shared/edits/change';
  import Dialog from '../controls/Dialog.svelte';
  import LineForm from '../controls/LineForm.svelte';
  import ImportDialog from '../evaluate/ImportDialog.svelte';
  import HistoryDialog from '../history/HistoryDialog.svelte';
  import { sendBackAndNext, timeInWords } from '../remarks/actions';
  import AttributesDialog from '../remarks/AttributesDialog.svelte';
  import NotesDialog from '../remarks/NotesDialog.svelte';
  import SchemeDialog from '../scheme/SchemeDialog.svelte';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import type { Review } from '../state/review.svelte';

  const { review }: { review: Review } = $props();

  const onclose = (): void => (app.dialog = undefined);

  function finish(action: () => unknown): void {
    onclose();
    input.run(action);
  }

  // A run that ends meanwhile takes the selection with it.
  $effect(() => {
    if (!review.track && ['attributes', 'notes', 'send-back'].includes(app.dialog ?? '')) onclose();
  });
</script>

{#if app.dialog === 'classes'}
  <SchemeDialog labels={review.labels} {onclose} />
{:else if app.dialog === 'history'}
  <HistoryDialog labels={review.labels} {onclose} />
{:else if app.dialog === 'import'}
  <ImportDialog {review} {onclose} />
{:else if app.dialog === 'reviewer'}
  <Dialog title="Who is reviewing?" {onclose}>
    <p class="muted">Edits, acceptances and notes are now recorded as {app.state?.reviewer.name}’s.</p>
    <LineForm
      label="Your name"
      action="Change"
      maxlength={60}
      onsubmit={(name) => finish(() => app.nameReviewer(name))}
    />
  </Dialog>
{:else if app.dialog === 'attributes' && review.track}
  <AttributesDialog {review} {onclose} />
{:else if app.dialog === 'notes' && review.track}
  <NotesDialog {review} track={review.track} {onclose} />
{:else if app.dialog === 'send-back' && review.track}
  <Dialog title="Send back {namesOf(review.selected)}" width={520} {onclose}>
    <p class="muted">It is open again, with your note at {timeInWords(review, review.playhead.time)}.</p>
    <LineForm
      label="What is wrong?"
      action="Send back"
      onsubmit={(text) => finish(() => sendBackAndNext(review, text))}
    />
  </Dialog>
{/if}
