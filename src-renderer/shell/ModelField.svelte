<!-- @component The detector's row in the settings' grid, and below it what the model says of itself. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { fileOf } from '../../src-shared/api/detectors';
  import { cardInWords } from '../../src-shared/api/training';
  import { messageOf } from '../../src-shared/errors';
  import { DETECTOR_EXTENSION, NO_DETECTOR } from '../../src-shared/model/detector';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';

  const { value, onchange }: { value: string; onchange: (path: string) => void } = $props();

  /** It changes only when the path does, so that other settings do not have the file read again. */
  const path = $derived(value);
  let choices = $state(0);

  async function choose(): Promise<void> {
    const request = { kind: 'file' as const, title: 'Choose a model', extensions: [DETECTOR_EXTENSION] };
    const chosen = await attempt(() => app.choosePath(request));
    if (chosen === undefined) return;
    onchange(chosen);
    choices++;
  }
</script>

{#if path === NO_DETECTOR}
  <Button onclick={choose}>Choose a model…</Button>
{:else}
  <div class="model row">
    <Button title="{path}&#10;Choose another model" onclick={choose}>
      <span class="truncate">{fileOf(path)}</span>
    </Button>
    <Button variant="quiet" icon={X} label="Use no model" onclick={() => onchange(NO_DETECTOR)} />
  </div>
  <div class="card">
    {#key choices}
      {#await api.call('detector/card', { path }) then card}
        <Notice>{cardInWords(card).join(' ')}</Notice>
      {:catch error}
        <Notice kind="error">{messageOf(error).replace(/\.$/, '')}. Choose another model, or remove it.</Notice>
      {/await}
    {/key}
  </div>
{/if}

<style>
  .model {
    min-width: 0;
    gap: 2px;
  }
  .model > :global(:first-child) {
    flex: 1;
    min-width: 0;
  }
  .card {
    grid-column: 1 / -1;
  }
</style>
