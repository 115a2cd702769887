<script lang="ts" module>
  import { P } from '../../src-shared/grid/background';
  import { D, F, I, O, S } from '../../src-shared/grid/mass';
  import { setsLegend, type LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'fused',
    label: 'Fused grid',
    description: 'This frame’s observations, combined with the background map',
    kind: 'grid',
    legend: setsLegend(F, P, I, S, D, O),
  };
</script>

<script lang="ts">
  import { paintFused } from '../scene/paint';
  import Raster from '../scene/Raster.svelte';
  import { gridWindow, watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { source } = review;
  const grids = watchFrame(
    review,
    () => gridWindow(review),
    (frame, window) =>
      Promise.all([source.ask('scene/background', { window }), source.ask('scene/observation', { frame, window })]),
  );
</script>

{#if grids.current}
  {@const [map, observation] = grids.current.value}
  {@const image = paintFused(observation, review.classifier.states(map, review.thresholds), review.view.palette)}
  <Raster {image} gridPose={review.frames[grids.current.query.frame].gridPose} />
{/if}
