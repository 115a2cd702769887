<!-- @component The line before a pane, which is dragged to resize it. -->
<script lang="ts">
  import { drag } from '../gestures/drag';
  import type { Group } from './group.svelte';
  import { layout } from './layout.svelte';

  const { group, id, title }: { group: Group; id: string; title: string } = $props();

  /** Pixels by which each key moves it. */
  const STEPS: Record<string, number> = { ArrowLeft: -16, ArrowUp: -16, ArrowRight: 16, ArrowDown: 16 };

  let held = $state(false);

  function onpointerdown(start: PointerEvent): void {
    if (start.button !== 0) return;
    // With the focus, it would take the arrow keys from the playhead.
    start.preventDefault();
    const [moveBy, before] = [group.grabBorder(id), $state.snapshot(layout.sizes)];
    const axis = group.direction === 'row' ? 'clientX' : 'clientY';
    drag(start, {
      move(event) {
        held = true;
        moveBy(event[axis] - start[axis]);
      },
      end() {
        held = false;
        layout.save();
      },
      cancel: () => ([held, layout.sizes] = [false, before]),
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!Object.hasOwn(STEPS, event.key)) return;
    event.stopPropagation();
    group.grabBorder(id)(STEPS[event.key]);
    layout.save();
  }
</script>

<!-- A separator that takes the focus is a control, in ARIA's window splitter pattern. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="separator"
  tabindex="0"
  aria-label="Border of {title}"
  aria-orientation={group.direction === 'row' ? 'vertical' : 'horizontal'}
  class:held
  {onpointerdown}
  {onkeydown}
  ondblclick={() => group.resetSizes()}
></div>

<style>
  div {
    position: absolute;
    z-index: 3;
    border: 2px solid transparent;
    outline: none;
    background-clip: padding-box;
    touch-action: none;
  }
  /* The gap between two panes can round away to nothing. */
  div::before {
    position: absolute;
    background: var(--border);
    content: '';
  }
  [aria-orientation='vertical']::before {
    inset: 0 1px;
  }
  [aria-orientation='horizontal']::before {
    inset: 1px 0;
  }
  [aria-orientation='vertical'] {
    inset: 0 auto 0 -4px;
    width: 7px;
    border-block-width: 0;
    cursor: col-resize;
  }
  [aria-orientation='horizontal'] {
    inset: -4px 0 auto;
    height: 7px;
    border-inline-width: 0;
    cursor: row-resize;
  }
  div:hover,
  div:focus-visible,
  .held {
    --border: var(--accent);
    background-color: var(--accent);
  }
</style>
