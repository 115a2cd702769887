<!-- @component How far the review has come, and how many errors the scores expect in the rest. -->
<script lang="ts">
  import { errorsToExpect } from '../../src-shared/edits/queue';
  import ProgressBar from '../controls/ProgressBar.svelte';
  import { getReview } from '../state/review.svelte';

  const review = getReview();
  const { tracks } = $derived(review);

  const accepted = $derived([...tracks.values()].filter((track) => track.accepted).length);
  const expected = $derived(errorsToExpect(tracks.values(), review.lists.openCandidates));
  const about = (count: number): string => (count > 0 && count < 0.5 ? '<1' : String(Math.round(count)));
</script>

<footer>
  <ProgressBar label="Review" fraction={accepted / Math.max(1, tracks.size)} />
  <p class="row muted small" role="status" aria-label="Progress">
    <span class="grow truncate">
      {accepted} of {tracks.size}{review.labels.status === 'complete' ? '' : '…'} accepted
    </span>
    {#if review.set === 'working' && review.lists.candidatesRead && expected.false + expected.missing > 0}
      <span
        title="By their scores: the false tracks among those not yet reviewed, and the road users among the candidates"
      >
        expect {about(expected.false)} false, {about(expected.missing)} missing
      </span>
    {/if}
  </p>
</footer>

<style>
  footer {
    --bar-colour: var(--good);
  }
  footer > :global([role='progressbar']) {
    height: 2px;
    border-radius: 0;
  }
  p {
    height: 22px;
    padding: 0 8px 0 var(--gutter);
    white-space: nowrap;
  }
</style>
