<!-- @component Every step, the latest first: who took it and when, where it was, and the way back to it. -->
<script lang="ts">
  import type { HistoryStep } from '../../src-shared/api/labels';
  import { clamp } from '../../src-shared/statistics';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import VirtualList from '../controls/VirtualList.svelte';
  import { moment } from '../format';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { input } from '../state/input.svelte';
  import type { Labels } from '../state/labels.svelte';
  import { attempt, messages } from '../state/messages.svelte';
  import { showStep } from './steps';

  const { labels, onclose }: { labels: Labels; onclose: () => void } = $props();

  const START: HistoryStep = { id: 0, description: 'The labels as first generated', at: '', undone: false };
  const MOVES: Record<string, number> = {
    ArrowUp: -1,
    ArrowDown: 1,
    PageUp: -10,
    PageDown: 10,
    Home: -Infinity,
    End: Infinity,
  };

  let steps = $state.raw<HistoryStep[]>([]);
  const present = $derived(steps.findIndex(({ undone }) => !undone));
  let active = $derived(present);
  const step = $derived(steps.at(active));

  $effect(() => {
    const reading = new AbortController();
    void labels.history.revision;
    void attempt(async () => {
      await labels.settled();
      const taken = await api.call('labels/steps');
      if (!reading.signal.aborted) steps = [...taken.reverse(), START];
    });
    return () => reading.abort();
  });

  function show(chosen = step): void {
    if (!chosen || chosen === START) return;
    onclose();
    input.run(() => showStep(chosen));
  }

  function travel(): void {
    const chosen = step;
    if (!chosen || active === present) return;
    onclose();
    input.run(async () => {
      if (!(await labels.travelTo(chosen.id))) return;
      await app.catchUp();
      if (chosen !== START) await showStep(chosen);
      const later = chosen.undone ? '' : ' The later steps can be redone until you change something.';
      messages.show(`Now at “${chosen.description}”.${later}`);
    });
  }

  function onkeydown(event: KeyboardEvent): void {
    if (Object.hasOwn(MOVES, event.key)) active = clamp(active + MOVES[event.key], 0, steps.length - 1);
    else if (event.key !== 'Enter') return;
    else if (event.shiftKey) travel();
    else show();
    event.preventDefault();
    event.stopPropagation();
  }
</script>

<Dialog title="History" width={680} {onclose}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div class="steps" role="group" aria-label="Choose a step with the arrow keys" tabindex="0" {onkeydown}>
    <VirtualList label="Steps" items={steps} rowHeight={28} current={active}>
      {#snippet row(entry)}
        <button
          type="button"
          class={['row', { undone: entry.undone }]}
          tabindex="-1"
          aria-pressed={entry === step}
          title={entry.description}
          onclick={() => (active = steps.indexOf(entry))}
          ondblclick={() => show(entry)}
        >
          <span class="grow truncate">{entry.description}</span>
          {#if entry.undone}<span class="small">undone</span>{/if}
          <span class="author truncate muted">{entry.author}</span>
          <span class="when number muted small">{entry.at && moment(entry.at)}</span>
        </button>
      {/snippet}
    </VirtualList>
  </div>
  {#snippet footer()}
    <span class="grow">
      <Button variant="quiet" title="Change the name" onclick={() => (app.dialog = 'reviewer')}>
        You are {app.state?.reviewer.name}
      </Button>
    </span>
    <Button disabled={active === present} onclick={travel}>
      {step?.undone ? 'Redo up to here' : 'Undo back to here'} <kbd>Shift+Enter</kbd>
    </Button>
    <Button variant="primary" disabled={!step || step === START} onclick={() => show()}>Show <kbd>Enter</kbd></Button>
  {/snippet}
</Dialog>

<style>
  .steps {
    display: flex;
    flex-direction: column;
    height: 364px;
    margin: 0 -8px;
    outline: none;
  }
  .steps button {
    width: 100%;
    height: 100%;
    padding: 0 8px;
    border-radius: var(--radius);
    gap: 12px;
    text-align: left;
  }
  button[aria-pressed='true'] {
    background: var(--hover);
  }
  .steps:focus-within button[aria-pressed='true'] {
    background: var(--accent-soft);
  }
  .undone {
    color: var(--text-faint);
  }
  .author {
    width: 100px;
  }
  .when {
    width: 140px;
  }
</style>
