<!-- @component What is left to review: the tracks, the candidates and the checker's flags. -->
<script lang="ts">
  import Grid from '@lucide/svelte/icons/layout-grid';
  import ListFilter from '@lucide/svelte/icons/list-filter';
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import EmptyState from '../controls/EmptyState.svelte';
  import Segmented from '../controls/Segmented.svelte';
  import VirtualList from '../controls/VirtualList.svelte';
  import { asButton } from '../review/commands';
  import { openFlag, selectThrough } from '../review/navigation';
  import { getReview } from '../state/review.svelte';
  import { openCandidate } from './candidates';
  import { SEARCH_FIELD } from './commands';
  import FlagRow from './FlagRow.svelte';
  import Progress from './Progress.svelte';
  import TrackRow from './TrackRow.svelte';

  const review = getReview();
  const { lists, view } = review;
  const { tracks, candidates, flags, shown } = $derived(lists);

  const remaining = $derived({
    tracks: [...review.tracks.values()].filter((track) => !track.accepted).length,
    candidates: lists.openCandidates.length,
    flags: review.flags.length,
  });
  const total = $derived(shown === 'tracks' ? review.tracks.size : remaining[shown]);
  const options = $derived(
    (
      [
        { value: 'tracks', label: `Queue ${remaining.tracks}`, title: 'The tracks, and how many are not yet accepted' },
        {
          value: 'candidates',
          label: `Candidates ${lists.candidatesRead ? remaining.candidates : '…'}`,
          title: 'What the run may have missed (Y)',
        },
        {
          value: 'flags',
          label: `Flags ${remaining.flags}${review.checks.partial ? '…' : ''}`,
          title: 'What the checker found (N goes to the next)',
        },
      ] as const
    ).filter(({ value }) => value !== 'candidates' || review.set === 'working'),
  );

  function onkeydown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    if (key === 'Escape') view.filter.search = '';
    if (key !== 'Enter' || lists[shown].length === 0) return;
    if (shown === 'tracks') review.open(tracks[0]);
    else if (shown === 'candidates') openCandidate(review, candidates[0]);
    else openFlag(review, flags[0]);
    currentTarget.blur();
  }
</script>

<section aria-label="Review queue">
  <header>
    <Segmented label="List" {options} value={shown} onchange={(list) => (view.list = list)} />
  </header>
  <div class="tools row">
    <input
      id={SEARCH_FIELD}
      class="grow"
      type="text"
      aria-label="Search the queue"
      placeholder="Search: id, class, reason"
      autocomplete="off"
      spellcheck="false"
      bind:value={view.filter.search}
      {onkeydown}
    />
    {#if lists.narrowed}
      <span class="muted small" role="status" aria-label="Shown">{lists[shown].length} of {total}</span>
      <Button variant="quiet" icon={X} label="Clear the search and the filters" {...asButton(review, 'clearFilter')} />
    {/if}
    <Button variant="quiet" icon={ListFilter} label="Sort and filter" {...asButton(review, 'filter')} />
    <Button variant="quiet" icon={Grid} label="Gallery" {...asButton(review, 'gallery')} />
  </div>
  {#if lists[shown].length === 0}
    <div class="nothing">
      {#if total > 0}
        <EmptyState title="Nothing matches" />
      {:else if shown === 'flags'}
        <EmptyState title={review.checks.busy ? 'Checking…' : 'Nothing is flagged'}>
          The checker holds each track against its points, its motion and the other tracks.
        </EmptyState>
      {:else if shown === 'candidates'}
        <EmptyState title={lists.candidatesRead ? 'No candidates are left' : 'Reading…'}>
          They are the objects that a run finds too doubtful to label.
        </EmptyState>
      {:else if review.labels.status === 'complete'}
        <EmptyState title="No tracks" />
      {/if}
    </div>
  {:else if shown === 'tracks'}
    <VirtualList
      label="Tracks"
      items={tracks}
      rowHeight={26}
      current={review.track ? tracks.indexOf(review.track) : -1}
    >
      {#snippet row(track)}
        <TrackRow
          {track}
          pressed={review.selection.includes(track.id)}
          onclick={(event) =>
            event.shiftKey
              ? selectThrough(review, tracks.indexOf(track))
              : review.open(track, event.ctrlKey || event.metaKey)}
        />
      {/snippet}
    </VirtualList>
  {:else if shown === 'candidates'}
    <VirtualList
      label="Candidates"
      items={candidates}
      rowHeight={26}
      current={review.candidate ? candidates.indexOf(review.candidate) : -1}
    >
      {#snippet row(track)}
        <TrackRow {track} candidate pressed={track === review.candidate} onclick={() => openCandidate(review, track)} />
      {/snippet}
    </VirtualList>
  {:else}
    <VirtualList
      label="Flags"
      items={flags}
      rowHeight={38}
      current={review.lastFlag ? flags.indexOf(review.lastFlag) : -1}
    >
      {#snippet row(flag)}<FlagRow {flag} />{/snippet}
    </VirtualList>
  {/if}
  <Progress />
</section>

<style>
  section {
    --control-height: 24px;
    display: flex;
    flex-direction: column;
    will-change: transform;
  }
  header {
    padding: 4px 30px 0 8px;
  }
  header :global(button) {
    padding: 0 3px;
  }
  .tools {
    padding: 4px 4px 4px 8px;
    gap: 2px;
  }
  .tools span {
    padding-left: 4px;
  }
  .nothing {
    display: flex;
    flex: 1;
    min-height: 0;
    overflow: auto;
  }
  section :global(li > button) {
    width: 100%;
    height: 100%;
    padding: 0 8px 0 var(--gutter);
    outline: none;
    text-align: left;
  }
  section :global(li > button:hover) {
    background: var(--raised);
  }
  section :global(li > button[aria-pressed='true']) {
    background: var(--accent-soft);
    box-shadow: inset 2px 0 var(--accent);
  }
</style>
