<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { untrack } from 'svelte';
  import { EXPORT_FORMATS, FORMAT_NAMES, summaryInWords } from '../../src-shared/api/export';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Field from '../controls/Field.svelte';
  import Notice from '../controls/Notice.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import Select from '../controls/Select.svelte';
  import { api } from '../state/api';
  import { attempt } from '../state/messages.svelte';
  import type { Review } from '../state/review.svelte';
  import { exporterOf } from './exporter.svelte';
  import ReplaceDialog from './ReplaceDialog.svelte';

  const { review }: { review: Review } = $props();

  const exporter = untrack(() => exporterOf(review.labels));
  const tracks = $derived([...review.labels.sets.working.values()]);
  const accepted = $derived(tracks.filter((track) => track.accepted).length);
  const hasTracks = $derived(exporter.format !== 'grids');
  const noneChosen = $derived(hasTracks && exporter.acceptedOnly && accepted === 0);

  const frame = $derived(exporter.frame ?? (EXPORT_FORMATS[exporter.format].inSensorFrame ? review.agents[0].id : ''));
  const frames = $derived([
    { value: '', label: 'The world' },
    ...review.agents.map(({ id }) => ({ value: id, label: `The sensor of ${id}` })),
  ]);
  const frameCount = $derived(
    ((hasTracks && review.agents.find(({ id }) => id === frame)?.scans) || review.frames).length,
  );
  const selections = $derived([
    { value: 'all', label: `All (${tracks.length})` },
    { value: 'accepted', label: `Accepted only (${accepted})` },
  ]);
</script>

<div class="export">
  <div class="page stack">
    <h1>Export</h1>
    <fieldset class="stack" disabled={exporter.progress !== undefined}>
      <div class="formats" role="radiogroup" aria-label="Format">
        {#each FORMAT_NAMES as format (format)}
          {@const { title, summary, extension } = EXPORT_FORMATS[format]}
          <label class="row">
            <input type="radio" name="format" value={format} bind:group={exporter.format} />
            <b>{title}</b>
            <span class="grow muted">{summary}</span>
            <span class="muted small">{extension ? `.${extension}` : 'folder'}</span>
          </label>
        {/each}
      </div>
      <div class="choices">
        <Field
          label="Frame"
          hint={`${counted(frameCount, 'frame')}${frame && hasTracks ? ', one for each of its scans' : ''}`}
        >
          <Select value={frame} options={frames} onchange={(value) => (exporter.frame = value)} />
        </Field>
        {#if hasTracks}
          <Field label="Tracks" hint={noneChosen ? 'Accept some in Review first.' : 'With all corrections'}>
            <Select
              value={exporter.acceptedOnly ? 'accepted' : 'all'}
              options={selections}
              onchange={(value) => (exporter.acceptedOnly = value === 'accepted')}
            />
          </Field>
        {/if}
      </div>
    </fieldset>

    <div class="action row">
      {#if exporter.progress === undefined}
        <Button variant="primary" large icon={Download} disabled={noneChosen} onclick={() => exporter.start()}>
          Export…
        </Button>
        <span class="muted">The version, the settings and which boxes a person touched go with it.</span>
      {:else}
        <div class="grow"><ProgressBar fraction={exporter.progress} label="Export" /></div>
        <Button large onclick={() => attempt(() => api.call('export/cancel'))}>Cancel</Button>
      {/if}
    </div>

    {#if exporter.outcome && 'failure' in exporter.outcome}
      <Notice kind="error">{exporter.outcome.failure}</Notice>
    {:else if exporter.outcome}
      <Notice kind="success">{summaryInWords(exporter.outcome)}</Notice>
      {#each exporter.outcome.warnings as warning (warning)}<Notice kind="warning">{warning}</Notice>{/each}
    {/if}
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
    max-width: 720px;
    margin: auto;
    padding: 40px 24px;
    gap: 16px;
    overflow-wrap: anywhere;
  }
  fieldset {
    margin: 0;
    padding: 0;
    gap: 20px;
    border: 0;
  }
  .formats {
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--panel);
  }
  label {
    padding: 10px 14px;
    gap: 12px;
    cursor: pointer;
  }
  label + label {
    border-top: 1px solid var(--border);
  }
  label:hover {
    background: var(--hover);
  }
  label:has(:checked) {
    background: var(--accent-soft);
  }
  b {
    width: 124px;
    font-weight: 600;
  }
  .choices {
    --label-width: 48px;
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 32px;
  }
  .action {
    margin-top: 4px;
    gap: 14px;
  }
</style>
