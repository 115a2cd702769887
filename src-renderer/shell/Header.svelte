<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Command from '@lucide/svelte/icons/command';
  import History from '@lucide/svelte/icons/rotate-ccw-clock';
  import House from '@lucide/svelte/icons/house';
  import Keyboard from '@lucide/svelte/icons/keyboard';
  import Layout from '@lucide/svelte/icons/layout-dashboard';
  import Redo from '@lucide/svelte/icons/redo-2';
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import { layout } from '../layout/layout.svelte';
  import { app } from '../state/app.svelte';
  import type { Review } from '../state/review.svelte';
  import TrainButton from '../training/TrainButton.svelte';
  import { perform } from './app-commands';
  import JobProgress from './JobProgress.svelte';
  import NamePrompt from './NamePrompt.svelte';
  import { TABS } from './tabs';

  const { review }: { review: Review } = $props();

  const SETS = [
    { value: 'working', label: 'Labels', title: 'Review the generated labels, which are what is exported' },
    { value: 'reference', label: 'Reference', title: 'Draw reference labels by hand, with the generated ones hidden' },
  ] as const;

  const { history, unsaved, status, failed } = $derived(review.labels);
  const undo = $derived(app.tab === 'review' && review.outline.length > 0 ? 'The last corner' : history.undo);
  const warnings = $derived(app.project?.warnings.length ?? 0);
</script>

<header>
  <div class="row">
    <Button variant="quiet" icon={House} label="Close the project" onclick={() => perform('close-project')} />
    <h1 class="truncate" title={app.project?.path}>{app.project?.name}</h1>
    {#if app.tab === 'review'}
      <Segmented label="Label set" options={SETS} value={review.set} onchange={(set) => review.switchTo(set)} />
    {/if}
    <span class="saved row muted small" role="status" aria-label="Saving">
      {#if failed}<TriangleAlert size={12} />Not saved{:else if status === 'stale'}Reading…{:else if unsaved > 0}Saving…{:else}<Check
          size={12}
        />Saved{/if}
    </span>
    <NamePrompt />
  </div>
  <nav aria-label="Views">
    {#each [{ id: 'review', label: 'Review' } as const, ...TABS] as { id, label } (id)}
      <button type="button" aria-current={app.tab === id ? 'page' : undefined} onclick={() => (app.tab = id)}>
        {label}
      </button>
    {/each}
  </nav>
  <div class="row end">
    {#if warnings > 0}<Button
        variant="quiet"
        icon={TriangleAlert}
        label={counted(warnings, 'warning')}
        onclick={() => (app.dialog = 'warnings')}
      >
        <span class="wide">{counted(warnings, 'warning')}</span><span class="narrow">{warnings}</span>
      </Button>{/if}
    {#if app.job && app.running}<JobProgress job={app.job} compact />{:else}<Button
        variant="quiet"
        icon={RefreshCw}
        title="Change the settings and generate the labels again"
        onclick={() => perform('run')}
      >
        Run again…
      </Button>{/if}
    <TrainButton compact />
    <Button
      variant="quiet"
      icon={Undo}
      label="Undo"
      title="Undo{undo ? `: ${undo}` : ''} (Ctrl+Z)"
      disabled={!undo}
      onclick={() => perform('undo')}
    />
    <Button
      variant="quiet"
      icon={Redo}
      label="Redo"
      title="Redo{history.redo ? `: ${history.redo}` : ''} (Ctrl+Shift+Z)"
      disabled={!history.redo}
      onclick={() => perform('redo')}
    />
    <Button
      variant="quiet"
      icon={History}
      label="History"
      title="History (Shift+H)"
      onclick={() => (app.dialog = 'history')}
    />
    <Button variant="quiet" icon={Layout} label="Reset the layout" onclick={() => layout.reset()} />
    <Button
      variant="quiet"
      icon={Command}
      label="Commands"
      title="Commands (Ctrl+K)"
      onclick={() => perform('palette')}
    />
    <Button variant="quiet" icon={Keyboard} label="Keys" title="Keys (?)" onclick={() => perform('shortcuts')} />
  </div>
</header>

<style>
  header {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
    height: 40px;
    padding: 0 8px;
    border-bottom: 1px solid var(--border);
    gap: 16px;
    will-change: transform;
  }
  h1 {
    margin-right: 6px;
    font-size: 13px;
  }
  .saved {
    gap: 3px;
    margin-left: 6px;
    white-space: nowrap;
  }
  .end {
    justify-content: flex-end;
    gap: 2px;
  }
  @media (width < 1270px) {
    .wide {
      display: none;
    }
  }
  @media (width >= 1270px) {
    .narrow {
      display: none;
    }
  }
  nav {
    display: flex;
  }
  nav button {
    margin-bottom: -1px;
    padding: 2px 16px 0;
    border-bottom: 2px solid transparent;
    color: var(--text-muted);
    font-size: 13px;
    font-weight: 500;
  }
  nav button:hover,
  nav button[aria-current] {
    color: var(--text);
  }
  nav button[aria-current] {
    border-color: var(--accent);
  }
</style>
