<!-- @component Why a path did not open as a recording, and the ways on: a choice within it, or the form. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import { perform } from '../shell/app-commands';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';

  const { path, error, ondescribe }: { path: string; error: string; ondescribe: () => void } = $props();

  /** More choices than this get a search field. */
  const FEW = 10;

  // If asking fails too, the first error is the one to show.
  const asked = $derived(api.call('recording/choices', { path }).catch(() => null));
  let search = $state('');
</script>

{#await asked}
  <h1>Reading the recording…</h1>
{:then ambiguity}
  {#if ambiguity}
    {@const shown = ambiguity.choices.filter(({ label }) => label.toLowerCase().includes(search.trim().toLowerCase()))}
    <header>
      <h1>Which one?</h1>
      <p class="muted">{path}: {ambiguity.question}.</p>
    </header>
    {#if ambiguity.choices.length > FEW}<input
        type="search"
        aria-label="Search"
        placeholder="Search"
        bind:value={search}
      />{/if}
    <ul aria-label="Choices">
      {#each shown as choice (choice.path)}
        <li>
          <button type="button" class="row" onclick={() => attempt(() => app.open(choice.path))}>
            <span class="grow truncate">{choice.label}</span><ChevronRight size={15} />
          </button>
        </li>
      {:else}
        <li class="muted">None has “{search}” in its name.</li>
      {/each}
    </ul>
  {:else}
    <h1>This could not be read as a recording</h1>
    <Notice kind="error">{error}</Notice>
  {/if}
  <div class="row">
    <Button large variant={ambiguity ? 'plain' : 'primary'} onclick={ondescribe}>Describe it in a form…</Button>
    <Button large onclick={() => perform('open-recording')}>Choose another folder…</Button>
  </div>
{/await}

<style>
  ul {
    max-height: 50vh;
    overflow: auto;
  }
  li {
    border-top: 1px solid var(--border);
  }
  li button {
    width: 100%;
    height: 38px;
    padding: 0 8px;
    text-align: left;
  }
  li button:hover {
    background: var(--hover);
    color: var(--accent);
  }
</style>
