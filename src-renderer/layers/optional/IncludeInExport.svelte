<!-- @component Offers to put a layer into the grids export, which follows the run's settings. -->
<script lang="ts">
  import type { Settings } from '../../../src-shared/model/settings';
  import Button from '../../controls/Button.svelte';
  import { api } from '../../state/api';
  import { app } from '../../state/app.svelte';
  import { attempt } from '../../state/messages.svelte';
  import { getReview } from '../../state/review.svelte';

  const { changes }: { changes: Partial<Settings> } = $props();
  const { settings } = getReview().run;

  const missing = $derived(Object.entries(changes).some(([key, value]) => settings[key as keyof Settings] !== value));
</script>

{#if missing}
  <div>
    <Button
      title="Runs again from the cache, so that the grids export holds this layer. Your corrections are kept"
      disabled={app.running}
      onclick={() => attempt(() => api.call('run/start', { settings: { ...settings, ...changes } }))}
    >
      Add to the grids export
    </Button>
  </div>
{/if}
