<!-- @component The open candidate: why the run left it out, and the two things that can be done with it. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { endOf, startOf } from '../../src-shared/edits/boxes';
  import { checkOverlap } from '../../src-shared/edits/checker';
  import { openDoubts } from '../../src-shared/edits/doubts';
  import type { Track } from '../../src-shared/model/labels';
  import { listed } from '../../src-shared/wording';
  import Button from '../controls/Button.svelte';
  import { duration } from '../format';
  import { asButton } from '../review/commands';
  import { getReview } from '../state/review.svelte';

  const { candidate }: { candidate: Track } = $props();
  const review = getReview();

  const { length, width, height } = $derived(candidate.boxes[0]);
  const rivals = $derived([...review.tracks.values()].filter((track) => checkOverlap(track, candidate)));
  const doubts = $derived(openDoubts(candidate));
</script>

<section class="stack" aria-label="Candidate">
  <header class="row">
    <h2 class="grow truncate">Candidate {candidate.id}</h2>
    <span class="muted small">
      {duration(endOf(candidate) - startOf(candidate))} · {Math.round(100 * (candidate.confidence ?? 0))}% confident
    </span>
  </header>
  <p class="sentence">
    {candidate.motion}
    {candidate.class}, {[length, width, height].map((size) => size.toFixed(1)).join(' × ')} m
  </p>
  {#if rivals.length > 0}
    <p class="rivals small">
      It lies on {rivals.length > 1 ? 'tracks' : 'track'}
      {listed(rivals.map(({ id }) => id))}.
    </p>
  {/if}
  {#if doubts.length > 0}
    <ul class="muted small" aria-label="Doubts">
      {#each doubts as { text }, i (i)}<li class="sentence">{text}</li>{/each}
    </ul>
  {/if}
  <p class="hint muted small">
    It is not among the labels. <kbd>G</kbd> gathers its points, <kbd>1</kbd> to <kbd>9</kbd> make it a track of that
    class, and <kbd>Shift+Enter</kbd> makes it a track and stays on it.
  </p>
</section>
<footer class="row">
  <Button {...asButton(review, 'remove')} title="Dismiss and go to the next (Del)">Dismiss <kbd>Del</kbd></Button>
  <Button variant="primary" icon={Plus} {...asButton(review, 'accept')} title="And go to the next (Enter)">
    Make a track <kbd>Enter</kbd>
  </Button>
</footer>

<style>
  section {
    flex: 1;
    min-height: 0;
    padding: 6px var(--gutter) 8px;
    overflow: auto;
  }
  header {
    padding-right: 20px;
  }
  h2 {
    font-size: 13.5px;
  }
  .sentence::first-letter {
    text-transform: uppercase;
  }
  .rivals {
    color: var(--warning);
  }
  .hint {
    margin-top: auto;
    line-height: 1.7;
  }
  footer {
    --control-height: 30px;
    padding: 8px var(--gutter);
    border-top: 1px solid var(--border);
  }
  footer > :global(:last-child) {
    flex: 1;
  }
</style>
