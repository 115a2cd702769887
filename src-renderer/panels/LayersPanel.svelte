<script lang="ts">
  import Checkbox from '../controls/Checkbox.svelte';
  import Section from '../controls/Section.svelte';
  import Select from '../controls/Select.svelte';
  import { isShown, LAYERS } from '../layers';
  import type { Layer } from '../layers/layer';
  import { getReview } from '../state/review.svelte';
  import ThresholdsPanel from './ThresholdsPanel.svelte';

  const review = getReview();
  const { view } = review;

  const grids = $derived(LAYERS.filter(({ layer }) => layer.kind === 'grid' && !layer.absent?.(review)));
  const grid = $derived(grids.find(({ layer }) => layer.id === view.grid));
  const choices = $derived([
    ...grids.map(({ layer }) => ({ value: layer.id, label: layer.label })),
    { value: '', label: 'No grid' },
  ]);

  // A new run may lack the grid that was in view.
  $effect(() => {
    if (view.grid && !grid) view.grid = 'fused';
  });
</script>

{#snippet details({ layer, controls }: Layer)}
  {@render controls?.(review)}
  {#if layer.legend}
    <ul class="legend muted small" aria-label="Legend of {layer.label}">
      {#each layer.legend(review) as entry (entry.label)}
        <li class="row" class:wide={entry.label.length > 13}>
          <svg width="13" height="10" aria-hidden="true">
            {#if 'look' in entry}
              <rect class="look-{entry.look} outline" x="0.5" y="0.5" width="12" height="9" />
            {:else}
              <rect class="swatch" x="0.5" y="0.5" width="12" height="9" rx="1.5" fill={entry.colour} />
            {/if}
          </svg>
          <span class="truncate">{entry.label}</span>
        </li>
      {/each}
    </ul>
  {/if}
{/snippet}

<Section title="Grid">
  <div class="stack" title={grid?.layer.description}>
    <Select label="Grid" options={choices} value={grid?.layer.id ?? ''} onchange={(id) => (view.grid = id)} />
  </div>
  {#if grid}{@render details(grid)}{/if}
  {#if view.showsMasses}<Checkbox label="The papers’ colours" bind:checked={view.papersColours} />{/if}
</Section>

<ThresholdsPanel />

<Section title="Layers">
  <ul>
    {#each LAYERS.filter(({ layer }) => layer.kind === 'overlay').reverse() as entry (entry.layer.id)}
      {@const { layer } = entry}
      {@const [absent, shown] = [layer.absent?.(review), isShown(review, layer)]}
      <li>
        <Checkbox
          label={layer.label}
          title={absent || layer.description}
          disabled={!!absent}
          checked={shown}
          onchange={(on) => (view.layers[layer.id] = on)}
        />
        {#if shown}<div class="details stack">{@render details(entry)}</div>{/if}
      </li>
    {/each}
  </ul>
</Section>

<style>
  .details {
    --control-height: 24px;
    margin-left: 21px;
    gap: 4px;
  }
  .details:has(*) {
    margin-bottom: 4px;
  }
  .legend {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, auto));
    gap: 1px 6px;
  }
  .wide {
    grid-column: 1 / -1;
  }
  .legend li {
    gap: 4px;
  }
  svg {
    flex: none;
  }
  .swatch {
    stroke: #fff3;
  }
  .outline {
    fill: none;
    stroke: currentColor;
    stroke-dasharray: var(--dashes, none);
  }
</style>
