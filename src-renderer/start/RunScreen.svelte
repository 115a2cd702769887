<!-- @component A project's first run: under way, or waiting to be started again. -->
<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Notice from '../controls/Notice.svelte';
  import { perform, relocate } from '../shell/app-commands';
  import JobProgress from '../shell/JobProgress.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import Page from './Page.svelte';

  const { project, job } = $derived(app);
</script>

<Page width={600}>
  <h1>{project?.name ?? 'The demo'}</h1>
  {#if job && app.running}
    <JobProgress {job} />
    <p class="muted">
      Gridtruth maps what stands still, finds what moves, and follows each object through the recording.
    </p>
  {:else if project?.run}
    <p class="muted">Opening…</p>
  {:else}
    {#if job?.status === 'failed'}
      <Notice kind="error">{job.error}</Notice>
    {:else if job?.status === 'cancelled'}
      <p class="muted">The run was cancelled. The next one goes on from what was finished.</p>
    {:else}
      <p class="muted">This project has no labels yet.</p>
    {/if}
    <div class="row">
      <Button large variant="quiet" onclick={() => perform('close-project')}>Close the project</Button>
      <span class="grow"></span>
      <Button large onclick={() => perform('run')}>Settings…</Button>
      {#if project?.recording.found}
        <Button large variant="primary" onclick={() => attempt(() => api.call('run/start', { force: job?.refused }))}>
          {job?.refused ? 'Generate labels anyway' : 'Generate labels'}
        </Button>
      {:else}
        <Button large variant="primary" onclick={relocate}>Locate the recording…</Button>
      {/if}
    </div>
  {/if}
</Page>
