<script lang="ts" module>
  import type { LayerInfo } from './layer';

  export const layer: LayerInfo = {
    id: 'agents',
    label: 'Agents and paths',
    description: 'Each sensor, hollow where it has no scan in this frame',
    kind: 'overlay',
    shown: true,
  };
</script>

<script lang="ts">
  import { degrees } from '../format';
  import { sensorPose } from '../scene/agents';
  import { agentColour, css } from '../scene/palette';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { viewport, playhead, frames, view } = review;
  const paths = review.agents.map((agent) => agent.scans.map((scan) => scan.pose));

  /** Metres from a car's centre to its lowest corner on the screen, so that its name stands clear of its box. */
  const halfCar = (yaw: number): number => 2.4 * Math.abs(Math.sin(yaw)) + Math.abs(Math.cos(yaw));
</script>

{#each review.agents as { id, kind }, i (id)}
  {#if !view.hiddenAgents.has(i)}
    {@const path = viewport.polyline(paths[i])}
    {@const pose = sensorPose(review, i)}
    {@const { x, y } = viewport.toScreen(pose)}
    <g style:color={css(agentColour(i))}>
      <polyline points={path} />
      <path
        class:silent={!frames[playhead.frame].scans.some((scan) => scan.agent === i)}
        transform="translate({x} {y}) rotate({-degrees(pose.yaw)})"
        d={kind === 'vehicle' ? 'M7 0-5 5-2 0-5-5Z' : 'M6 0 0 6-6 0 0-6Z'}
      />
      <text {x} y={y + 14 + Math.max(6, kind === 'vehicle' ? halfCar(pose.yaw) * viewport.scale : 0)}>{id}</text>
    </g>
  {/if}
{/each}

<style>
  polyline {
    fill: none;
    stroke: currentColor;
    stroke-opacity: 0.4;
  }
  path {
    fill: currentColor;
    stroke: var(--scene);
  }
  .silent {
    fill: none;
    stroke: currentColor;
  }
</style>
