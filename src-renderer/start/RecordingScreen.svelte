<!-- @component What was understood of a recording, before anything is made of it. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import { PROJECT_EXTENSION } from '../../src-shared/api/project';
  import type { RecordingPreview } from '../../src-shared/api/recordings';
  import { messageOf } from '../../src-shared/errors';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Form from '../controls/Form.svelte';
  import Notice from '../controls/Notice.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import { duration } from '../format';
  import NotOpened from '../import/NotOpened.svelte';
  import { agentColour, css } from '../scene/palette';
  import SettingsForm from '../shell/SettingsForm.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import { choicesFor } from './choices.svelte';
  import Page from './Page.svelte';
  import Trajectories from './Trajectories.svelte';

  const { path }: { path: string } = $props();

  const preview = $derived(api.call('recording/preview', { path }));
  const choices = $derived(choicesFor(path));
  const { settings, leftOut, projectPath } = $derived(choices);
  let adjusting = $state(false);
  let form = $state<Form>();
  let starting = $state(false);

  const chosen = ({ agents }: RecordingPreview): string[] =>
    agents.map(({ id }) => id).filter((id) => leftOut[id] !== true);

  function leave(): void {
    app.candidate = undefined;
    void attempt(() => api.call('recording/stop'));
  }

  async function chooseProject(name: string): Promise<void> {
    const request = {
      title: 'Save the project as',
      name: name + PROJECT_EXTENSION,
      extensions: [PROJECT_EXTENSION.slice(1)],
    };
    choices.projectPath = (await attempt(() => app.choosePath({ kind: 'save', ...request }))) ?? projectPath;
  }

  async function generate(recording: RecordingPreview): Promise<void> {
    const agents = chosen(recording).length < recording.agents.length ? chosen(recording) : undefined;
    const [request, made] = [{ settings, force: recording.refusals.length > 0 }, choices];
    starting = true;
    await attempt(async () => {
      await api.call('project/create', { recording: path, path: projectPath, agents });
      made.projectPath = undefined;
      await api.call('run/start', request);
    });
    starting = false;
  }
</script>

<Page width={900}>
  <div><Button variant="quiet" icon={ArrowLeft} onclick={leave}>Back</Button></div>
  {#await preview}
    <h1>Reading the recording…</h1>
    <p class="muted">{path}</p>
    {#if app.survey}
      <div class="row">
        <div class="grow"><ProgressBar fraction={app.survey.fraction} label={app.survey.stage} /></div>
        <span class="muted">{app.survey.stage}: {Math.floor(100 * app.survey.fraction)} %</span>
        <Button onclick={leave}>Cancel</Button>
      </div>
    {/if}
  {:then recording}
    {@const first = Math.min(...recording.agents.map((agent) => agent.start))}
    <header class="row">
      <div class="grow">
        <h1>{recording.name}</h1>
        <p class="muted">
          {counted(recording.agents.length, 'agent')} · {duration(recording.duration)} · {recording.layout} · {recording.path}
        </p>
      </div>
      {#if ['recording.json', 'ROS bag'].includes(recording.layout)}<Button
          onclick={() => (app.describing = { folder: recording.path })}
        >
          Edit in the form…
        </Button>{/if}
    </header>
    {#each recording.projects as project (project)}
      <Notice>
        <div class="row">
          <span class="grow">This recording already has a project: {project}</span>
          <Button onclick={() => attempt(() => app.open(project))}>Open it</Button>
        </div>
      </Notice>
    {/each}
    <div class="columns">
      <Trajectories agents={recording.agents} />
      <table>
        <thead>
          <tr>
            <th>Agent</th><th>Kind</th><th class="number">Scans</th><th class="number">From</th><th class="number">
              To
            </th>
          </tr>
        </thead>
        <tbody>
          {#each recording.agents as { id, kind, scans, start, end }, i (id)}
            <tr>
              <td>
                <label class="row" title="Use this agent">
                  <input
                    type="checkbox"
                    style:--accent={css(agentColour(i))}
                    checked={leftOut[id] !== true}
                    onchange={(event) => (leftOut[id] = !event.currentTarget.checked)}
                  />
                  {id}
                </label>
              </td>
              <td class="muted">{kind}</td>
              <td class="number">{scans.toLocaleString('en')}</td>
              <td class="number">{duration(start - first)}</td>
              <td class="number">{duration(end - first)}</td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
    {#if recording.reference}<p class="muted">{recording.reference}</p>{/if}
    {#if recording.warnings.length > 0}
      <div class="stack">
        {#each recording.warnings as warning, i (i)}
          <Notice kind={recording.refusals.includes(warning) ? 'error' : 'warning'}>{warning}</Notice>
        {/each}
      </div>
    {/if}
    <footer class="row">
      <span class="truncate muted">
        The project is saved {projectPath ? `as ${projectPath}` : `in ${app.state?.projectsFolder}`}
      </span>
      <Button variant="quiet" onclick={() => chooseProject(recording.name)}>Change…</Button>
      <span class="grow"></span>
      <Button large onclick={() => (adjusting = true)}>Settings…</Button>
      <Button
        large
        variant="primary"
        disabled={starting || chosen(recording).length === 0}
        onclick={() => generate(recording)}
      >
        {recording.refusals.length > 0 ? 'Generate labels anyway' : 'Generate labels'}
      </Button>
    </footer>
  {:catch error}
    <NotOpened {path} error={messageOf(error)} ondescribe={() => (app.describing = { folder: path })} />
  {/await}
</Page>

{#if adjusting}
  <Dialog title="Run settings" width={640} onclose={() => (adjusting = false)}>
    <Form bind:this={form}><SettingsForm bind:settings={choices.settings} /></Form>
    {#snippet footer()}<Button variant="primary" onclick={() => (adjusting = !form?.check())}>Done</Button>{/snippet}
  </Dialog>
{/if}

<style>
  .columns {
    display: grid;
    grid-template-columns: 1fr 1fr;
    align-items: start;
    gap: 24px;
  }
  .number {
    white-space: nowrap;
  }
  footer {
    gap: 8px;
  }
</style>
