<!-- @component What can be done to the chosen range of the selected tracks. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { TimeRange } from '../../src-shared/edits/range';
  import Button from '../controls/Button.svelte';
  import { getReview } from '../state/review.svelte';
  import { framesInWords } from '../timeline/range';
  import { asButton } from './commands';

  const { range }: { range: TimeRange } = $props();
  const review = getReview();
</script>

<div class="range" role="group" aria-label="Range">
  <p class="row">
    <span class="grow">In {framesInWords(review, range)}</span>
    <Button
      variant="quiet"
      icon={X}
      label="Let go of the range"
      title="Let go of the range (Esc)"
      onclick={() => (review.range = undefined)}
    />
  </p>
  <Button disabled={review.selected.length > 1} {...asButton(review, 'trackAgain')}>Track again</Button>
  <Button {...asButton(review, 'interpolate')}>Interpolate</Button>
  <Button {...asButton(review, 'holdStill')}>Hold still</Button>
</div>

<style>
  .range {
    --control-height: 24px;
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    margin-top: 2px;
    gap: 4px;
  }
  p {
    grid-column: 1 / -1;
  }
</style>
