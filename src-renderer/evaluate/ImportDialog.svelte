<script lang="ts">
  import type { ImportSummary } from '../../src-shared/api/evaluation';
  import { messageOf } from '../../src-shared/errors';
  import { counted } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Field from '../controls/Field.svelte';
  import Notice from '../controls/Notice.svelte';
  import Select from '../controls/Select.svelte';
  import { api } from '../state/api';
  import { app } from '../state/app.svelte';
  import { messages } from '../state/messages.svelte';
  import type { Review } from '../state/review.svelte';
  import type { Inquiry } from './inquiry.svelte';

  interface Props {
    review: Review;
    /** In the Evaluate tab: it is turned to what was imported. */
    inquiry?: Inquiry;
    onclose: () => void;
  }

  const { review, inquiry, onclose }: Props = $props();

  const ROLES = [
    { value: 'reference', label: 'A reference, to score against' },
    { value: 'predictions', label: 'A tracker’s output, to be scored' },
    { value: 'working', label: 'The labels to review and correct' },
  ] as const;

  /** Unlike any agent's id. */
  const WORLD = '\0';

  let set = $derived<(typeof ROLES)[number]['value']>(inquiry ? 'reference' : 'working');
  /** An agent's id, empty for the file's own frame, or WORLD. */
  let frame = $state('');
  let busy = $state(false);
  let failure = $state<string>();
  let done = $state.raw<ImportSummary>();

  const frames = $derived([
    { value: '', label: 'As the file or its format has it' },
    { value: WORLD, label: 'The world' },
    ...review.agents.map(({ id }) => ({ value: id, label: `The sensor of ${id}` })),
  ]);
  const replaced = $derived(app.project?.trackCounts[set] ?? 0);

  const inWords = ({ boxes, tracks, format }: ImportSummary): string =>
    `Imported ${counted(boxes, 'box', 'boxes')} of ${counted(tracks, 'track')} (${format}).`;

  async function choose(kind: 'file' | 'folder'): Promise<void> {
    [busy, failure] = [true, undefined];
    try {
      const path = await app.choosePath({ kind, title: 'Import labels' });
      if (path === undefined) return;
      await review.labels.settled();
      const agent = frame === WORLD ? null : frame || undefined;
      const summary = await api.call('evaluation/import', { set, path, frame: agent });
      if (set === 'working') review.switchTo(set);
      if (inquiry && set !== 'predictions') [inquiry.predictions, inquiry.reference] = ['working', 'reference'];
      else if (inquiry)
        [inquiry.predictions, inquiry.reference, inquiry.agent] = ['predictions', 'working', agent ?? inquiry.agent];
      // What was left out needs more time to read than a toast gives.
      if (summary.warnings.length > 0) return void (done = summary);
      messages.show(inWords(summary), 'success');
      onclose();
    } catch (error) {
      failure = messageOf(error);
    } finally {
      busy = false;
    }
  }
</script>

<Dialog title="Import labels" {onclose}>
  {#if done}
    <Notice kind="success">{inWords(done)}</Notice>
    {#each done.warnings as warning (warning)}<Notice kind="warning">{warning}</Notice>{/each}
  {:else}
    <p class="muted">CSV, OpenLABEL, KITTI tracking, nuScenes results, SUSTechPOINTS, or another project.</p>
    <Field label="They are"><Select bind:value={set} options={ROLES} /></Field>
    <Field label="Their frame"><Select bind:value={frame} options={frames} /></Field>
    {#if replaced > 0}
      <Notice>
        They take the place of the {counted(replaced, 'track')} in the {set === 'working' ? 'labels' : set}. You can
        undo that.
      </Notice>
    {/if}
    {#if failure}<Notice kind="error">{failure}</Notice>{/if}
  {/if}
  {#snippet footer()}
    {#if done}
      <Button variant="primary" onclick={onclose}>Done</Button>
    {:else}
      <Button disabled={busy} onclick={() => choose('folder')}>Choose a folder…</Button>
      <Button disabled={busy} variant="primary" onclick={() => choose('file')}>Choose a file…</Button>
    {/if}
  {/snippet}
</Dialog>
