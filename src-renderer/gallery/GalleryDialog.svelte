<!-- @component Many tracks or candidates at once, by class, so that an odd one stands out. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Trash from '@lucide/svelte/icons/trash-2';
  import { namesOf } from '../../src-shared/edits/change';
  import type { Track } from '../../src-shared/model/labels';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import { classColour, css } from '../scene/palette';
  import { perform } from '../shell/app-commands';
  import { keyName } from '../shell/key-name';
  import { input } from '../state/input.svelte';
  import { messages } from '../state/messages.svelte';
  import { getReview } from '../state/review.svelte';
  import { Gallery } from './gallery.svelte';
  import { Portraits } from './portraits';
  import Tile from './Tile.svelte';

  const { onclose }: { onclose: () => void } = $props();
  const review = getReview();
  const { labels, lists } = review;
  const [gallery, portraits] = [new Gallery(review), new Portraits(review)];
  const { ofCandidates, chosen } = $derived(gallery);

  let list: HTMLElement;
  let width = $state(0);
  /** A tile with a picture is twice as wide. */
  const columns = $derived(Math.max(1, Math.floor(width / (review.cameras.rigs.length > 0 ? 230 : 145))));

  const LISTS = [
    { value: 'tracks', label: 'Tracks', title: 'Y' },
    { value: 'candidates', label: 'Candidates', title: 'Y' },
  ] as const;
  const ARROWS: Record<string, [right: number, down: number]> = {
    '←': [-1, 0],
    '→': [1, 0],
    '↑': [0, -1],
    '↓': [0, 1],
  };

  function open(track?: Track): void {
    if (track) gallery.open(track);
    onclose();
  }

  const KEYS: Record<string, () => unknown> = {
    Space: () => gallery.current && gallery.toggle([gallery.current]),
    'Ctrl+A': () => gallery.selectMore(),
    Enter: () => gallery.accept(),
    Del: () => gallery.remove(),
    O: () => open(gallery.current),
    Y: () => review.set === 'working' && gallery.show(ofCandidates ? 'tracks' : 'candidates'),
    'Shift+Y': () => onclose(),
  };

  function onkeydown(event: KeyboardEvent): void {
    const key = keyName(event);
    const arrow = ARROWS[key.replace('Shift+', '')];
    const className = /^[1-9]$/.test(key) && labels.classes[Number(key) - 1];
    if (arrow) gallery.goTo(gallery.neighbour(...arrow, columns), event.shiftKey);
    else if (event.repeat) return;
    else if (/^Ctrl\+(Z|Shift\+Z|Y)$/.test(key)) perform(key === 'Ctrl+Z' ? 'undo' : 'redo');
    else if (className) input.run(() => gallery.reclassify(className));
    else if (Object.hasOwn(KEYS, key)) input.run(KEYS[key]);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** For a control, which hands the keys back to the tiles. */
  function act(action: () => unknown): void {
    input.run(action);
    list.focus();
  }

  function click(track: Track, { shiftKey }: MouseEvent): void {
    gallery.goTo(track, shiftKey);
    if (!shiftKey) gallery.toggle([track]);
    list.focus({ preventScroll: true });
  }

  $effect(() => list.focus());
</script>

<Dialog title="Gallery" width={2400} {onclose}>
  <div class="row">
    {#if review.set === 'working'}
      <Segmented
        label="List"
        options={LISTS}
        value={ofCandidates ? 'candidates' : 'tracks'}
        onchange={(name) => act(() => gallery.show(name))}
      />
    {/if}
    {#if lists.narrowed}<Button onclick={() => act(() => lists.clearFilter())}>Clear the queue’s filters</Button>{/if}
    <p class="grow number muted small">
      <kbd>Arrows</kbd> move · <kbd>Space</kbd> or a click selects · <kbd>Ctrl+A</kbd> the whole class · <kbd>O</kbd> or a
      double click opens
    </p>
  </div>
  <div
    bind:this={list}
    bind:clientWidth={width}
    class="tiles"
    role="listbox"
    tabindex="0"
    aria-label="Tiles"
    aria-multiselectable="true"
    aria-activedescendant={gallery.current && `tile-${gallery.current.id}`}
    style:--columns={columns}
    {onkeydown}
  >
    {#each gallery.shelves as { name, tracks, room } (name)}
      <div class="shelf" role="group" aria-label={name}>
        <h3 class="row">
          <span class="swatch" style:background={css(classColour(name, labels.scheme))}></span>
          {name} <span class="muted">{tracks.length}</span>
        </h3>
        {#each tracks as track (`${ofCandidates} ${track.id}`)}
          <Tile
            {track}
            {room}
            {portraits}
            candidate={ofCandidates}
            selected={gallery.selected.includes(track)}
            current={track === gallery.current}
            onclick={(event) => click(track, event)}
            ondblclick={() => open(track)}
          />
        {/each}
      </div>
    {:else}
      <EmptyState title={lists.narrowed ? 'Nothing matches' : ofCandidates ? 'No candidates are left' : 'No tracks'} />
    {/each}
  </div>
  {#snippet footer()}
    <span class="grow truncate muted" role="status">
      {messages.error ?? messages.current?.text ?? (labels.history.undo && `Ctrl+Z undoes: ${labels.history.undo}`)}
    </span>
    {#if chosen.length > 0}
      <span class="chosen">{namesOf(chosen, ofCandidates ? 'candidate' : 'track')}</span>
      <select
        aria-label="Set the class"
        onchange={({ currentTarget }) => {
          const name = currentTarget.value;
          currentTarget.value = '';
          act(() => gallery.reclassify(name));
        }}
      >
        <option value="" hidden>{ofCandidates ? 'Make tracks of class…' : 'Set the class…'}</option>
        {#each labels.classes as name, i (name)}<option value={name}>{name}{i < 9 ? ` (${i + 1})` : ''}</option>{/each}
      </select>
      <Button icon={Trash} onclick={() => act(() => gallery.remove())}>
        {ofCandidates ? 'Dismiss' : 'Delete'} <kbd>Del</kbd>
      </Button>
      <Button variant="primary" icon={Check} onclick={() => act(() => gallery.accept())}>
        {ofCandidates ? 'Make tracks' : 'Accept'} <kbd>Enter</kbd>
      </Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  .tiles {
    height: calc(100vh - 208px);
    margin: 0 -12px -20px -4px;
    overflow-y: scroll;
    outline: none;
  }
  .shelf {
    display: grid;
    grid-template-columns: repeat(var(--columns), minmax(0, 1fr));
    padding: 0 4px 12px;
    gap: 6px;
  }
  h3 {
    grid-column: 1 / -1;
  }
  .swatch {
    width: 8px;
    height: 8px;
    border-radius: 2px;
  }
  .chosen::first-letter {
    text-transform: uppercase;
  }
</style>
