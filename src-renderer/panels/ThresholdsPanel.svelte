<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Section from '../controls/Section.svelte';
  import Slider from '../controls/Slider.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { thresholds, classifier, view } = review;
  const { settings } = review.run;

  const changed = $derived(Object.keys(review.movedThresholds).length > 0);
  const inARow = (runs: number): string => `${runs} in a row`;

  let onGpu = $state(false);

  async function prepare(): Promise<void> {
    onGpu = await classifier.prepare();
  }

  function oninput(): void {
    if (!view.showsMasses) view.grid = 'fused';
  }

  $effect(() => () => classifier.destroy());
</script>

<Section title="Map thresholds">
  <div
    class="stack"
    role="group"
    aria-label="Thresholds"
    data-gpu={onGpu}
    onpointerenter={prepare}
    onfocusin={prepare}
    {oninput}
  >
    <Slider
      label="Passable if free"
      title="freeRun. Raise it if walls turn dynamic; lower it if movers do not"
      min={1}
      max={Math.max(60, settings.freeRun)}
      format={inARow}
      bind:value={thresholds.freeRun}
    />
    <Slider
      label="Static if occupied"
      title="occupiedRun. Raise it if slow movers leave static trails"
      min={1}
      max={Math.max(60, settings.occupiedRun)}
      format={inARow}
      bind:value={thresholds.occupiedRun}
    />
  </div>
  {#if changed}
    <div class="row">
      <Button
        variant="primary"
        title="Generate the labels again with these thresholds. Your corrections are kept"
        disabled={app.running}
        onclick={() => attempt(() => api.call('run/start', { settings: { ...settings, ...thresholds } }))}
      >
        Run with these
      </Button>
      <Button onclick={() => review.resetThresholds()}>Reset</Button>
    </div>
  {/if}
</Section>
