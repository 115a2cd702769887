<script lang="ts">
  import { onMount } from 'svelte';
  import type { MissingPython as Missing } from '../../src-shared/api/detectors';
  import type { TrainingRequest } from '../../src-shared/api/training';
  import { messageOf } from '../../src-shared/errors';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Form from '../controls/Form.svelte';
  import Notice from '../controls/Notice.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { questions } from '../state/question.svelte';
  import MissingPython from './MissingPython.svelte';
  import { startTraining } from './start';
  import TrainForm from './TrainForm.svelte';
  import TrainingView from './TrainingView.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const { training, project } = $derived(app);
  const isNew = $derived(!training || training.status === 'failed');

  let request = $state<TrainingRequest>({
    projects: app.project ? [app.project.path] : [],
    out: '',
    labels: 'working',
    ...(app.training?.status === 'failed' && app.training.request),
    replace: false,
  });
  let missing = $state.raw<Missing>();
  let problem = $state<string>();
  let form = $state<Form>();
  let starting = $state(false);

  const failure = $derived(problem ?? (training?.status === 'failed' ? training.error : undefined));
  const canStart = $derived(!missing && !starting && request.out !== '' && request.projects.length > 0);

  /** A message would go unseen behind the dialog. */
  async function act(action: () => Promise<unknown>): Promise<void> {
    problem = await action().then(() => undefined, messageOf);
  }

  async function start(asked: TrainingRequest): Promise<void> {
    starting = true;
    await act(() => startTraining(asked));
    starting = false;
  }

  async function findPython(): Promise<void> {
    ({ missing } = await api.call('training/python'));
  }

  async function propose(): Promise<void> {
    if (project) request.out = (await api.call('training/propose')).out;
  }

  async function discard(): Promise<void> {
    const question = {
      title: 'Discard the training?',
      text: 'What it has learned so far is deleted. Your projects stay as they are.',
      decline: 'Keep it',
      agree: 'Discard it',
    };
    if (training?.status === 'stopped' && !(await questions.ask(question))) return;
    await api.call('training/discard');
    if (project) await propose();
    else onclose();
  }

  /** A failure has been seen once the dialog is closed on it. */
  function close(): void {
    if (training?.status === 'failed') void act(() => api.call('training/discard'));
    onclose();
  }

  async function runWith(detector: string): Promise<void> {
    if (project) await api.call('run/start', { settings: { ...project.settings, detector } });
    await api.call('training/discard');
    onclose();
  }

  onMount(() => void act(() => Promise.all([findPython(), request.out || propose()])));
</script>

<Dialog title="Train a detector" width={600} onclose={close}>
  {#if missing && (isNew || training?.status === 'stopped')}
    <MissingPython {missing} onretry={() => act(findPython)} />
  {/if}
  {#if training && !isNew}
    <TrainingView {training} />
  {:else}
    <Form bind:this={form}><TrainForm bind:request /></Form>
  {/if}
  {#if failure}<Notice kind="error">{failure}</Notice>{/if}
  {#snippet footer()}
    {#if training?.status === 'running'}
      <span class="grow muted">It goes on while you review. If you quit, it can be resumed.</span>
      <Button autofocus onclick={close}>Hide</Button>
    {:else if training?.status === 'stopped'}
      {@const stopped = training.request}
      <Button variant="quiet" onclick={() => act(discard)}>Discard…</Button>
      <span class="grow"></span>
      <Button onclick={close}>Later</Button>
      <Button autofocus variant="primary" disabled={!!missing || starting} onclick={() => start(stopped)}>
        Resume
      </Button>
    {:else if training?.status === 'done'}
      {@const { path } = training.report}
      <Button variant="quiet" onclick={() => act(discard)}>{project ? 'Train another' : 'Dismiss'}</Button>
      <span class="grow"></span>
      <Button
        autofocus
        variant="primary"
        title="Keeps every track that you corrected, accepted or deleted, and can be undone"
        disabled={app.running || !project?.recording.found}
        onclick={() => act(() => runWith(path))}
      >
        Run this project with it
      </Button>
    {:else}
      <Button onclick={close}>Cancel</Button>
      <Button variant="primary" disabled={!canStart} onclick={() => form?.check() && start(request)}>Train</Button>
    {/if}
  {/snippet}
</Dialog>
