<!-- @component A box in perspective, with a chevron on its floor that points ahead. -->
<script lang="ts">
  import type { Projection } from '../../src-shared/camera/projection';
  import { fromLocal } from '../../src-shared/geometry/planar';
  import type { Vector3 } from '../../src-shared/geometry/pose';
  import type { Box } from '../../src-shared/model/labels';
  import type { Look } from '../scene/looks';
  import { pathOf, pathThrough } from './paths';

  interface Props {
    projection: Projection;
    box: Box;
    look: Look;
    colour?: string;
    /** It steps back, for another's sake. */
    faint?: boolean;
    /** Makes it a target for the pointer. */
    track?: string;
  }

  const { projection, box, look, colour, faint = false, track }: Props = $props();

  const faces = $derived(projection.faces(box));
  const heading = $derived.by(() => {
    const onFloor = (ahead: number, left: number): Vector3 => {
      const { x, y } = fromLocal(box, { x: box.length / 2 + ahead, y: left });
      return [x, y, box.z - box.height / 2];
    };
    const tip = Math.min(box.width / 2, 0.6);
    return pathThrough(projection, [onFloor(0, -tip), onFloor(tip, 0), onFloor(0, tip)]);
  });
</script>

<g class="look-{look}" style:--class-colour={colour} class:faint={faint || box.ignore}>
  <path class="front" d={pathOf([faces[0]], 'Z')} />
  <path class="edges" d={pathOf(projection.edges(box)) + heading} />
  {#if track !== undefined}
    <!-- One path for each face, since faces that are seen from opposite sides would cancel out in one. -->
    <g class="target" data-track={track}>
      {#each faces as face, i (i)}<path d={pathOf([face], 'Z')} />{/each}
    </g>
  {/if}
</g>

<style>
  path {
    fill: none;
  }
  .front {
    fill: currentColor;
    fill-opacity: 0.1;
  }
  .edges {
    stroke: currentColor;
    stroke-width: calc(0.8 * var(--line, 1.25));
    stroke-dasharray: var(--dashes, none);
    stroke-linecap: round;
  }
  .faint:not(:hover) {
    stroke-opacity: 0.45;
  }
  .faint .front {
    fill-opacity: 0.04;
  }
  .target {
    stroke-width: 6;
    pointer-events: var(--box-events);
    cursor: pointer;
  }
  g:has(> .target:hover) {
    --line: 2.25;
  }
</style>
