<script lang="ts" module>
  import Slider from '../controls/Slider.svelte';
  import { getReview, type Review } from '../state/review.svelte';
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'gathered',
    label: 'Points over time',
    description: 'The returns of neighbouring frames together: what stands still is sharp, what moves is a smear',
    kind: 'overlay',
  };

  export { controls };
</script>

<script lang="ts">
  import PointCloud from '../scene/PointCloud.svelte';
  import { framesAround, pointBounds } from '../scene/watch';

  const LIMIT = 120_000;

  const review = getReview();
  const { source } = review;
  const points = source.watch(
    () => {
      const bounds = pointBounds(review);
      return bounds && { ...framesAround(review), limit: LIMIT, bounds };
    },
    (query) => source.ask('scene/points', query),
  );
</script>

{#snippet controls({ view }: Review)}
  <Slider label="Span" min={0.5} max={5} step={0.5} format={(span) => `±${span} s`} bind:value={view.gatherSpan} />
{/snippet}

{#if points.current}<PointCloud points={points.current.value} faint />{/if}
