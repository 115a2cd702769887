<!-- @component Stands in for the native dialogs in a browser, over the folders that the server may use. -->
<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import File from '@lucide/svelte/icons/file';
  import Folder from '@lucide/svelte/icons/folder';
  import { onMount } from 'svelte';
  import type { FolderListing, PathRequest } from '../../src-shared/api/app';
  import { messageOf } from '../../src-shared/errors';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Notice from '../controls/Notice.svelte';
  import { api } from '../state/api';

  const { request }: { request: PathRequest & { answer: (path?: string) => void } } = $props();

  /** A folder of scans holds thousands of files. */
  const MOST = 500;

  let listing = $state.raw<FolderListing>();
  let problem = $state<string>();
  let name = $derived(request.name ?? '');

  const wanted = (file: string): boolean =>
    request.extensions?.some((end) => file.toLowerCase().endsWith(`.${end}`)) ?? true;
  const entries = $derived(listing?.entries.filter((entry) => entry.folder || wanted(entry.name)) ?? []);
  const nameFault = $derived(/[/\\]/.test(name) ? 'A name cannot hold a slash.' : undefined);

  async function list(path?: string): Promise<void> {
    try {
      [listing, problem] = [await api.call('paths/list', { path }), undefined];
    } catch (error) {
      problem = messageOf(error);
    }
  }

  function pick(entry: FolderListing['entries'][number]): void {
    if (entry.folder) void list(entry.path);
    else if (request.kind === 'save') name = entry.name;
    else request.answer(entry.path);
  }

  function save(): void {
    if (!listing?.path || !name.trim() || nameFault) return;
    const { path, separator } = listing;
    request.answer(path + (path.endsWith(separator) ? '' : separator) + name.trim());
  }

  onMount(async () => {
    await list();
    if (listing?.entries.length === 1) await list(listing.entries[0].path);
  });
</script>

<Dialog title={request.title} width={560} onclose={() => request.answer()}>
  <div class="row">
    <Button icon={ArrowUp} label="Up one folder" disabled={!listing?.path} onclick={() => list(listing?.parent)} />
    <span class="grow truncate muted" title={listing?.path}>
      {listing?.path ?? 'Folders that Gridtruth may use. Add others with serve --allow.'}
    </span>
  </div>
  <ul>
    {#each entries.slice(0, MOST) as entry (entry.path)}
      {@const Icon = entry.folder ? Folder : File}
      <li>
        <button
          type="button"
          class="row"
          disabled={!entry.folder && request.kind === 'folder'}
          onclick={() => pick(entry)}
        >
          <Icon size={15} /><span class="truncate">{entry.name}</span>
        </button>
      </li>
    {:else}
      <li class="note muted">{listing ? 'Nothing to choose in this folder.' : ''}</li>
    {/each}
    {#if entries.length > MOST}<li class="note muted">and {entries.length - MOST} more</li>{/if}
  </ul>
  {#if request.kind === 'save'}
    <label class="row">
      <span class="muted">Name</span>
      <input class="grow" bind:value={name} onkeydown={(event) => event.key === 'Enter' && save()} />
    </label>
  {/if}
  {#if problem ?? nameFault}<Notice kind="error">{problem ?? nameFault}</Notice>{/if}
  {#snippet footer()}
    <Button onclick={() => request.answer()}>Cancel</Button>
    {#if request.kind === 'folder'}
      <Button variant="primary" disabled={!listing?.path} onclick={() => request.answer(listing?.path)}>
        Choose this folder
      </Button>
    {:else if request.kind === 'save'}
      <Button variant="primary" disabled={!listing?.path || !name.trim() || !!nameFault} onclick={save}>
        Save here
      </Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  ul {
    height: 280px;
    padding: 4px;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--scene);
  }
  li button {
    width: 100%;
    height: 28px;
    padding: 0 8px;
    border-radius: 3px;
    gap: 8px;
  }
  li button:hover:enabled {
    background: var(--hover);
  }
  li :global(svg) {
    color: var(--text-muted);
  }
  .note {
    padding: 6px 8px;
  }
</style>
