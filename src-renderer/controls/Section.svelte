<!-- @component A titled part of a side panel that can be folded away. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Shown beside the title, also when folded. */
    note?: string;
    open?: boolean;
    children: Snippet;
  }

  let { title, note, open = $bindable(true), children }: Props = $props();
</script>

<section aria-label={title}>
  <h2>
    <button type="button" class="row" aria-expanded={open} onclick={() => (open = !open)}>
      <ChevronRight size={13} />
      <span class="grow">{title}</span>
      {#if note}<span class="note muted small">{note}</span>{/if}
    </button>
  </h2>
  {#if open}<div class="stack">{@render children()}</div>{/if}
</section>

<style>
  section {
    border-bottom: 1px solid var(--border);
  }
  button {
    width: 100%;
    height: 32px;
    padding: 0 var(--gutter) 0 8px;
    gap: 4px;
    text-align: left;
  }
  button :global(svg) {
    color: var(--text-faint);
  }
  button[aria-expanded='true'] :global(svg) {
    rotate: 90deg;
  }
  .note {
    font-weight: 400;
  }
  div {
    padding: 0 var(--gutter) var(--gutter);
  }
</style>
