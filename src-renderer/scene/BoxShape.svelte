<script lang="ts" module>
  /** Each look differs in its line as well as in its colour. */
  export type Look =
    'plain' | 'static' | 'accepted' | 'flagged' | 'selected' | 'expected' | 'reference' | 'prediction' | 'cluster';
</script>

<script lang="ts">
  import type { Footprint } from '../../src-shared/model/labels';
  import { degrees } from '../format';
  import { getReview } from '../state/review.svelte';

  interface Props {
    box: Footprint;
    look: Look;
    label?: string;
    /** Makes it a target for the pointer. */
    track?: string;
  }

  const { box, look, label, track }: Props = $props();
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
</script>

<g class="look-{look}" transform="translate({at.x} {at.y})">
  <g transform="rotate({-degrees(box.yaw)})">
    <path class="box" d="M{-x} {-y}H{x}V{y}H{-x}Z" />
    {#if look !== 'cluster'}<path class="heading" d="M{x - tip} {-tip}L{x} 0L{x - tip} {tip}" />{/if}
    {#if track !== undefined}<rect data-track={track} x={-x - 4} y={-y - 4} width={2 * x + 8} height={2 * y + 8} />{/if}
  </g>
  {#if label}<text y={below ? top + 13 : -top - 6}>{label}</text>{/if}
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
    fill-opacity: 0.15;
  }
  rect {
    fill: none;
    pointer-events: var(--box-events);
    cursor: pointer;
  }
  rect:hover {
    fill: currentColor;
    fill-opacity: 0.15;
  }
</style>
