<!-- @component Says why a place is empty, and what to do next. -->
<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { Snippet } from 'svelte';

  const { icon: Icon, title, children }: { icon?: LucideIcon; title: string; children?: Snippet } = $props();
</script>

<div class="empty stack">
  {#if Icon}<Icon size={24} strokeWidth={1.4} />{/if}
  <h3>{title}</h3>
  {@render children?.()}
</div>

<style>
  .empty {
    align-items: center;
    max-width: 420px;
    margin: auto;
    padding: 20px;
    color: var(--text-muted);
    text-align: center;
  }
  h3 {
    color: var(--text);
  }
</style>
