<script lang="ts">
  import type { AgentPreview } from '../../src-shared/api/recordings';
  import { boundsOf } from '../scene/grid-view';
  import { agentColour, css } from '../scene/palette';
  import ScaleBar from '../scene/ScaleBar.svelte';
  import { Viewport } from '../scene/viewport.svelte';

  const { agents }: { agents: AgentPreview[] } = $props();

  const viewport = new Viewport();
  const paths = $derived(agents.map((agent) => agent.trajectory.map(([x, y]) => ({ x, y }))));

  $effect(() => {
    const { minX, minY, maxX, maxY } = boundsOf(paths.flat());
    viewport.fit(boundsOf(paths.flat(), Math.max(10, (maxX - minX) / 5, (maxY - minY) / 5)));
  });
</script>

<figure bind:clientWidth={viewport.width} bind:clientHeight={viewport.height}>
  <svg role="img" aria-label="The agents' paths, seen from above">
    {#each paths as path, i (i)}
      {#if path.length > 0}
        {@const { x, y } = viewport.toScreen(path[0])}
        <g style:color={css(agentColour(i))}>
          <polyline points={viewport.polyline(path)} />
          <circle cx={x} cy={y} r="4" />
          <text {x} y={y - 9}>{agents[i].id}</text>
        </g>
      {/if}
    {/each}
  </svg>
  <ScaleBar scale={viewport.scale} />
</figure>

<style>
  figure {
    position: relative;
    height: 300px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--panel);
  }
  svg {
    width: 100%;
    height: 100%;
    fill: currentColor;
  }
  polyline {
    fill: none;
    stroke: currentColor;
    stroke-width: 2;
  }
  text {
    font-size: 11px;
    text-anchor: middle;
  }
</style>
