<script lang="ts">
  import { fromLocal } from '../../src-shared/geometry/planar';
  import type { Footprint } from '../../src-shared/model/labels';
  import { getReview } from '../state/review.svelte';
  import type { Look } from './looks';

  interface Props {
    box: Footprint;
    look: Look;
    /** Of its class. */
    colour?: string;
    label?: string;
    /** Makes it a target for the pointer. */
    track?: string;
    faint?: boolean;
  }

  const { box, look, colour, label, track, faint }: Props = $props();
  const { viewport } = getReview();

  const at = $derived(viewport.toScreen(box));
  const [x, y] = $derived([box.length, box.width].map((size) => Math.max(2, (size * viewport.scale) / 2)));
  const tip = $derived(Math.min(y, x, 9));
  const top = $derived(Math.abs(x * Math.sin(box.yaw)) + Math.abs(y * Math.cos(box.yaw)));
  // Clear of the label of the box that it is compared with, and of the knob that turns it.
  const below = $derived(
    look === 'reference' ||
      look === 'prediction' ||
      ((look === 'selected' || look === 'expected') && Math.sin(box.yaw) > 0),
  );

  /** A line through places in the box's own axes. */
  function through(...places: [along: number, across: number][]): string {
    const corners = places.map(([x, y]) => fromLocal({ ...at, yaw: -box.yaw }, { x, y }));
    return `M${corners.map(({ x, y }) => `${x.toFixed(2)} ${y.toFixed(2)}`).join('L')}`;
  }

  const rectangle = (x: number, y: number): string => `${through([-x, -y], [x, -y], [x, y], [-x, y])}Z`;
</script>

<g class="look-{look}" style:--class-colour={colour} opacity={faint ? 0.45 : undefined}>
  <path class="box" d={rectangle(x, y)} />
  {#if look !== 'cluster'}<path class="heading" d={through([x - tip, -tip], [x, 0], [x - tip, tip])} />{/if}
  {#if track !== undefined}<path class="target" data-track={track} d={rectangle(x + 4, y + 4)} />{/if}
  {#if label}<text x={at.x} y={at.y + (below ? top + 13 : -top - 6)}>{label}</text>{/if}
</g>

<style>
  path {
    fill: none;
    stroke: currentColor;
    stroke-width: var(--line, 1.25);
    stroke-linejoin: round;
  }
  .box {
    stroke-dasharray: var(--dashes, none);
  }
  .look-selected .box {
    fill: currentColor;
    fill-opacity: 0.08;
  }
  .target {
    stroke: none;
    pointer-events: var(--box-events);
    cursor: pointer;
  }
  .target:hover {
    fill: currentColor;
    fill-opacity: 0.15;
  }
</style>
