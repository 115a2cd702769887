<!-- @component What floats over the scene: tools, the view's buttons, and a line of help. -->
<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/locate-fixed';
  import Maximize from '@lucide/svelte/icons/maximize';
  import Minus from '@lucide/svelte/icons/minus';
  import Pointer from '@lucide/svelte/icons/mouse-pointer-2';
  import Pentagon from '@lucide/svelte/icons/pentagon';
  import Plus from '@lucide/svelte/icons/plus';
  import Parking from '@lucide/svelte/icons/square-parking';
  import Square from '@lucide/svelte/icons/square-plus';
  import Wand from '@lucide/svelte/icons/wand';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import { asButton } from '../review/commands';
  import { relocate } from '../shell/app-commands';
  import { app } from '../state/app.svelte';
  import { getReview } from '../state/review.svelte';

  const { withoutGraphics }: { withoutGraphics: boolean } = $props();
  const review = getReview();

  const TOOLS = [
    { tool: 'select', icon: Pointer, label: 'Select', hint: undefined },
    { tool: 'draw', icon: Square, label: 'Draw', hint: 'Drag from the object’s tail to its nose' },
    { tool: 'parked', icon: Parking, label: 'Parked', hint: 'Drag from the parked object’s tail to its nose' },
    { tool: 'cluster', icon: Wand, label: 'Cluster', hint: 'Click a dotted cluster to track it' },
    { tool: 'region', icon: Pentagon, label: 'Region', hint: 'Click the corners, then press Enter' },
  ] as const;

  const hint = $derived(review.task ?? TOOLS.find(({ tool }) => tool === review.tool)?.hint);
</script>

<div class="floating tools" role="group" aria-label="Tools">
  {#each TOOLS as { tool, icon, label } (tool)}
    <Button variant="quiet" {icon} {label} pressed={review.tool === tool} {...asButton(review, tool)}>
      <span>{label}</span>
    </Button>
  {/each}
</div>
<div class="floating view" role="group" aria-label="View">
  <Button
    variant="quiet"
    icon={Crosshair}
    label="Follow the selected track"
    pressed={review.following === 'track'}
    {...asButton(review, 'follow')}
  />
  <Button variant="quiet" icon={Maximize} label="Show everything" {...asButton(review, 'fitView')} />
  <Button variant="quiet" icon={Minus} label="Zoom out" {...asButton(review, 'zoom', 0)} title="Zoom out (-)" />
  <Button variant="quiet" icon={Plus} label="Zoom in" {...asButton(review, 'zoom', 1)} title="Zoom in (+)" />
</div>
<div class="foot stack">
  {#if app.project?.recording.found === false}
    <Notice kind="warning">
      <div class="row">
        <span class="grow">
          The recording is no longer at {app.project.recording.missing?.path}. The labels can still be edited and
          exported.
        </span>
        <Button onclick={relocate}>Locate…</Button>
      </div>
    </Notice>
  {:else if withoutGraphics}
    <Notice kind="warning">
      WebGL is not available here, so grids and points cannot be drawn. Boxes can still be edited.
    </Notice>
  {:else if review.source.problem}
    <Notice kind="warning">{review.source.problem}</Notice>
  {/if}
  {#if hint}<p class="hint" role="status">{hint}</p>{/if}
</div>

<style>
  .tools {
    top: 6px;
    left: 6px;
  }
  .view {
    right: 6px;
    bottom: 6px;
  }
  .foot {
    position: absolute;
    bottom: 40px;
    left: 50%;
    align-items: center;
    width: max-content;
    max-width: min(560px, 100% - 12px);
    translate: -50%;
  }
  .hint {
    padding: 4px 10px;
    border: 1px solid var(--border);
    border-radius: 6px;
    background: var(--panel);
    pointer-events: none;
  }
  @container (width < 700px) {
    .tools :global(button) {
      padding: 0 5px;
    }
    .tools span {
      display: none;
    }
  }
</style>
