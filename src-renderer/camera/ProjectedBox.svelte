<!-- @component A box in an image, for an SVG. Its front is tinted. -->
<script lang="ts">
  import type { Projection, Solid } from '../../src-shared/camera/projection';
  import type { Look } from '../scene/looks';
  import type { Framing } from './framing';

  interface Props {
    box: Solid;
    projection: Projection;
    framing: Framing;
    look: Look;
    /** In place of the look's. */
    colour?: string;
    /** Makes it a target for the pointer. */
    track?: { id: string; class: string };
    faint?: boolean;
  }

  const { box, projection, framing, look, colour, track, faint = false }: Props = $props();

  const faces = $derived(projection.faces(box));
  const edges = $derived(framing.pathOf(projection.edges(box)));
</script>

<g class="look-{look}" class:faint style:color={colour} data-track={track?.id}>
  <path class="front" d={framing.pathOf(faces.slice(0, 1), true)} />
  <path class="halo" d={edges} />
  <path class="edges" d={edges} />
  {#if track}
    <title>{track.id} {track.class}</title>
    <!-- One path would have holes where faces of opposite winding overlap. -->
    {#each faces as face, i (i)}<path class="target" d={framing.pathOf([face], true)} />{/each}
  {/if}
</g>

<style>
  path {
    fill: none;
    stroke-linecap: round;
    pointer-events: none;
  }
  .front {
    fill: currentColor;
    fill-opacity: 0.12;
  }
  .halo {
    stroke: #000;
    stroke-opacity: 0.35;
    stroke-width: 2.75;
  }
  .edges {
    stroke: currentColor;
    stroke-width: 1.25;
    stroke-dasharray: var(--dashes, none);
  }
  .target {
    pointer-events: fill;
    cursor: pointer;
  }
  .faint:not(:hover) :is(.halo, .front) {
    display: none;
  }
  .faint:not(:hover) .edges {
    stroke-opacity: 0.5;
    stroke-width: 1;
  }
</style>
