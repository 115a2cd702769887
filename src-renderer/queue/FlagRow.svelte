<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Flag } from '../../src-shared/edits/flag';
  import { clock } from '../format';
  import { openFlag } from '../review/navigation';
  import { getReview } from '../state/review.svelte';

  const { flag }: { flag: Flag } = $props();
  const review = getReview();
</script>

<button
  type="button"
  class="row"
  tabindex="-1"
  aria-pressed={flag === review.lastFlag}
  onclick={() => openFlag(review, flag)}
>
  <TriangleAlert size={13} color="var(--warning)" />
  <span class="message grow small">{flag.tracks.length === 1 ? `Track ${flag.tracks[0]}: ` : ''}{flag.message}</span>
  <span class="muted small">{clock(flag.box.time - review.frames[0].time)}</span>
</button>

<style>
  .message {
    line-height: 1.25;
  }
</style>
