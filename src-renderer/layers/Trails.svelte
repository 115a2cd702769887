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
  import { lookOf } from '../scene/looks';
  import { classColour, css } from '../scene/palette';
  import { trailOf } from '../scene/trails';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { viewport } = review;
</script>

{#each review.inView.filter(({ track }) => track.motion === 'dynamic') as { track, box } (track.id)}
  <polyline
    class="look-{lookOf(review, track)}"
    style:--class-colour={css(classColour(track.class, review.labels.scheme))}
    points={viewport.polyline(trailOf(track, box))}
  />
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
