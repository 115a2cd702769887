<!-- @component All that speaks against a track, by what it puts in doubt. -->
<script lang="ts">
  import { openDoubts } from '../../src-shared/edits/doubts';
  import type { Track } from '../../src-shared/model/labels';
  import DismissFlag from '../queue/DismissFlag.svelte';
  import { getReview } from '../state/review.svelte';

  const { track }: { track: Track } = $props();
  const review = getReview();

  const QUESTIONS = { flag: 'Flagged', real: 'Real?', class: 'Class?', heading: 'Heading?' };

  const flags = $derived(review.flagsByTrack.get(track.id) ?? []);
  const entries = $derived([
    ...flags.map(({ message }) => ({ kind: 'flag' as const, text: message })),
    ...openDoubts(track),
  ]);
</script>

{#if entries.length > 0}
  <dl class="small" aria-label="Doubts">
    {#each entries as { kind, text }, i (i)}
      {#if kind !== entries[i - 1]?.kind}<dt class={kind}>{QUESTIONS[kind]}</dt>{/if}
      <dd>
        {text}
        {#if kind === 'flag'}<DismissFlag flag={flags[i]} />{/if}
      </dd>
    {/each}
  </dl>
{:else if !track.acceptedBy && !track.approval}
  <p class="muted small">
    {track.accepted ? 'Accepted.' : `Nothing speaks against it${review.checks.partial ? ' so far' : ''}.`}
  </p>
{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 1px 8px;
    line-height: 1.35;
  }
  dt {
    grid-column: 1;
    color: var(--text-muted);
  }
  .flag {
    color: var(--warning);
  }
  dd {
    grid-column: 2;
    overflow-wrap: anywhere;
  }
  dd::first-letter {
    text-transform: uppercase;
  }
</style>
