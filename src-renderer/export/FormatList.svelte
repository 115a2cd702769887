<script lang="ts">
  import { EXPORT_FORMATS, type ExportFormat } from '../../src-shared/api/export';

  let { format = $bindable() }: { format: ExportFormat } = $props();

  const GROUPS: Record<string, ExportFormat[]> = {
    Labels: ['csv', 'openlabel', 'kitti-tracking', 'nuscenes', 'sustech'],
    'Training sets': ['openpcdet', 'kitti-object', 'semantic-kitti'],
    'Maps and views': ['static-map', 'grids', 'mcap'],
  };
</script>

<div class="stack" role="radiogroup" aria-label="Format">
  {#each Object.entries(GROUPS) as [group, names] (group)}
    <h2 class="muted small">{group}</h2>
    <div class="group">
      {#each names as name (name)}
        {@const { title, extensions } = EXPORT_FORMATS[name]}
        <label class="row">
          <input type="radio" name="format" value={name} bind:group={format} />
          <span class="grow">{title}</span>
          <span class="muted small">
            {extensions?.length === 1 ? `.${extensions[0]}` : extensions ? 'cloud' : 'folder'}
          </span>
        </label>
      {/each}
    </div>
  {/each}
</div>

<style>
  h2:not(:first-child) {
    margin-top: 8px;
  }
  .group {
    overflow: hidden;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--panel);
  }
  label {
    padding: 8px 12px;
    gap: 10px;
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
</style>
