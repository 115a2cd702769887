<script lang="ts" module>
  import { classColour, css } from '../scene/palette';
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'boxes',
    label: 'Boxes',
    description:
      'The labels being edited. The chevron points ahead; ✓ is accepted, ✓✓ approved, ! flagged and ? unsure. Faint ones are ignored',
    kind: 'overlay',
    shown: true,
    legend: ({ set, labels }) => [
      ...labels.classes.map((name) => ({ label: name, colour: css(classColour(name, labels.scheme)) })),
      ...(set === 'reference'
        ? []
        : [{ label: 'Dynamic', look: 'plain' } as const, { label: 'Static', look: 'static' } as const]),
    ],
  };
</script>

<script lang="ts">
  import type { Box, Track } from '../../src-shared/model/labels';
  import BoxShape from '../scene/BoxShape.svelte';
  import { declutter } from '../scene/declutter';
  import { lookOf, markOf } from '../scene/looks';
  import { getReview } from '../state/review.svelte';

  const review = getReview();

  /** Says more as there is more room. */
  function labelOf(track: Track, box: Box): string {
    const [mark, { scale }] = [markOf(review, track, box), review.viewport];
    if (track.id === review.track?.id) return `${mark}${track.id} ${track.class}${box.keyframe ? ' ◆' : ''}`;
    if (scale >= 18) return `${mark}${track.id} ${track.class}`;
    return scale >= (track.motion === 'static' ? 9 : 3) ? mark + track.id : mark.trim();
  }

  const shown = $derived(
    review.inView.map(({ track, box }) => ({
      track,
      box,
      text: labelOf(track, box),
      at: review.viewport.toScreen(box),
    })),
  );
  const labelled = $derived(
    new Set(
      declutter(
        [...shown].sort((a, b) => Number(b.track.id === review.track?.id) - Number(a.track.id === review.track?.id)),
      ),
    ),
  );
</script>

{#each shown as entry (entry.track.id)}
  {@const { track, box, text } = entry}
  <BoxShape
    {box}
    look={lookOf(review, track)}
    colour={css(classColour(track.class, review.labels.scheme))}
    label={labelled.has(entry) ? text : markOf(review, track, box).trim()}
    faint={box.ignore}
    track={track.id}
  />
{/each}
