<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'reference',
    label: 'Reference boxes',
    description: 'The labels to score against. Faint ones are ignored in scoring',
    kind: 'overlay',
    legend: () => [{ label: 'Reference', look: 'reference' }],
    absent: ({ set, labels }) =>
      set === 'reference'
        ? 'They are being edited'
        : labels.sets.reference.size === 0 && 'The project has no reference labels',
  };
</script>

<script lang="ts">
  import OtherBoxes from '../scene/OtherBoxes.svelte';
  import { getReview } from '../state/review.svelte';

  const { labels } = getReview();
</script>

<OtherBoxes tracks={labels.sets.reference} look="reference" />
