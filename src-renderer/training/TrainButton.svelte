<!-- @component Leads to the training, and says how it stands. -->
<script lang="ts">
  import GraduationCap from '@lucide/svelte/icons/graduation-cap';
  import Button from '../controls/Button.svelte';
  import { perform } from '../shell/app-commands';
  import { app } from '../state/app.svelte';

  /** Whether it has to share a narrow bar. */
  const { compact = false }: { compact?: boolean } = $props();

  const WORDS = { stopped: 'Resume training…', failed: 'Training failed', done: 'Trained' };

  const { training } = $derived(app);
  const percent = $derived(training?.status === 'running' ? ` ${Math.round(100 * training.job.fraction)}%` : '');
  const words = $derived(!training ? 'Train…' : training.status === 'running' ? 'Training' : WORDS[training.status]);
</script>

<Button
  variant="quiet"
  icon={GraduationCap}
  label={words + percent}
  title={training ? words + percent : 'Train a detector on the reviewed labels'}
  onclick={() => perform('train')}
>
  <span class={{ compact, crowded: compact && app.running }}>
    {compact ? words.replace(' training', '') : words}
  </span>{percent}
</Button>

<style>
  @media (width < 1400px) {
    .crowded {
      display: none;
    }
  }
  @media (width < 1270px) {
    .compact {
      display: none;
    }
  }
</style>
