<!-- @component What people have said of a track: who dealt with it, its marks, its attributes and its open notes. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import { attributesAt } from '../../src-shared/edits/attributes';
  import { markedRanges, MARKS, openNotes, type Mark } from '../../src-shared/edits/marks';
  import type { Track } from '../../src-shared/model/labels';
  import { nearestInTime } from '../../src-shared/timeline';
  import { listed } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import { signatureInWords } from '../format';
  import { input } from '../state/input.svelte';
  import { getReview } from '../state/review.svelte';
  import { rangeInWords, timeInWords, toggleResolved } from './actions';

  const { track }: { track: Track } = $props();
  const review = getReview();

  const NAMES: Record<Mark, string> = { unsure: 'Unsure', ignore: 'Ignored' };

  const deeds = $derived(
    [
      { verb: 'Edited', signature: track.editedBy },
      { verb: 'Accepted', signature: track.acceptedBy },
      { verb: track.approval?.state === 'approved' ? 'Approved' : 'Sent back', signature: track.approval },
    ].flatMap(({ verb, signature }) => (signature ? `${verb} by ${signatureInWords(signature)}` : [])),
  );
  const marks = $derived(
    MARKS.filter((mark) => track.boxes.some((box) => box[mark])).map((mark) => {
      if (track.boxes.every((box) => box[mark])) return NAMES[mark];
      const ranges = markedRanges(track, mark).map((range) => rangeInWords(review, range));
      return `${NAMES[mark]} ${listed(ranges, 2)}`;
    }),
  );
  const attributes = $derived(attributesAt(track, track.boxes[nearestInTime(track.boxes, review.playhead.time)]));
</script>

{#if marks.length + attributes.size > 0}
  <ul class="chips row small" aria-label="Marks and attributes">
    {#each marks as mark (mark)}<li class="mark">{mark}</li>{/each}
    {#each attributes as [name, value] (name)}
      <li><span class="muted">{name}</span> {value === true ? 'yes' : value === false ? 'no' : value}</li>
    {/each}
  </ul>
{/if}
{#each openNotes(track) as note, i (i)}
  <div class="note row small" role="note">
    <button
      type="button"
      class="grow"
      title="{signatureInWords(note.written)}. Go to its frame"
      onclick={() => review.open(track, false, note.time)}
    >
      <span class="muted">{timeInWords(review, note.time)} {note.written.name}</span>
      {note.text}
    </button>
    <Button
      variant="quiet"
      icon={Check}
      label="Resolve the note"
      onclick={() => input.run(() => toggleResolved(review, track, note))}
    />
  </div>
{/each}
{#if deeds.length > 0}
  <p class={['deed small truncate', track.approval?.state]} title={deeds.join('\n')}>{deeds.at(-1)}</p>
{/if}

<style>
  .chips {
    flex-wrap: wrap;
    gap: 3px;
  }
  li {
    padding: 0 6px;
    border-radius: var(--radius);
    background: var(--raised);
    overflow-wrap: anywhere;
  }
  .mark,
  .deed.returned {
    color: var(--warning);
  }
  .note {
    --control-height: 20px;
    align-items: flex-start;
    padding-left: 6px;
    border-left: 2px solid var(--accent);
  }
  .note button {
    padding-top: 1px;
    text-align: left;
    overflow-wrap: anywhere;
  }
  .deed {
    flex: none;
    color: var(--text-muted);
  }
  .deed.approved {
    color: var(--good);
  }
</style>
