<!-- @component Lays out the panes within it. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { setGroup, type Group } from './group.svelte';

  const { group, children }: { group: Group; children: Snippet } = $props();
  setGroup(untrack(() => group));
</script>

<div style:flex-direction={group.direction}>{@render children()}</div>

<style>
  div {
    position: absolute;
    inset: 0;
    display: flex;
    gap: 1px;
    background: var(--border);
  }
</style>
