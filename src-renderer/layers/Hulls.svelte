<script lang="ts" module>
  import type { LayerInfo } from './layer';

  const COLOUR = '#ffd27a';

  export const layer: LayerInfo = {
    id: 'hulls',
    label: 'Hulls',
    description: 'The concave outline of each cluster in this frame',
    kind: 'overlay',
    legend: () => [{ label: 'Hull', colour: COLOUR }],
  };
</script>

<script lang="ts">
  import { fromLocal } from '../../src-shared/geometry/planar';
  import { watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const hulls = watchFrame(
    review,
    () => 'everywhere',
    (frame) => review.source.ask('scene/hulls', { frame }),
  );
</script>

{#if hulls.current}
  {@const { gridPose } = review.frames[hulls.current.query.frame]}
  {#each hulls.current.value as { outline }, i (i)}
    {@const points = review.viewport.polyline(outline.map((point) => fromLocal(gridPose, point)))}
    <polygon data-hull {points} fill={COLOUR} fill-opacity="0.15" stroke={COLOUR} />
  {/each}
{/if}
