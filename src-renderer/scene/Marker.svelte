<!-- @component A place that a flag or an error points to, ringed so that a small one is found among the points. -->
<script lang="ts">
  import type { Box } from '../../src-shared/model/labels';
  import { getReview } from '../state/review.svelte';
  import BoxShape from './BoxShape.svelte';

  const { box, label }: { box: Box; label: string } = $props();
  const { viewport } = getReview();

  const { x, y } = $derived(viewport.toScreen(box));
  const radius = $derived((Math.hypot(box.length, box.width) * viewport.scale) / 2 + 18);
</script>

<BoxShape {box} look="expected" />
<g class="look-expected">
  <circle cx={x} cy={y} r={radius} fill="none" stroke="currentColor" stroke-width="1.5" />
  <text {x} y={y - radius - 6}>{label}</text>
</g>
