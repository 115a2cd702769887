<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'trails',
    label: 'Trails',
    description: 'Each box’s last two seconds, and the whole path of a selected track',
    kind: 'overlay',
    shown: true,
  };
</script>

<script lang="ts">
  import type { Box, Track } from '../../src-shared/model/labels';
  import { firstAtOrAfter } from '../../src-shared/timeline';
  import { lookOf } from '../scene/looks';
  import { getReview } from '../state/review.svelte';

  /** Seconds. */
  const TRAIL = 2;

  const review = getReview();
  const { viewport } = review;

  const trailOf = ({ boxes }: Track, now: Box): Box[] => [
    ...boxes.slice(firstAtOrAfter(boxes, now.time - TRAIL), firstAtOrAfter(boxes, now.time)),
    now,
  ];
</script>

{#each review.inView.filter(({ track }) => track.motion === 'dynamic') as { track, box } (track.id)}
  <polyline class="look-{lookOf(review, track)}" points={viewport.polyline(trailOf(track, box))} />
{/each}
{#each review.selected.slice(-8) as stored (stored.id)}
  {@const { boxes } = stored.id === review.draft?.id ? review.draft : stored}
  <g class="look-selected">
    <polyline class="whole" points={viewport.polyline(boxes)} />
    {#each boxes.filter((box) => box.keyframe) as box (box.time)}
      {@const { x, y } = viewport.toScreen(box)}
      <path d="M{x - 4} {y}l4-4 4 4-4 4Z" />
    {/each}
  </g>
{/each}

<style>
  polyline {
    fill: none;
    stroke: currentColor;
    stroke-opacity: 0.35;
  }
  .whole {
    stroke-opacity: 0.7;
  }
  path {
    fill: currentColor;
  }
</style>
