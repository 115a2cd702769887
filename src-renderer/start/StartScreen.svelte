<script lang="ts">
  import FileBox from '@lucide/svelte/icons/file-box';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Play from '@lucide/svelte/icons/play';
  import X from '@lucide/svelte/icons/x';
  import type { AppState } from '../../src-shared/api/app';
  import Button from '../controls/Button.svelte';
  import logo from '../logo.svg';
  import { perform } from '../shell/app-commands';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import TrainButton from '../training/TrainButton.svelte';
  import Page from './Page.svelte';

  const { state }: { state: AppState } = $props();

  const WAYS = [
    {
      command: 'open-recording',
      icon: FolderOpen,
      title: 'Open a recording',
      text: 'A folder of scans and poses, in your own layout or a data set’s.',
    },
    {
      command: 'open-demo',
      icon: Play,
      title: 'Try the demo',
      text: 'A simulated junction with four LiDARs and exact labels.',
    },
    {
      command: 'open-project',
      icon: FileBox,
      title: 'Open a project',
      text: 'Go on with a review, or open what the command line made.',
    },
  ] as const;

  const openFile = (): unknown =>
    attempt(async () => app.open(await app.choosePath({ kind: 'file', title: 'Open a recording' })));
  const day = (time: string): string => new Date(time).toLocaleDateString('en-GB', { dateStyle: 'medium' });
</script>

<Page width={780}>
  <header class="row">
    <img src={logo} alt="" width="48" height="48" />
    <div>
      <h1>Gridtruth <span class="muted small">{state.version}</span></h1>
      <p class="muted">Tracked boxes from the LiDAR recordings of several vehicles and roadside units.</p>
    </div>
  </header>
  <div class="ways">
    {#each WAYS as { command, icon: Icon, title, text } (command)}
      <button type="button" class="way stack" onclick={() => perform(command)}>
        <Icon size={22} strokeWidth={1.5} />
        <strong>{title}</strong>
        <span class="muted">{text}</span>
      </button>
    {/each}
  </div>
  <div class="row">
    <Button onclick={openFile}>Open a bag or MCAP file…</Button>
    <Button onclick={() => (app.describing = {})}>Describe your own folders…</Button>
    {#if app.training}<TrainButton />{/if}
    {#if state.desktop}<span class="grow number muted">Or drop a folder or a file on this window.</span>{/if}
  </div>
  {#if state.recent.length > 0}
    <section class="stack" aria-label="Recent projects">
      <h2 class="muted">Recent projects</h2>
      <ul>
        {#each state.recent as { path, name, openedAt, found } (path)}
          <li class="row">
            <button
              type="button"
              class="recent row grow"
              disabled={!found}
              title={path}
              onclick={() => attempt(() => app.open(path))}
            >
              <strong class="truncate">{name}</strong>
              <span class="grow truncate muted small">{path}</span>
              <span class="muted small">{found ? day(openedAt) : 'Not found'}</span>
            </button>
            <Button
              variant="quiet"
              icon={X}
              label="Remove {name} from the list"
              onclick={() => attempt(() => api.call('app/forget', { path }))}
            />
          </li>
        {/each}
      </ul>
    </section>
  {/if}
</Page>

<style>
  header {
    gap: 16px;
    margin-bottom: 8px;
  }
  h1 span {
    margin-left: 4px;
    font-weight: 400;
  }
  strong {
    font-weight: 600;
    font-variant-numeric: normal;
  }
  .ways {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 12px;
  }
  .way {
    padding: 18px;
    border: 1px solid var(--border);
    border-radius: 8px;
    background: var(--panel);
    gap: 4px;
    text-align: left;
  }
  .way:hover {
    border-color: var(--accent);
  }
  .way :global(svg) {
    margin-bottom: 10px;
    color: var(--accent);
  }
  .way strong {
    font-size: 14px;
  }
  section {
    margin-top: 12px;
  }
  li {
    border-top: 1px solid var(--border);
  }
  .recent {
    height: 38px;
    gap: 12px;
    text-align: left;
    white-space: nowrap;
  }
  .recent:hover:enabled strong {
    color: var(--accent);
  }
</style>
