<!-- @component What floats over the 3D view. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import Focus from '@lucide/svelte/icons/scan-eye';
  import type { ScenePoints } from '../../src-shared/model/scene';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import { asButton } from '../review/commands';
  import { COLOURINGS } from '../scene/point-colours';
  import PointLegend from '../scene/PointLegend.svelte';
  import { getReview } from '../state/review.svelte';
  import AllFrames from '../views/AllFrames.svelte';
  import { flyToTrack, ride } from './flights';

  const { points }: { points?: ScenePoints } = $props();
  const review = getReview();
  const { view } = review;
  const { orbit } = view;

  const eyes = $derived([
    { value: 'free' as const, label: 'Free' },
    ...(review.track ? [{ value: 'track' as const, label: 'Follow the track' }] : []),
    ...review.agents.map(({ id }, value) => ({ value, label: `Ride with ${id}` })),
  ]);

  function follow(choice: 'free' | 'track' | number): void {
    if (choice === 'free') orbit.following = undefined;
    else if (choice === 'track') flyToTrack(review);
    else ride(review, choice);
  }
</script>

<div class="floating top">
  <Select label="Colour the 3D view by" options={COLOURINGS} bind:value={view.pointColours} />
  <Select label="Viewpoint" options={eyes} value={orbit.following ?? 'free'} onchange={follow} />
  <AllFrames />
</div>
{#if points}<div class="legend"><PointLegend {points} /></div>{/if}
<div class="floating bottom">
  <input
    type="range"
    aria-label="Point size"
    title="Point size"
    min="1"
    max="6"
    step="0.5"
    bind:value={orbit.pointSize}
  />
  <Button
    variant="quiet"
    icon={Focus}
    label="Fly to the selected track"
    disabled={!review.track}
    {...asButton(review, 'flyTo')}
  />
  <Button variant="quiet" icon={Maximize} label="Overview" {...asButton(review, 'overview')} />
</div>

<style>
  .top {
    top: 6px;
    left: 6px;
    max-width: calc(100% - 62px);
  }
  .top :global(select) {
    max-width: 140px;
    border-color: transparent;
    background-color: transparent;
    color: var(--text-muted);
  }
  .top :global(select:hover),
  .top :global(option) {
    background-color: var(--hover);
    color: var(--text);
  }
  .bottom {
    right: 6px;
    bottom: 6px;
  }
  .bottom input {
    --accent: var(--text-muted);
    width: 52px;
    margin: 0 6px;
    cursor: pointer;
  }
  .legend {
    position: absolute;
    bottom: 8px;
    left: 8px;
    max-width: calc(100% - 142px);
    padding: 2px 6px;
    border-radius: var(--radius);
    background: #0d1014cc;
    pointer-events: none;
  }
</style>
