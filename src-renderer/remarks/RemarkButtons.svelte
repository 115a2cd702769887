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

  const BUTTONS = [
    ['unsure', 'Unsure', CircleHelp],
    ['ignore', 'Ignore', EyeOff],
    ['attributes', 'Attributes', List],
    ['notes', 'Notes', Message],
  ] as const;
</script>

<div class="row">
  {#each BUTTONS as [name, label, icon] (name)}
    {@const pressed = name === 'unsure' || name === 'ignore' ? isMarked(review, name) : undefined}
    <Button variant="quiet" {icon} {label} {pressed} {...asButton(review, name)} />
  {/each}
</div>

<style>
  div {
    --control-height: 22px;
    gap: 0;
  }
</style>
