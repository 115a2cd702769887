<!-- @component The selected object over several frames, each editable in place. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { endOf, startOf } from '../../src-shared/edits/boxes';
  import { clamp } from '../../src-shared/statistics';
  import { getReview } from '../state/review.svelte';
  import StripCell from './StripCell.svelte';

  const review = getReview();
  const { playhead, view } = review;

  let [width, height] = $state([0, 1]);

  // Playback would have every cell load anew for each frame, so the strip waits for it to stop.
  const middle = $derived(playhead.playing ? untrack(() => playhead.frame) : playhead.frame);
  const frames = $derived.by(() => {
    const track = review.inspected;
    if (!track) return [];
    const room = clamp(Math.floor(width / (1.3 * height)), 3, 13);
    const spread = (first: number, stride: number, count: number): number[] =>
      Array.from({ length: count }, (_, i) => Math.round(first + i * stride));
    if (view.stripStride === 0) {
      const [first, last] = [playhead.frameAt(startOf(track)), playhead.frameAt(endOf(track))];
      const count = Math.min(room, last - first + 1);
      return spread(first, (last - first) / Math.max(1, count - 1), count);
    }
    const around = spread(middle - room * view.stripStride, view.stripStride, 2 * room + 1).filter(
      (frame) => frame >= 0 && frame <= playhead.last,
    );
    const first = clamp(around.indexOf(middle) - (room >> 1), 0, Math.max(0, around.length - room));
    return around.slice(first, first + room);
  });
</script>

<section aria-label="Strip" bind:clientWidth={width} bind:clientHeight={height}>
  {#if review.inspected}
    {#key review.inspected.id}
      {#each frames as frame (frame)}<StripCell
          track={review.inspected}
          {frame}
          current={frame === playhead.frame}
        />{/each}
    {/key}
  {:else}
    <p class="muted">Select a track to see it through time.</p>
  {/if}
</section>

<style>
  section {
    display: flex;
    gap: 1px;
  }
  p {
    margin: auto;
  }
</style>
