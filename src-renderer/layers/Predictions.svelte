<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'predictions',
    label: 'Predicted boxes',
    description: 'The output of the tracker that is being judged',
    kind: 'overlay',
    legend: () => [{ label: 'Predicted', look: 'prediction' }],
    absent: ({ labels }) => labels.sets.predictions.size === 0 && 'Load a tracker’s output in the Evaluate tab',
  };
</script>

<script lang="ts">
  import OtherBoxes from '../scene/OtherBoxes.svelte';
  import { getReview } from '../state/review.svelte';

  const { labels } = getReview();
</script>

<OtherBoxes tracks={labels.sets.predictions} look="prediction" />
