<!-- @component What the points' colours mean. -->
<script lang="ts">
  import type { ScenePoints } from '../../src-shared/model/scene';
  import { getReview } from '../state/review.svelte';
  import { legendOf } from './point-colours';

  const { points }: { points?: ScenePoints } = $props();
  const { view, agents } = getReview();

  const legend = $derived(legendOf(view.pointColours, agents, points));
</script>

<div class="legend muted small" role="group" aria-label="Legend of the points">
  {#if 'ramp' in legend}
    {legend.ends[0]}
    <span class="ramp" style:background="linear-gradient(to right, {legend.ramp.join()})"></span>
    {legend.ends[1]}
  {:else}
    {#each legend.names as { label, colour }, i (i)}
      <span class="name"><span class="dot" style:background={colour}></span>{label}</span>
    {/each}
  {/if}
</div>

<style>
  .legend,
  .name {
    display: flex;
    align-items: center;
    gap: 0 4px;
  }
  .legend {
    flex-wrap: wrap;
    column-gap: 8px;
  }
  .ramp {
    width: 64px;
    height: 6px;
    border-radius: 3px;
  }
  .dot {
    width: 7px;
    height: 7px;
    border-radius: 50%;
  }
</style>
