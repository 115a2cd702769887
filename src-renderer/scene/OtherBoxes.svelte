<!-- @component A label set that is shown for comparison, and cannot be touched. -->
<script lang="ts">
  import type { Tracks } from '../state/labels.svelte';
  import { getReview } from '../state/review.svelte';
  import BoxShape from './BoxShape.svelte';
  import type { Look } from './looks';
  import { boxesInView } from './in-view';

  const { tracks, look }: { tracks: Tracks; look: Look } = $props();
  const review = getReview();
</script>

{#each boxesInView(review, tracks) as { track, box } (track.id)}
  <g opacity={box.ignore ? 0.45 : undefined}>
    <BoxShape
      {box}
      {look}
      label={review.viewport.scale >= 18 ? `${track.class}${box.ignore ? ', ignored' : ''}` : undefined}
    />
  </g>
{/each}
