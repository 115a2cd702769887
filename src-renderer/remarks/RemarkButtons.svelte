<script lang="ts">
  import CircleHelp from '@lucide/svelte/icons/circle-question-mark';
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import List from '@lucide/svelte/icons/list-checks';
  import Message from '@lucide/svelte/icons/message-square';
  import Button from '../controls/Button.svelte';
  import { asButton } from '../review/commands';
  import { getReview } from '../state/review.svelte';
  import { isMarked } from './actions';

  const review = getReview();
</script>

<div class="row">
  <Button
    variant="quiet"
    icon={CircleHelp}
    label="Unsure"
    pressed={isMarked(review, 'unsure')}
    {...asButton(review, 'unsure')}
  />
  <Button
    variant="quiet"
    icon={EyeOff}
    label="Ignore"
    pressed={isMarked(review, 'ignore')}
    {...asButton(review, 'ignore')}
  />
  <Button variant="quiet" icon={List} label="Attributes" {...asButton(review, 'attributes')} />
  <Button variant="quiet" icon={Message} label="Notes" {...asButton(review, 'notes')} />
</div>

<style>
  div {
    --control-height: 22px;
    gap: 0;
  }
</style>
