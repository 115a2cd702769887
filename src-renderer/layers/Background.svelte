<script lang="ts" module>
  import { P } from '../../src-shared/grid/background';
  import { I, S, THETA } from '../../src-shared/grid/mass';
  import { setsLegend, type LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'background',
    label: 'Background map',
    description: 'What holds for the whole recording',
    kind: 'grid',
    legend: setsLegend(P, I, S, THETA),
  };
</script>

<script lang="ts">
  import { paintBackground } from '../scene/paint';
  import Raster from '../scene/Raster.svelte';
  import { watchMap } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const map = watchMap(review);
</script>

{#if map.current}
  {@const { value } = map.current}
  {@const image = paintBackground(value, review.classifier.states(value, review.thresholds), review.view.palette)}
  <Raster {image} gridPose={review.frames[review.playhead.frame].gridPose} />
{/if}
