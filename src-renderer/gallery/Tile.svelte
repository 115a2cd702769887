<!-- @component One track or candidate of the gallery. It loads and draws only while it is in view. -->
<script lang="ts">
  import { messageOf } from '../../src-shared/errors';
  import type { Size } from '../../src-shared/model/classes';
  import type { Track } from '../../src-shared/model/labels';
  import CropView from '../camera/CropView.svelte';
  import StateIcon from '../queue/StateIcon.svelte';
  import type { Portrait, Portraits } from './portraits';
  import Shape from './Shape.svelte';

  interface Props {
    track: Track;
    room: Size;
    portraits: Portraits;
    candidate: boolean;
    selected: boolean;
    /** Whether the keys are at it. */
    current: boolean;
    onclick: (event: MouseEvent) => void;
    ondblclick: () => void;
  }

  const { track, room, portraits, candidate, selected, current, onclick, ondblclick }: Props = $props();

  let inView = $state(false);
  let portrait = $state.raw<Portrait>();
  let problem = $state<string>();
  let tile: HTMLElement;

  function observe(element: HTMLElement): () => void {
    const observer = new IntersectionObserver((entries) => (inView = entries[entries.length - 1].isIntersecting));
    observer.observe(element);
    return () => observer.disconnect();
  }

  $effect(() => {
    let wanted = inView;
    if (wanted)
      portraits
        .load(track, () => wanted)
        .then(
          (loaded) => wanted && (portrait = loaded),
          (error) => (problem = messageOf(error)),
        );
    return () => (wanted = false);
  });

  $effect(() => {
    if (current) tile.scrollIntoView({ block: 'nearest' });
  });
</script>

<!-- svelte-ignore a11y_click_events_have_key_events (the gallery's list takes the keys) -->
<div
  bind:this={tile}
  id="tile-{track.id}"
  role="option"
  tabindex="-1"
  aria-label="{candidate ? 'Candidate' : 'Track'} {track.id}"
  aria-selected={selected}
  aria-busy={inView && !portrait && !problem}
  class={['tile', { current }]}
  {onclick}
  {ondblclick}
  {@attach observe}
>
  <div class="pictures">
    {#if inView && portrait}
      <Shape {track} {room} points={portrait.points} />
      {#if portrait.crop}<div><CropView crop={portrait.crop} {track} /></div>{/if}
    {:else if problem}
      <p class="muted small" title={problem}>Its points cannot be read</p>
    {/if}
  </div>
  <p class="row small">
    {#if !candidate}<StateIcon {track} />{/if}
    <b class="truncate">{track.id}</b>
    <span class="grow truncate muted">{track.agent ?? track.motion}, {track.boxes[0].length.toFixed(1)} m</span>
    {#if track.confidence !== undefined}<span class="muted">{Math.round(track.confidence * 100)}%</span>{/if}
  </p>
</div>

<style>
  .tile {
    overflow: hidden;
    border: 2px solid transparent;
    border-radius: 6px;
    outline: none;
    background: var(--raised);
    cursor: pointer;
    user-select: none;
    scroll-margin: 36px 8px 8px;
  }
  [aria-selected='true'] {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  .current {
    outline: 1px solid var(--text);
    outline-offset: 1px;
  }
  .pictures {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    height: 112px;
    background: var(--scene);
  }
  .pictures p {
    margin: auto;
  }
  .row {
    height: 22px;
    padding: 0 6px;
  }
  b {
    font-weight: 600;
  }
</style>
