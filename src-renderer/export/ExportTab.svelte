<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { untrack } from 'svelte';
  import { holdsBoxes, summaryInWords, type ExportPreview } from '../../src-shared/api/export';
  import { sum } from '../../src-shared/statistics';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import { bytes } from '../format';
  import { api } from '../state/api';
  import { attempt } from '../state/messages.svelte';
  import type { Review } from '../state/review.svelte';
  import ChoiceFields from './ChoiceFields.svelte';
  import ClassTable from './ClassTable.svelte';
  import { exporterOf } from './exporter.svelte';
  import FormatList from './FormatList.svelte';
  import { Preview } from './preview.svelte';
  import ReplaceDialog from './ReplaceDialog.svelte';

  const { review }: { review: Review } = $props();

  const exporter = untrack(() => exporterOf(review.labels));
  const preview = new Preview(exporter);
  const { outcome } = $derived(exporter);
  const written = $derived(outcome && !('failure' in outcome) ? outcome : undefined);
  const warnings = $derived(written?.warnings ?? (preview.refusal ? [] : (preview.found?.warnings ?? [])));

  function inWords({ classes, frames, sampled, bytes: size }: ExportPreview): string {
    const boxes = counted(sum(classes.flatMap((row) => row.boxes)), 'box', 'boxes');
    const content = holdsBoxes(exporter.format) ? `${sampled ? 'About ' : ''}${boxes} in ` : '';
    return `${content}${counted(frames, 'frame')}, roughly ${bytes(Math.max(1000, size))}`;
  }

  /** How the last export ended says nothing of other choices. */
  const forgetOutcome = (): void => void (exporter.outcome = undefined);
</script>

<div class="export">
  <div class="page">
    <h1>Export</h1>
    <fieldset disabled={exporter.progress !== undefined} onchange={forgetOutcome}>
      <FormatList bind:format={exporter.format} />
    </fieldset>

    <div class="details stack">
      <fieldset class="stack" disabled={exporter.progress !== undefined} onchange={forgetOutcome}>
        <div>
          <h2>{exporter.info.title}</h2>
          <p class="muted">{exporter.info.summary}</p>
        </div>
        <ChoiceFields {exporter} {review} cameras={preview.found?.cameras ?? []} />
        {#if exporter.takes('classes') && preview.found?.classes.length}
          <div class={{ stale: preview.isStale || preview.refusal }}>
            <ClassTable {exporter} counts={preview.found.classes} />
          </div>
        {/if}
      </fieldset>

      <div class="action row">
        {#if exporter.progress === undefined}
          <Button
            variant="primary"
            large
            icon={Download}
            disabled={Boolean(preview.refusal)}
            onclick={() => exporter.start()}
          >
            Export…
          </Button>
          {#if preview.isStale}
            <span class="muted">Counting…</span>
          {:else if preview.found && !preview.refusal}
            <span>{inWords(preview.found)}</span>
          {/if}
        {:else}
          <div class="grow"><ProgressBar fraction={exporter.progress} label="Export" /></div>
          <Button large onclick={() => attempt(() => api.call('export/cancel'))}>Cancel</Button>
        {/if}
      </div>

      {#if outcome && 'failure' in outcome}
        <Notice kind="error">{outcome.failure}</Notice>
      {:else if preview.refusal}
        <Notice kind="warning">{preview.refusal}</Notice>
      {/if}
      {#if written}<Notice kind="success">{summaryInWords(written)}</Notice>{/if}
      {#each warnings as warning (warning)}<Notice kind="warning">{warning}</Notice>{/each}
    </div>
  </div>
</div>

{#if exporter.taken}
  <ReplaceDialog
    path={exporter.taken}
    onreplace={(path) => exporter.write(path, true)}
    onclose={() => (exporter.taken = undefined)}
  />
{/if}

<style>
  .export {
    min-height: 100%;
    background: var(--scene);
  }
  .page {
    display: grid;
    grid-template-columns: 230px minmax(0, 1fr);
    align-items: start;
    max-width: 980px;
    margin: auto;
    padding: 32px 24px;
    gap: 16px 40px;
    overflow-wrap: anywhere;
  }
  h1 {
    grid-column: 1 / -1;
  }
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .details,
  .details fieldset {
    gap: 16px;
  }
  .stale :global(.number) {
    opacity: 0.4;
  }
  .action {
    gap: 14px;
  }
</style>
