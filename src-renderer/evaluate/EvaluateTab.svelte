<script lang="ts">
  import { untrack } from 'svelte';
  import { SCOPES } from '../../src-shared/metrics/matching';
  import { hasReference, nothingToFind, SCOPE_NAMES } from '../../src-shared/metrics/tables';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Notice from '../controls/Notice.svelte';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import type { Review } from '../state/review.svelte';
  import Figures from './Figures.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import { inquiryOf } from './inquiry.svelte';
  import MistakeList from './MistakeList.svelte';
  import NextStep from './NextStep.svelte';
  import Question from './Question.svelte';
  import ReportButton from './ReportButton.svelte';

  const { review }: { review: Review } = $props();

  const inquiry = untrack(() => inquiryOf(review.labels));
  const answer = $derived(inquiry.answer);
  const scored = $derived(
    answer && 'evaluation' in answer.reply ? { request: answer.request, ...answer.reply } : undefined,
  );
  const origin = $derived(review.frames[0].time);

  const refresh = (): void => void inquiry.refresh(inquiry.request, inquiry.scope, review.labels.history.revision);
  $effect(refresh);
</script>

{#snippet status()}
  <div class="status grow row muted" role="status">
    {#if inquiry.progress}
      {inquiry.progress.stage}…
      <div class="grow"><ProgressBar fraction={inquiry.progress.fraction} label="Scoring" /></div>
      <Button onclick={() => inquiry.cancel()}>Cancel</Button>
    {/if}
  </div>
{/snippet}

<div class="evaluate">
  <aside><Question {inquiry} {review} /></aside>
  <section class="stack" aria-label="Figures" aria-busy={inquiry.busy}>
    {#if inquiry.progress && !scored}
      <header class="row">{@render status()}</header>
    {:else if inquiry.failure}
      <Notice kind="error">{inquiry.failure}</Notice>
    {:else if scored}
      <header class="row">
        <Segmented
          label="Scope"
          bind:value={inquiry.scope}
          options={SCOPES.map((value) => ({ value, label: SCOPE_NAMES[value] }))}
        />
        {@render status()}
        <ReportButton request={scored.request} />
      </header>
      {#each scored.warnings as warning (warning)}<Notice kind="warning">{warning}</Notice>{/each}
      {#if hasReference(scored.evaluation.score)}
        <Figures evaluation={scored.evaluation} request={scored.request} {origin} />
      {:else}
        <EmptyState title="Nothing moves">
          <p>{nothingToFind(scored.evaluation)}</p>
          <Button onclick={() => (inquiry.scope = 'all')}>Show all objects</Button>
        </EmptyState>
      {/if}
    {:else if answer && 'obstacle' in answer.reply}
      <NextStep {...answer.reply} {inquiry} {review} />
    {:else if inquiry.cancelled}
      <EmptyState title="The scoring was cancelled"><Button onclick={refresh}>Score again</Button></EmptyState>
    {:else}
      <EmptyState title="Scoring…" />
    {/if}
  </section>
  {#if scored}
    <aside class="list">
      <MistakeList evaluation={scored.evaluation} request={scored.request} {inquiry} {review} />
    </aside>
  {/if}
</div>

{#if inquiry.importing}<ImportDialog {inquiry} {review} onclose={() => (inquiry.importing = false)} />{/if}

<style>
  .evaluate {
    display: flex;
    height: 100%;
  }
  aside {
    flex: none;
    width: 256px;
    overflow: auto;
  }
  .list {
    width: 300px;
  }
  section {
    flex: 1;
    min-width: 0;
    padding: 16px 24px 32px;
    gap: 20px;
    overflow: auto;
    border-inline: 1px solid var(--border);
    background: var(--scene);
  }
  header,
  .status {
    gap: 14px;
  }
  /* Late, so that a quick answer does not flicker. */
  section[aria-busy='true'] > :global(:not(header)) {
    opacity: 0.5;
    transition: opacity 0.15s 0.25s;
  }
</style>
