<!--
  @component A part of the window that can be resized and folded, and is remembered so. What it holds is mounted only
  while it shows, so a hidden pane costs nothing.
-->
<script lang="ts">
  import Fill from '@lucide/svelte/icons/maximize-2';
  import Restore from '@lucide/svelte/icons/minimize-2';
  import Fold from '@lucide/svelte/icons/minus';
  import Unfold from '@lucide/svelte/icons/plus';
  import { untrack, type Snippet } from 'svelte';
  import Button from '../controls/Button.svelte';
  import Border from './Border.svelte';
  import { getGroup, Group } from './group.svelte';
  import { layout } from './layout.svelte';
  import Panes from './Panes.svelte';

  interface Props {
    /** What it is remembered by. */
    id: string;
    title: string;
    /** A `view` can fill the window, and its buttons show under the pointer. A `row` or `column` holds more panes. */
    kind?: 'view' | 'panel' | 'row' | 'column';
    /** Until the user drags it: a CSS length, or else its share of the room that such panes leave. */
    size: string | number;
    /** Pixels. */
    least?: number;
    startsFolded?: boolean;
    children: Snippet;
  }

  const { id, title, kind = 'view', size, least = 100, startsFolded = false, children }: Props = $props();
  const group = getGroup();

  const path = $derived([...group.path, id]);
  const folded = $derived(layout.folded[id] ?? startsFolded);
  const fold = $derived(group.folderOf(id));
  const holdsFilled = $derived(layout.filled?.includes(id) ?? false);
  const covered = $derived(layout.filled !== undefined && !holdsFilled);
  const share = $derived(typeof size === 'number' ? (layout.sizes[id] ?? size) : undefined);
  const flex = $derived.by(() => {
    if (holdsFilled) return '1';
    if (folded) return 'none';
    // Shares that add up to less than one would leave a gap.
    if (share !== undefined) return `${1000 * share} 1 0`;
    return `0 1 ${id in layout.sizes ? `${layout.sizes[id]}px` : size}`;
  });

  function join(element: HTMLElement): () => void {
    const leave = untrack(() =>
      group.add({
        id,
        element,
        least,
        get share() {
          return share;
        },
        get folded() {
          return folded;
        },
      }),
    );
    return () => {
      leave();
      if (layout.filled?.includes(id)) layout.filled = undefined;
    };
  }
</script>

<div
  role="presentation"
  class="pane in-{group.direction}"
  data-pane={id}
  hidden={covered}
  style:flex
  style:--least="{folded ? 0 : least}px"
  onpointerenter={() => kind === 'view' && !folded && (layout.pointed = path)}
  onpointerleave={() => (layout.pointed = undefined)}
  {@attach join}
>
  {#if folded}
    <button type="button" class="rail row small" aria-label="Unfold {title}" onclick={() => layout.fold(id, false)}>
      <Unfold size={12} />{title}
    </button>
  {:else if !covered}
    {#if !layout.filled && group.before(id)}<Border {group} {id} {title} />{/if}
    {#if kind === 'row' || kind === 'column'}
      <Panes group={untrack(() => new Group(kind, path, () => fold))}>{@render children()}</Panes>
    {:else}
      <div class="content">{@render children()}</div>
      <div class="buttons" class:shy={kind === 'view' && !holdsFilled}>
        {#if fold && !holdsFilled}<Button variant="quiet" icon={Fold} label="Fold {title}" onclick={fold} />{/if}
        {#if holdsFilled}
          <Button variant="quiet" icon={Restore} label="Back to all panes (Z)" onclick={() => layout.toggleFill()} />
        {:else if kind === 'view'}
          <Button
            variant="quiet"
            icon={Fill}
            label="Fill the window with {title} (Z)"
            onclick={() => layout.toggleFill(path)}
          />
        {/if}
      </div>
    {/if}
  {/if}
</div>

<style>
  .pane {
    position: relative;
    background: var(--panel);
  }
  .in-row {
    min-width: var(--least);
  }
  .in-column {
    min-height: var(--least);
  }
  .content {
    position: absolute;
    inset: 0;
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    /* Else a change in one has the browser measure the others again, with every label in the scene. */
    contain: strict;
  }
  .buttons {
    --control-height: 22px;
    position: absolute;
    top: 5px;
    right: 5px;
    display: flex;
    border-radius: var(--radius);
    background: var(--panel);
  }
  .buttons :global(svg) {
    width: 13px;
  }
  .pane:not(:hover) > .shy:not(:has(:focus-visible)) {
    opacity: 0;
  }
  .rail {
    block-size: 22px;
    inline-size: 100%;
    padding-inline: 10px;
    color: var(--text-muted);
    white-space: nowrap;
  }
  .in-row > .rail {
    writing-mode: vertical-rl;
  }
  .rail:hover {
    background: var(--raised);
    color: var(--text);
  }
</style>
