<script lang="ts" module>
  import Button from '../controls/Button.svelte';
  import { attempt } from '../state/messages.svelte';
  import { getReview, type Review } from '../state/review.svelte';
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'region',
    label: 'Region',
    description: 'Where the reference labels are complete. Only what lies inside is scored',
    kind: 'overlay',
    shown: ({ set, tool }) => set === 'reference' || tool === 'region',
    absent: ({ labels }) =>
      labels.region.length === 0 && 'No region is set, so everything is scored. Press O to draw one',
  };

  function clear(review: Review): void {
    void attempt(() => review.commit({ description: 'Clear the region', before: [], after: [], region: [] }));
  }

  export { controls };
</script>

<script lang="ts">
  import { regionOutlines } from '../scene/agents';

  const { labels, agents, playhead, viewport } = getReview();
</script>

{#snippet controls(review: Review)}
  <div>
    <Button onclick={() => clear(review)}>Clear the region</Button>
  </div>
{/snippet}

{#each regionOutlines(labels.region, agents, playhead.time) as outline, i (i)}
  <polygon class="look-reference" data-region points={viewport.polyline(outline)} />
{/each}

<style>
  polygon {
    fill: none;
    stroke: currentColor;
    stroke-opacity: 0.45;
  }
</style>
