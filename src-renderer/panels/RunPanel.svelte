<script lang="ts">
  import { sum } from '../../src-shared/statistics';
  import Button from '../controls/Button.svelte';
  import Section from '../controls/Section.svelte';
  import { bytes, duration } from '../format';
  import { choiceName } from '../shell/setting-names';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { getReview } from '../state/review.svelte';

  const { run, labels } = getReview();
  const { estimator, segmentation } = run.settings;

  let cache = $state<number>();
  // Measuring a full cache may end after clearing it has.
  let asked = 0;

  async function measure(route: 'cache/size' | 'cache/clear'): Promise<void> {
    const turn = ++asked;
    const answer = await attempt(() => api.call(route));
    if (turn === asked) cache = answer?.bytes;
    if (route === 'cache/clear') await measure('cache/size');
  }

  // Going through a long recording's cache would hold up the reading of its labels.
  $effect(() => {
    if (labels.status === 'complete') void measure('cache/size');
  });
</script>

<Section title="Run">
  <p
    class="muted"
    title={Object.entries(run.timings)
      .map(([stage, seconds]) => `${stage}: ${duration(seconds)}`)
      .join('\n')}
  >
    Run {run.id} took {duration(sum(Object.values(run.timings)))}.
  </p>
  <p class="muted small">
    {estimator === 'none' ? 'No estimator' : choiceName(estimator)} · {choiceName(segmentation)}
  </p>
  <div class="row" role="group" onpointerenter={() => measure('cache/size')}>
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
</Section>
