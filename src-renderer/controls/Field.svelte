<!-- @component A control with its label to the left, and a hint below. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { label, hint, children }: { label: string; hint?: string; children: Snippet } = $props();
</script>

<div>
  <label><span class="muted">{label}</span>{@render children()}</label>
  {#if hint}<p class="small">{hint}</p>{/if}
</div>

<style>
  label {
    display: grid;
    grid-template-columns: var(--label-width, 40%) minmax(0, 1fr);
    align-items: center;
    gap: 8px;
    min-height: var(--control-height);
  }
  p {
    margin-top: 3px;
    color: var(--text-faint);
  }
</style>
