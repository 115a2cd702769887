<!-- @component The flag that two selected tracks have in common. -->
<script lang="ts">
  import { getReview } from '../state/review.svelte';
  import DismissFlag from './DismissFlag.svelte';

  const review = getReview();
  const { selection } = $derived(review);
  const flag = $derived(
    selection.length === 2 &&
      review.flagsByTrack.get(selection[0])?.find(({ tracks }) => tracks.includes(selection[1])),
  );
</script>

{#if flag}<p class="small">{flag.message} <DismissFlag {flag} /></p>{/if}

<style>
  p {
    color: var(--warning);
  }
</style>
