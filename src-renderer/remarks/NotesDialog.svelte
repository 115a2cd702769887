<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { Track } from '../../src-shared/model/labels';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import LineForm from '../controls/LineForm.svelte';
  import { signatureInWords } from '../format';
  import { input } from '../state/input.svelte';
  import type { Review } from '../state/review.svelte';
  import { addNote, deleteNote, timeInWords, toggleResolved } from './actions';

  const { review, track, onclose }: { review: Review; track: Track; onclose: () => void } = $props();

  function write(text: string): void {
    input.run(() => addNote(review, track, text));
    onclose();
  }

  function goTo(time: number): void {
    review.open(track, false, time);
    onclose();
  }
</script>

<Dialog title="Notes on track {track.id}" width={520} {onclose}>
  <LineForm label="A note at {timeInWords(review, review.playhead.time)}" action="Add" onsubmit={write} />
  {#each track.notes ?? [] as note, i (i)}
    <div class="note row">
      <input
        type="checkbox"
        aria-label="Resolved: {note.text}"
        title="Resolved"
        checked={Boolean(note.resolved)}
        onchange={() => input.run(() => toggleResolved(review, track, note))}
      />
      <div class="grow">
        <p class={{ muted: note.resolved }}>{note.text}</p>
        <p class="muted small">
          {signatureInWords(note.written)}{note.resolved ? `. Resolved by ${signatureInWords(note.resolved)}` : ''}
        </p>
      </div>
      <Button variant="quiet" title="Go to its frame" onclick={() => goTo(note.time)}>
        {timeInWords(review, note.time)}
      </Button>
      <Button
        variant="quiet"
        icon={Trash}
        label="Delete the note"
        onclick={() => input.run(() => deleteNote(review, track, note))}
      />
    </div>
  {/each}
</Dialog>

<style>
  .note {
    gap: 8px;
    overflow-wrap: anywhere;
  }
</style>
