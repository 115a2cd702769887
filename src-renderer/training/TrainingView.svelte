<!-- @component A training that is under way, stopped or done. -->
<script lang="ts">
  import type { Training } from '../../src-shared/api/app';
  import { fileOf } from '../../src-shared/api/detectors';
  import { PROJECT_EXTENSION } from '../../src-shared/api/project';
  import { cardInWords, errorsOf } from '../../src-shared/api/training';
  import { lossPlot } from '../../src-shared/metrics/plots';
  import { counted, listed } from '../../src-shared/wording';
  import Notice from '../controls/Notice.svelte';
  import Chart from '../evaluate/Chart.svelte';
  import JobProgress from '../shell/JobProgress.svelte';

  const { training }: { training: Training } = $props();

  const { request, curve, steps } = $derived(training);
  const names = $derived(request.projects.map((path) => fileOf(path).replace(PROJECT_EXTENSION, '')));
</script>

<p class="muted" title={request.out}>
  <strong>{fileOf(request.out)}</strong>, from the {request.labels === 'reference' ? 'reference' : 'labels'} of
  {listed(names, 4)}
</p>
{#if training.status === 'running'}
  <JobProgress job={training.job} />
{:else if training.status === 'done'}
  {@const { check, warnings, path } = training.report}
  {@const [learned, ...verdict] = cardInWords(training.report)}
  <Notice kind={check && errorsOf(check.with) < errorsOf(check.without) ? 'success' : 'info'}>
    {verdict.join(' ')}
  </Notice>
  {#each warnings as warning, i (i)}<Notice kind="warning">{warning}</Notice>{/each}
  <p class="muted">{learned} It is saved as {path}.</p>
{:else}
  {@const done = curve.at(-1)?.step}
  {#if training.error}<Notice kind="error">{training.error}</Notice>{/if}
  <Notice>
    Stopped {done && steps ? `after ${done.toLocaleString('en')} of ${counted(steps, 'step')}` : 'at its start'}. It
    resumes from its last checkpoint, or begins anew if the labels have changed since it began.
  </Notice>
{/if}
<Chart layOut={(width) => lossPlot(curve, steps, width)} />

<style>
  p {
    overflow-wrap: anywhere;
  }
  strong {
    color: var(--text);
    font-weight: 500;
  }
</style>
