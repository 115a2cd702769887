<script lang="ts" module>
  import Checkbox from '../controls/Checkbox.svelte';
  import Select from '../controls/Select.svelte';
  import { COLOURINGS } from '../scene/point-colours';
  import PointLegend from '../scene/PointLegend.svelte';
  import { getReview, type Review } from '../state/review.svelte';
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'points',
    label: 'Points',
    description: 'This frame’s returns. Those in a moving box are carried to the frame’s instant',
    kind: 'overlay',
    shown: true,
  };

  export { controls };
</script>

<script lang="ts">
  import { heldInFrame } from '../scene/held-points';
  import PointCloud from '../scene/PointCloud.svelte';
  import { pointBounds, watchFrame } from '../scene/watch';

  /** About 400 KB. */
  const LIMIT = 30_000;

  const review = getReview();
  const points = watchFrame(
    review,
    () => pointBounds(review),
    (frame, bounds) => review.source.ask('scene/points', { first: frame, last: frame, limit: LIMIT, bounds }),
  );
  const shown = $derived.by(() => {
    if (!points.current) return undefined;
    const { time } = review.frames[points.current.query.frame];
    return heldInFrame(points.current.value, review.tracks.values(), time);
  });
</script>

{#snippet controls({ view }: Review)}
  <Select label="Colour points by" options={COLOURINGS} bind:value={view.pointColours} />
  <PointLegend />
  <Checkbox label="With the ground" bind:checked={view.groundPoints} />
{/snippet}

{#if shown}<PointCloud points={shown} />{/if}
