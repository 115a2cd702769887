<!-- @component Each agent's scan at one time, in its colour. Walls and poles coincide when the poses are right. -->
<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import { untrack } from 'svelte';
  import type { Overlay } from '../../src-shared/api/recordings';
  import { transformPoint } from '../../src-shared/geometry/pose';
  import Button from '../controls/Button.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import { drag, pointerIn } from '../gestures/drag';
  import ScaleBar from '../scene/ScaleBar.svelte';
  import { Viewport } from '../scene/viewport.svelte';
  import { boundsOfClouds, drawClouds, projected, type ViewName } from './draw-overlay';

  const { overlay, colourOf }: { overlay: Overlay; colourOf: (id: string) => string } = $props();

  const VIEWS = [
    { value: 'top', label: 'From above' },
    { value: 'south', label: 'Along y' },
    { value: 'east', label: 'Along x' },
  ] as const;

  const viewport = new Viewport();
  let view = $state<ViewName>('top');
  let canvas = $state<HTMLCanvasElement>();
  /** The user has panned or zoomed, so the view stays as it is when the clouds change. */
  let held = $state(false);

  const clouds = $derived(overlay.clouds.map((cloud) => ({ cloud, colour: colourOf(cloud.id) })));
  const bounds = $derived(boundsOfClouds(overlay.clouds, view));

  $effect(() => {
    if (!held && viewport.width > 0 && viewport.height > 0) {
      const all = bounds;
      untrack(() => viewport.fit(all));
    }
  });

  $effect(() => canvas && drawClouds(canvas, clouds, view, viewport));

  function pan(start: PointerEvent): void {
    const { centre, scale } = viewport;
    drag(start, {
      move({ clientX, clientY }) {
        held = true;
        viewport.centre = {
          x: centre.x - (clientX - start.clientX) / scale,
          y: centre.y + (clientY - start.clientY) / scale,
        };
      },
      cancel: () => (viewport.centre = centre),
    });
  }

  function zoom(event: WheelEvent & { currentTarget: Element }): void {
    event.preventDefault();
    held = true;
    viewport.zoom(Math.exp(-event.deltaY / 500), pointerIn(event.currentTarget, event));
  }
</script>

<figure aria-label="The agents’ scans, overlaid" bind:clientWidth={viewport.width} bind:clientHeight={viewport.height}>
  <canvas bind:this={canvas} onpointerdown={pan} onwheel={zoom}></canvas>
  <svg aria-hidden="true">
    {#each clouds as { cloud: { id, pose }, colour }, i (id)}
      {@const at = viewport.toScreen(projected(view, [pose.x, pose.y, pose.z]))}
      {@const ahead = viewport.toScreen(projected(view, transformPoint(pose, [20 / viewport.scale, 0, 0])))}
      {@const path = overlay.agents[i].trajectory.map(([x, y]) => ({
        x: x - overlay.origin[0],
        y: y - overlay.origin[1],
      }))}
      <g style:color={colour}>
        {#if view === 'top'}<polyline points={viewport.polyline(path)} />{/if}
        <line x1={at.x} y1={at.y} x2={ahead.x} y2={ahead.y} />
        <circle cx={at.x} cy={at.y} r="5" />
        <text x={at.x} y={at.y - 12}>{id}</text>
      </g>
    {/each}
  </svg>
  <div class="tools row">
    <Segmented label="View" bind:value={view} options={VIEWS} onchange={(next) => ([view, held] = [next, false])} />
    <Button icon={Maximize} label="Show all" disabled={!held} onclick={() => (held = false)} />
  </div>
  <ScaleBar scale={viewport.scale} />
</figure>

<style>
  figure {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  canvas,
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  canvas {
    cursor: grab;
    touch-action: none;
  }
  svg {
    fill: currentColor;
    pointer-events: none;
  }
  polyline,
  line {
    fill: none;
    stroke: currentColor;
  }
  polyline {
    stroke-dasharray: 4 3;
  }
  line {
    stroke-width: 2.5;
  }
  circle,
  text {
    stroke: var(--scene);
    stroke-width: 4;
    paint-order: stroke;
  }
  text {
    font-weight: 600;
    text-anchor: middle;
  }
  .tools {
    position: absolute;
    top: 8px;
    right: 8px;
  }
</style>
