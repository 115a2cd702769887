<!-- @component A belief drawn from the frame's observations: as a shade, and outlined where it is high. -->
<script lang="ts">
  import { fromLocal } from '../../../src-shared/geometry/planar';
  import { outlinesOf } from '../../../src-shared/grid/free-space';
  import type { ObservationGrid } from '../../../src-shared/grid/layers';
  import { cornerOf } from '../../scene/grid-view';
  import { css, type Rgb } from '../../scene/palette';
  import Raster from '../../scene/Raster.svelte';
  import { gridWindow, watchFrame } from '../../scene/watch';
  import { getReview } from '../../state/review.svelte';
  import { paintBelief } from './paint';

  interface Props {
    name: string;
    colour: Rgb;
    /** In 255ths. */
    beliefOf: (observation: ObservationGrid) => Uint8Array;
  }

  const { name, colour, beliefOf }: Props = $props();
  const review = getReview();
  const { cellSize } = review.run.settings;
  const grid = watchFrame(
    review,
    () => gridWindow(review),
    (frame, window) => review.source.ask('scene/observation', { frame, window }),
  );
</script>

{#if grid.current}
  {@const { query, value: observation } = grid.current}
  {@const { gridPose } = review.frames[query.frame]}
  {@const belief = beliefOf(observation)}
  {@const corner = { ...cornerOf(observation.window, gridPose, cellSize), yaw: gridPose.yaw }}
  {@const rings = outlinesOf(belief, observation.window, cellSize)
    .flat()
    .map((ring) => ring.map((point) => fromLocal(corner, point)))}
  <Raster image={paintBelief(name, belief, observation, colour)} {gridPose} />
  <path
    data-outline={name}
    d={rings.map((ring) => `M${review.viewport.polyline(ring)}Z`).join('')}
    fill="none"
    stroke={css(colour)}
  />
{/if}
