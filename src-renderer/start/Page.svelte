<!-- @component A screen before there is anything to review: one column in the middle of the window. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { width = 720, children }: { width?: number; children: Snippet } = $props();
</script>

<main>
  <div class="stack" style:max-width="{width}px">{@render children()}</div>
</main>

<style>
  main {
    display: flex;
    height: 100%;
    overflow: auto;
    background: var(--scene);
    font-size: 13px;
  }
  div {
    width: 100%;
    margin: auto;
    padding: 32px 24px 48px;
    gap: 20px;
    overflow-wrap: anywhere;
  }
</style>
