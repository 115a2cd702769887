<script lang="ts">
  import type { Flag } from '../../src-shared/edits/flag';
  import { input } from '../state/input.svelte';
  import { getReview } from '../state/review.svelte';
  import { dismiss } from './flags';

  const { flag }: { flag: Flag } = $props();
  const review = getReview();
</script>

<button
  type="button"
  class="muted"
  title="Dismiss this flag (Shift+X)"
  onclick={() => input.run(() => dismiss(review, flag))}
>
  Dismiss
</button>

<style>
  button {
    text-decoration: underline;
  }
</style>
