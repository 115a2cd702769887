<script lang="ts">
  import { sum } from '../../src-shared/statistics';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import Section from '../controls/Section.svelte';
  import { bytes, duration } from '../format';
  import { perform } from '../shell/app-commands';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { getReview } from '../state/review.svelte';

  const { run } = getReview();
  const warnings = $derived(app.project?.warnings ?? []);

  let cache = $state<number>();

  async function measure(route: 'cache/size' | 'cache/clear'): Promise<void> {
    cache = (await attempt(() => api.call(route)))?.bytes;
    if (route === 'cache/clear') await measure('cache/size');
  }
</script>

<Section title="Run" note={warnings.length > 0 ? counted(warnings.length, 'warning') : undefined}>
  <p
    class="muted"
    title={Object.entries(run.timings)
      .map(([stage, seconds]) => `${stage}: ${duration(seconds)}`)
      .join('\n')}
  >
    Run {run.id} took {duration(sum(Object.values(run.timings)))}.
  </p>
  <Button disabled={app.running} onclick={() => perform('run')}>Settings and run again…</Button>
  <div class="row" {@attach () => void measure('cache/size')}>
    <span class="grow muted">Cache: {cache === undefined ? '…' : bytes(cache)}</span>
    <Button
      label="Clear the cache"
      title="Deletes the stored grids. No label is lost"
      disabled={app.running || !cache}
      onclick={() => measure('cache/clear')}
    >
      Clear
    </Button>
  </div>
  {#each warnings as warning, i (i)}<div class="small"><Notice kind="warning">{warning}</Notice></div>{/each}
</Section>
