<script lang="ts" module>
  import { P } from '../../src-shared/grid/background';
  import { D, F, I, S } from '../../src-shared/grid/mass';
  import { setsLegend, withoutEstimator, type LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'smoothed',
    label: 'Smoothed grid',
    description: 'The estimator’s masses, over the background map',
    kind: 'grid',
    legend: setsLegend(F, P, I, S, D, S | D),
    absent: withoutEstimator,
  };
</script>

<script lang="ts">
  import { paintSmoothed } from '../scene/paint';
  import Raster from '../scene/Raster.svelte';
  import { gridWindow, watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { source } = review;
  const grids = watchFrame(
    review,
    () => gridWindow(review),
    (frame, window) =>
      Promise.all([source.ask('scene/background', { window }), source.ask('scene/dynamics', { frame })]),
  );
</script>

{#if grids.current}
  {@const [map, dynamics] = grids.current.value}
  {@const image = paintSmoothed(
    dynamics,
    map.window,
    review.classifier.states(map, review.thresholds),
    review.view.palette,
  )}
  <Raster {image} gridPose={review.frames[grids.current.query.frame].gridPose} />
{/if}
