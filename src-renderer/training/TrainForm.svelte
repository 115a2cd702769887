<!-- @component What to train on, and where the model goes. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { fileOf } from '../../src-shared/api/detectors';
  import { PROJECT_EXTENSION } from '../../src-shared/api/project';
  import { MAX_STEPS, type TrainingRequest } from '../../src-shared/api/training';
  import { DETECTOR_EXTENSION } from '../../src-shared/model/detector';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import { app } from '../state/app.svelte';
  import { attempt } from '../state/messages.svelte';
  import ProjectRow from './ProjectRow.svelte';

  let { request = $bindable() }: { request: TrainingRequest } = $props();

  const SETS = [
    { value: 'working', label: 'Reviewed labels' },
    { value: 'reference', label: 'Reference' },
  ] as const;

  /** A number to begin with, for a user who sets their own. */
  const SOME_STEPS = 1000;

  const recent = app.state?.recent.filter(({ found }) => found).map(({ path }) => path) ?? [];
  let listed = $state.raw([...new Set([...request.projects, ...recent])]);

  /** In the list's order, since a stopped training goes on only with the same request. */
  function tick(path: string, ticked: boolean): void {
    request.projects = listed.filter((each) => (each === path ? ticked : request.projects.includes(each)));
  }

  async function addProject(): Promise<void> {
    const extensions = [PROJECT_EXTENSION.slice(1)];
    const path = await attempt(() => app.choosePath({ kind: 'file', title: 'Add a project', extensions }));
    if (path === undefined) return;
    if (!listed.includes(path)) listed = [...listed, path];
    tick(path, true);
  }

  async function chooseOut(): Promise<void> {
    const wanted = { title: 'Save the model as', name: fileOf(request.out), extensions: [DETECTOR_EXTENSION] };
    request.out = (await attempt(() => app.choosePath({ kind: 'save', ...wanted }))) ?? request.out;
  }
</script>

<p class="muted">
  A small net learns from what you accepted, corrected and deleted. Runs on other recordings from the same kind of
  sensor can then use it, and may leave you less to review.
</p>
<div class="fields">
  <span class="muted">Projects</span>
  <div class="projects">
    <ul aria-label="Projects">
      {#each listed as path (path)}
        <ProjectRow
          {path}
          labels={request.labels}
          checked={request.projects.includes(path)}
          onchange={(ticked) => tick(path, ticked)}
        />
      {/each}
    </ul>
    <Button variant="quiet" icon={Plus} onclick={addProject}>Add a project…</Button>
  </div>
  <span class="muted">Learn from</span>
  <div class="row"><Segmented label="Learn from" options={SETS} bind:value={request.labels} /></div>
  <span class="muted">Steps</span>
  <div class="steps">
    <Checkbox
      label="As many as the labels call for"
      checked={request.steps === undefined}
      onchange={(automatic) => (request.steps = automatic ? undefined : SOME_STEPS)}
    />
    {#if request.steps !== undefined}
      <NumberField
        label="Steps"
        value={request.steps}
        min={1}
        max={MAX_STEPS}
        step={500}
        integer
        onchange={(steps) => (request.steps = steps)}
      />
    {/if}
  </div>
  <span class="muted">Model</span>
  <div class="row">
    <span class="grow out">{request.out}</span>
    <Button onclick={chooseOut}>Change…</Button>
  </div>
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: 80px minmax(0, 1fr);
    gap: 10px 12px;
  }
  .fields > span {
    line-height: var(--control-height);
  }
  ul {
    max-height: 150px;
    margin-bottom: 2px;
    padding: 1px 10px;
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--scene);
  }
  .steps {
    display: grid;
    grid-template-columns: max-content 88px;
    min-height: var(--control-height);
    align-items: center;
    gap: 16px;
  }
  .out {
    overflow-wrap: anywhere;
  }
</style>
