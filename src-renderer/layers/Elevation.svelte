<script lang="ts" module>
  import Select from '../controls/Select.svelte';
  import type { LayerInfo } from './layer';
  import IncludeInExport from './optional/IncludeInExport.svelte';
  import { elevationLegend, paintElevation, type ElevationView } from './optional/paint';

  const VIEWS: { value: ElevationView; label: string }[] = [
    { value: 'height', label: 'Height above ground' },
    { value: 'deviation', label: 'Its standard deviation' },
    { value: 'surface', label: 'Ground and height' },
  ];
  let shown = $state<ElevationView>('height');

  export const layer: LayerInfo = {
    id: 'elevation',
    label: 'Elevation',
    description: 'The height of what stands still, from all agents and the whole recording',
    kind: 'grid',
    legend: () => elevationLegend(shown),
  };

  export { controls };
</script>

<script lang="ts">
  import Raster from '../scene/Raster.svelte';
  import { gridWindow } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const grid = review.source.watch(
    () => gridWindow(review),
    (window) => review.source.ask('scene/elevation', { window }),
  );
</script>

{#snippet controls()}
  <Select label="Elevation shows" options={VIEWS} value={shown} onchange={(view) => (shown = view)} />
  <IncludeInExport changes={{ elevation: true }} />
{/snippet}

{#if grid.current}
  {@const image = paintElevation(grid.current.value, shown)}
  <Raster {image} gridPose={review.frames[review.playhead.frame].gridPose} />
{/if}
