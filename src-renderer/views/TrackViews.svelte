<!-- @component The panes that show the selected box from above, from the side and from the front. -->
<script lang="ts">
  import { boxAt, expectedBox } from '../../src-shared/edits/boxes';
  import Pane from '../layout/Pane.svelte';
  import { getReview } from '../state/review.svelte';
  import AllFrames from './AllFrames.svelte';
  import BoxView from './BoxView.svelte';
  import { watchGathered } from './gathered';
  import { watchNearby } from './nearby';

  const review = getReview();
  const { view, source, playhead } = review;

  const PLANES = [
    { plane: 'top', label: 'Top', share: 5 },
    { plane: 'side', label: 'Side', share: 5 },
    { plane: 'front', label: 'Front', share: 3 },
  ] as const;

  const track = $derived(review.selected.length > 1 ? undefined : review.inspected);
  const box = $derived(track && expectedBox(track, playhead.time));
  const absent = $derived(track && !boxAt(review.draft ?? track, playhead.time));
  const nearby = watchNearby(
    review,
    () => (view.gathered ? undefined : track),
    () => playhead.time,
  );
  const gathered = watchGathered(source, () => (view.gathered ? track : undefined));
  const points = $derived(gathered() ?? nearby());
</script>

{#each PLANES as { plane, label, share } (plane)}
  <Pane id={plane} title={label} size={share}>
    {#if box}
      <BoxView {plane} {label} {box} {points} {absent} />
      {#if plane === 'top'}<div class="floating"><AllFrames /></div>{/if}
    {:else}
      <div class="blank"><span class="caption">{label}</span></div>
    {/if}
  </Pane>
{/each}

<style>
  .floating {
    bottom: 6px;
    left: 6px;
  }
  .blank {
    background: var(--scene);
  }
</style>
