<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'clusters',
    label: 'Clusters',
    description: 'Groups of dynamic cells in this frame, before tracking',
    kind: 'overlay',
    shown: ({ tool }) => tool === 'cluster',
    legend: () => [{ label: 'Cluster', look: 'cluster' }],
  };
</script>

<script lang="ts">
  import BoxShape from '../scene/BoxShape.svelte';
  import { watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const clusters = watchFrame(
    review,
    () => 'everywhere',
    (frame) => review.source.ask('scene/clusters', { first: frame, last: frame }),
  );
</script>

{#each clusters.current?.value ?? [] as box, i (i)}<BoxShape {box} look="cluster" />{/each}
