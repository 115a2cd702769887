<script lang="ts" module>
  import Checkbox from '../controls/Checkbox.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import { agentColour, css, HEIGHT_RAMP, onRamp } from '../scene/palette';
  import { RAMP_TOP } from '../scene/point-colours';
  import { getReview, type Review } from '../state/review.svelte';
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'points',
    label: 'Points',
    description: 'This frame’s returns. Those in a moving box are carried to the frame’s instant',
    kind: 'overlay',
    shown: true,
    legend: ({ view, agents }) =>
      view.pointColours === 'agent'
        ? agents.map(({ id }, i) => ({ label: id, colour: css(agentColour(i)) }))
        : [0, 1, 2, 3].map((metres) => ({ label: `${metres} m`, colour: css(onRamp(HEIGHT_RAMP, metres / RAMP_TOP)) })),
  };

  const COLOURS = [
    { value: 'agent', label: 'Agent' },
    { value: 'height', label: 'Height' },
  ] as const;

  export { controls };
</script>

<script lang="ts">
  import { boxAt } from '../../src-shared/edits/boxes';
  import { atInstant } from '../scene/at-instant';
  import PointCloud from '../scene/PointCloud.svelte';
  import { pointBounds, watchFrame } from '../scene/watch';

  /** About 400 KB. */
  const LIMIT = 30_000;

  const review = getReview();
  const points = watchFrame(
    review,
    () => pointBounds(review),
    (frame, bounds) => review.source.ask('scene/points', { first: frame, last: frame, limit: LIMIT, bounds }),
  );
  const shown = $derived.by(() => {
    if (!points.current) return undefined;
    const { time } = review.frames[points.current.query.frame];
    return atInstant(
      points.current.value,
      [...review.tracks.values()].flatMap((track) => boxAt(track, time) ?? []),
    );
  });
</script>

{#snippet controls({ view }: Review)}
  <Segmented label="Colour points by" options={COLOURS} bind:value={view.pointColours} />
  <Checkbox label="With the ground" bind:checked={view.groundPoints} />
{/snippet}

{#if shown}<PointCloud points={shown} />{/if}
