<script lang="ts" module>
  import { settingsSchema } from '../../src-shared/model/settings';
  import Slider from '../controls/Slider.svelte';
  import { rgb } from '../scene/palette';
  import { getReview, type Review } from '../state/review.svelte';
  import type { LayerInfo } from './layer';
  import IncludeInExport from './optional/IncludeInExport.svelte';
  import { beliefLegend } from './optional/paint';

  const COLOUR = rgb(0x5fcf9a);
  const { minValue, maxValue } = settingsSchema.shape.vehicleWidth.unwrap();

  export const layer: LayerInfo = {
    id: 'drivability',
    label: 'Drivability',
    description: 'Where a vehicle of this width has free space all round its centre, in this frame',
    kind: 'grid',
    legend: () => beliefLegend(COLOUR),
  };

  /** The slider's width holds until the next run, whose settings then say it. */
  let chosen = $state.raw<{ review: Review; width: number }>();
  const widthIn = (review: Review): number =>
    chosen?.review === review ? chosen.width : review.run.settings.vehicleWidth;

  export { controls };
</script>

<script lang="ts">
  import { drivabilityOf } from '../../src-shared/grid/free-space';
  import Belief from './optional/Belief.svelte';

  const review = getReview();
</script>

{#snippet controls(review: Review)}
  <Slider
    label="Vehicle width"
    min={Number(minValue)}
    max={Number(maxValue)}
    step={0.1}
    format={(width) => `${width.toFixed(1)} m`}
    bind:value={() => widthIn(review), (width) => (chosen = { review, width })}
  />
  <IncludeInExport changes={{ drivability: true, vehicleWidth: widthIn(review) }} />
{/snippet}

<Belief
  name="Drivability"
  colour={COLOUR}
  beliefOf={(observation) => drivabilityOf(observation, review.run.settings.cellSize, widthIn(review))}
/>
