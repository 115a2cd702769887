<script lang="ts">
  import type { Job } from '../../src-shared/api/app';
  import Button from '../controls/Button.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import { duration } from '../format';
  import { api } from '../state/api';
  import { attempt } from '../state/messages.svelte';

  const { job, compact = false }: { job: Job; compact?: boolean } = $props();

  const isTraining = $derived(job.kind === 'training');
  const cancel = (): unknown => attempt(() => api.call(isTraining ? 'training/cancel' : 'run/cancel'));
</script>

<div class={['job row', { compact }]}>
  <div class="grow stack">
    <div class="row">
      <span class="grow truncate">{job.stage}</span>
      <span class="muted">
        {Math.round(job.fraction * 100)}%{job.secondsLeft ? ` · ${duration(Math.ceil(job.secondsLeft))} left` : ''}
      </span>
    </div>
    <ProgressBar fraction={job.fraction} label={isTraining ? 'Training' : 'Run'} />
  </div>
  <Button variant={compact ? 'quiet' : 'plain'} onclick={cancel}>Cancel</Button>
</div>

<style>
  .job {
    gap: 16px;
    white-space: nowrap;
  }
  .compact {
    gap: 4px;
    width: 320px;
    min-width: 0;
    font-size: var(--font-small);
  }
  .compact .stack {
    gap: 2px;
  }
</style>
