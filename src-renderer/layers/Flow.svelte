<script lang="ts" module>
  import { fileOf } from '../../src-shared/api/detectors';
  import { css } from '../scene/palette';
  import type { Review } from '../state/review.svelte';
  import type { LayerInfo } from './layer';
  import IncludeInExport from './optional/IncludeInExport.svelte';
  import { AT_REST, paintFlow } from './optional/paint';
  import { layer as velocity } from './Velocity.svelte';

  export const layer: LayerInfo = {
    id: 'flow',
    label: 'Scene flow',
    description: 'Where each occupied cell goes by the next frame, from those two frames alone',
    kind: 'overlay',
    legend: (review) => [...(velocity.legend?.(review) ?? []), { label: 'At rest', colour: css(AT_REST) }],
  };

  export { controls };
</script>

<script lang="ts">
  import Raster from '../scene/Raster.svelte';
  import { gridWindow, watchFrame } from '../scene/watch';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const flow = watchFrame(
    review,
    () => gridWindow(review),
    (frame) => review.source.ask('scene/flow', { frame }),
  );
</script>

{#snippet controls({ run: { settings } }: Review)}
  {#if settings.flowSource === 'detector'}
    <p class="muted small truncate" title={settings.detector}>From {fileOf(settings.detector)}</p>
  {:else}
    <p class="muted small">Found by optimisation</p>
  {/if}
  <IncludeInExport changes={{ flow: true }} />
{/snippet}

{#if flow.current}
  {@const { gridPose } = review.frames[flow.current.query.frame]}
  <Raster image={paintFlow(flow.current.value, flow.current.query.area, gridPose.yaw)} {gridPose} order={12} />
{/if}
