<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'boxes',
    label: 'Boxes',
    description: 'The labels being edited. The chevron points ahead',
    kind: 'overlay',
    shown: true,
    legend: ({ set }) => [
      ...(set === 'reference'
        ? [{ label: 'Reference', look: 'reference' } as const]
        : [{ label: 'Dynamic', look: 'plain' } as const, { label: 'Static', look: 'static' } as const]),
      { label: '✓ Accepted', look: 'accepted' },
      { label: '! Flagged', look: 'flagged' },
    ],
  };
</script>

<script lang="ts">
  import type { Box, Track } from '../../src-shared/model/labels';
  import BoxShape from '../scene/BoxShape.svelte';
  import { boxesInView, lookOf, markOf } from '../scene/in-view';
  import { getReview } from '../state/review.svelte';

  const review = getReview();

  /** Says more as there is more room. */
  function labelOf(track: Track, box: Box): string {
    const [mark, { scale }] = [markOf(review, track), review.viewport];
    if (track.id === review.track?.id) return `${mark}${track.id} ${track.class}${box.keyframe ? ' ◆' : ''}`;
    if (scale >= 18) return `${mark}${track.id} ${track.class}`;
    return scale >= (track.motion === 'static' ? 9 : 3) ? mark + track.id : mark.trim();
  }
</script>

{#each boxesInView(review) as { track, box } (track.id)}
  <BoxShape {box} look={lookOf(review, track)} label={labelOf(track, box)} track={track.id} />
{/each}
