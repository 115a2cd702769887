<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'candidates',
    label: 'Candidates',
    description: 'What the run found too doubtful to label. They show by themselves while their list is open',
    kind: 'overlay',
    shown: ({ lists, candidate }) => lists.shown === 'candidates' || candidate !== undefined,
    absent: ({ lists }) => lists.openCandidates.length === 0 && 'There are none',
  };
</script>

<script lang="ts">
  import BoxShape from '../scene/BoxShape.svelte';
  import { boxesInView } from '../scene/in-view';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { candidate } = $derived(review);
  const listed = $derived(new Map(review.lists.candidates.map((track) => [track.id, track])));
</script>

{#each boxesInView(review, listed) as { track, box } (track.id)}
  <BoxShape {box} look={track === candidate ? 'expected' : 'cluster'} />
{/each}
{#if candidate?.motion === 'dynamic'}
  <polyline class="look-expected" points={review.viewport.polyline(candidate.boxes)} />
{/if}

<style>
  polyline {
    fill: none;
    stroke: currentColor;
    stroke-opacity: 0.7;
  }
</style>
