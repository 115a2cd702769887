<!-- @component The review queue and the checker's flags. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Circle from '@lucide/svelte/icons/circle-dashed';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { openDoubts } from '../../src-shared/edits/doubts';
  import type { Track } from '../../src-shared/model/labels';
  import EmptyState from '../controls/EmptyState.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import VirtualList from '../controls/VirtualList.svelte';
  import { clock } from '../format';
  import { openFlag, selectThrough } from '../review/navigation';
  import { classColour, css } from '../scene/palette';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { queue, flags, track: current } = $derived(review);

  let list = $state<'queue' | 'flags'>('queue');
  const accepted = $derived(queue.filter((track) => track.accepted).length);
  const lists = $derived([
    { value: 'queue', label: 'Queue', title: 'All tracks, least confident first' },
    { value: 'flags', label: `Flags ${flags.length}`, title: 'What the checker found (N goes to the next)' },
  ] as const);

  const doubtsOf = (track: Track): string[] => [
    ...(review.flagsByTrack.get(track.id) ?? []).map(({ message }) => message),
    ...openDoubts(track).map(({ text }) => text),
  ];

  /** A row has no room for reasons, so it says only what is in question. */
  const noteOf = (track: Track): string =>
    track.agent ?? [...new Set(openDoubts(track).map(({ kind }) => `${kind}?`))].join(' ');
</script>

<section aria-label="Review queue">
  <header class="row">
    <Segmented label="List" options={lists} bind:value={list} />
    <span class="grow number muted" role="status">
      {accepted} of {queue.length}{review.labels.status === 'complete' ? '' : '…'} accepted
    </span>
  </header>
  <ProgressBar label="Review" fraction={accepted / Math.max(1, queue.length)} />
  {#if list === 'queue' && queue.length > 0}
    <VirtualList label="Tracks" items={queue} rowHeight={26} current={current ? queue.indexOf(current) : -1}>
      {#snippet row(track)}
        {@const state = track.accepted ? 'accepted' : review.flagsByTrack.has(track.id) ? 'flagged' : 'open'}
        {@const Icon = { accepted: CircleCheck, flagged: TriangleAlert, open: Circle }[state]}
        <button
          type="button"
          class="row"
          tabindex="-1"
          aria-pressed={review.selection.includes(track.id)}
          title={doubtsOf(track).join('\n')}
          onclick={(event) =>
            event.shiftKey
              ? selectThrough(review, queue.indexOf(track))
              : review.open(track, event.ctrlKey || event.metaKey)}
        >
          <Icon size={13} class={state} role="img" aria-label={state} />
          <span class="id truncate">{track.id}</span>
          <span class="swatch" style:background={css(classColour(track.class, review.labels.scheme))}></span>
          <span class="class truncate">{track.class}</span>
          <span class="grow truncate muted small">{noteOf(track)}</span>
          {#if track.confidence !== undefined}<span class="muted small">
              {Math.round(track.confidence * 100)}%
            </span>{/if}
        </button>
      {/snippet}
    </VirtualList>
  {:else if list === 'flags' && flags.length > 0}
    <VirtualList
      label="Flags"
      items={flags}
      rowHeight={38}
      current={review.lastFlag ? flags.indexOf(review.lastFlag) : -1}
    >
      {#snippet row(flag)}
        <button
          type="button"
          class="row"
          tabindex="-1"
          aria-pressed={flag === review.lastFlag}
          onclick={() => openFlag(review, flag)}
        >
          <TriangleAlert size={13} class="flagged" />
          <span class="message grow small">
            {flag.tracks.length === 1 ? `Track ${flag.tracks[0]}: ` : ''}{flag.message}
          </span>
          <span class="muted small">{clock(flag.box.time - review.frames[0].time)}</span>
        </button>
      {/snippet}
    </VirtualList>
  {:else if list === 'flags'}
    <EmptyState title={review.checks.busy ? 'Checking…' : 'Nothing is flagged'}>
      The checker looks for overlaps, jumps, odd sizes, gaps, and motion that no track covers.
    </EmptyState>
  {:else if review.labels.status === 'complete'}
    <EmptyState title="No tracks" />
  {/if}
</section>

<style>
  section {
    --bar-colour: var(--good);
    display: flex;
    flex-direction: column;
    will-change: transform;
  }
  header {
    flex: none;
    --control-height: 24px;
    height: 32px;
    padding: 0 32px 0 8px;
  }
  section > :global([role='progressbar']) {
    height: 2px;
    border-radius: 0;
  }
  button {
    width: 100%;
    height: 100%;
    padding: 0 8px 0 var(--gutter);
    outline: none;
    text-align: left;
  }
  button:hover {
    background: var(--raised);
  }
  button[aria-pressed='true'] {
    background: var(--accent-soft);
    box-shadow: inset 2px 0 var(--accent);
  }
  .id {
    min-width: 26px;
    max-width: 70px;
    font-weight: 600;
  }
  .swatch {
    flex: none;
    width: 8px;
    height: 8px;
    border-radius: 2px;
  }
  .message {
    line-height: 1.25;
  }
  .class {
    width: 70px;
  }
  button :global(.open) {
    color: var(--text-faint);
  }
  button :global(.accepted) {
    color: var(--good);
  }
  button :global(.flagged) {
    color: var(--warning);
  }
</style>
