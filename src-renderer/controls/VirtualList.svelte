<!-- @component A list of rows of one height, of which only those in view exist. -->
<script lang="ts" generics="T">
  import { untrack, type Snippet } from 'svelte';

  interface Props {
    items: readonly T[];
    label: string;
    /** Pixels. */
    rowHeight: number;
    /** Index of the row to keep in view, or -1. */
    current: number;
    row: Snippet<[T]>;
  }

  const { items, label, rowHeight, current, row }: Props = $props();

  let list: HTMLElement;
  let [scroll, height] = $state([0, 0]);
  const first = $derived(Math.max(0, Math.floor(scroll / rowHeight) - 2));
  const shown = $derived(items.slice(first, first + Math.ceil(height / rowHeight) + 4));

  $effect(() => {
    const [top, room] = [current * rowHeight, height];
    untrack(() => {
      if (top >= 0 && room > 0 && (top < scroll || top + rowHeight > scroll + room))
        scroll = list.scrollTop = Math.max(0, top - rowHeight);
    });
  });
</script>

<div bind:this={list} bind:clientHeight={height} onscroll={(event) => (scroll = event.currentTarget.scrollTop)}>
  <ul aria-label={label} style:height="{items.length * rowHeight}px" style:padding-top="{first * rowHeight}px">
    {#each shown as item, i (first + i)}
      <li style:height="{rowHeight}px" aria-posinset={first + i + 1} aria-setsize={items.length}>
        {@render row(item)}
      </li>
    {/each}
  </ul>
</div>

<style>
  div {
    flex: 1;
    overflow: auto;
    overflow-anchor: none;
    contain: strict;
  }
</style>
