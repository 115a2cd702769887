<script lang="ts" module>
  import { css, hueOf } from '../scene/palette';
  import { withoutEstimator, type LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'velocity',
    label: 'Velocity',
    description: 'Each dynamic cell’s direction of travel, as a hue',
    kind: 'overlay',
    legend: () =>
      ['→ +x', '↑ +y', '← −x', '↓ −y'].map((label, i) => ({ label, colour: css(hueOf((i * Math.PI) / 2)) })),
    absent: withoutEstimator,
  };
</script>

<script lang="ts">
  import { paintVelocity } from '../scene/paint';
  import Raster from '../scene/Raster.svelte';
  import { gridWindow, watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const grid = watchFrame(
    review,
    () => gridWindow(review),
    (frame) => review.source.ask('scene/dynamics', { frame }),
  );
</script>

{#if grid.current}
  {@const { query, value } = grid.current}
  {@const { gridPose } = review.frames[query.frame]}
  <Raster image={paintVelocity(value, query.area, gridPose.yaw)} {gridPose} order={11} />
{/if}
