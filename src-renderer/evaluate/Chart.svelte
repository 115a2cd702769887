<script lang="ts">
  import type { Plot } from '../../src-shared/metrics/plots';

  const { layOut }: { layOut: (width: number) => Plot } = $props();

  let width = $state(400);
  const { title, height, area, x, y, series } = $derived(layOut(width));
</script>

<figure bind:clientWidth={width}>
  <figcaption class="row">
    <h3 class="grow truncate">{title}</h3>
    {#each series as { label, colour } (label)}
      <span class="key row muted small"><i style:background={colour}></i>{label}</span>
    {/each}
  </figcaption>
  <svg {height} role="img" aria-label={title} text-anchor="middle">
    {#each y.ticks as { at, label } (label)}
      <line x1={area.left} x2={area.right} y1={at} y2={at} />
      <text x={area.left - 7} y={at + 4} text-anchor="end">{label}</text>
    {/each}
    {#each x.ticks as { at, label } (label)}<text x={at} y={area.bottom + 16}>{label}</text>{/each}
    <text x={(area.left + area.right) / 2} y={height - 4}>{x.label}</text>
    <text transform="translate(10 {(area.top + area.bottom) / 2}) rotate(-90)">{y.label}</text>
    {#each series as { label, colour, path } (label)}<path stroke={colour} d={path} />{/each}
  </svg>
</figure>

<style>
  figure {
    min-width: 0;
  }
  figcaption {
    margin-bottom: 8px;
    gap: 10px;
  }
  .key {
    gap: 4px;
    white-space: nowrap;
  }
  i {
    width: 10px;
    height: 2px;
  }
  svg {
    display: block;
    width: 100%;
    overflow: visible;
    fill: var(--text-muted);
    font-size: 11px;
  }
  line {
    stroke: var(--border);
    shape-rendering: crispEdges;
  }
  path {
    fill: none;
    stroke-width: 1.6;
    stroke-linejoin: round;
  }
</style>
