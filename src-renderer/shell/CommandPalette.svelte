<!-- @component Finds any command by its name. -->
<script lang="ts">
  import { tick } from 'svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { attempt } from '../state/messages.svelte';
  import type { Review } from '../state/review.svelte';
  import { entriesFor, matching, type Entry } from './palette-entries';

  const { review, onclose }: { review: Review; onclose: () => void } = $props();

  let typed = $state('');
  const found = $derived(matching(entriesFor(review), typed));
  let active = $derived.by(() => (void typed, 0));

  /** The palette closes first, as a command may open a dialog or move the focus. */
  async function choose(entry: Entry): Promise<void> {
    onclose();
    await tick();
    await attempt(entry.run);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || (!step && event.key !== 'Enter')) return;
    event.preventDefault();
    event.stopPropagation();
    if (found.length === 0) return;
    if (step) active = (active + step + found.length) % found.length;
    else void choose(found[active]);
  }
</script>

<Dialog title="Commands" width={560} {onclose}>
  <input
    type="text"
    role="combobox"
    aria-label="Find a command"
    aria-expanded="true"
    aria-controls="commands"
    aria-activedescendant={found.length > 0 ? `command-${active}` : undefined}
    placeholder="Type a few letters"
    autocomplete="off"
    spellcheck="false"
    bind:value={typed}
    {onkeydown}
  />
  <div id="commands" role="listbox" aria-label="Commands" tabindex="-1">
    {#each found as entry, i (i)}
      <button
        id="command-{i}"
        class="row"
        type="button"
        role="option"
        tabindex="-1"
        aria-selected={i === active}
        onclick={() => choose(entry)}
        onpointermove={() => (active = i)}
        {@attach (row) => void (i === active && row.scrollIntoView({ block: 'nearest' }))}
      >
        <span class="truncate">{entry.label}</span>
        <span class="grow muted small">{entry.group}</span>
        {#if entry.key}<kbd>{entry.key}</kbd>{/if}
      </button>
    {:else}
      <p class="muted">No command has these words.</p>
    {/each}
  </div>
</Dialog>

<style>
  input {
    flex: none;
    height: 32px;
  }
  #commands {
    height: 336px;
    margin: 0 -8px;
    overflow-y: auto;
  }
  button,
  p {
    width: 100%;
    height: 28px;
    padding: 0 8px;
    gap: 8px;
    border-radius: var(--radius);
    text-align: left;
  }
  button[aria-selected='true'] {
    background: var(--accent-soft);
  }
</style>
