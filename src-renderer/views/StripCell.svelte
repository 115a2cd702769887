<script lang="ts">
  import { boxAt, expectedBox } from '../../src-shared/edits/boxes';
  import type { Track } from '../../src-shared/model/labels';
  import CropView from '../camera/CropView.svelte';
  import { getReview } from '../state/review.svelte';
  import BoxView from './BoxView.svelte';
  import { watchNearby } from './nearby';

  const { track, frame, current }: { track: Track; frame: number; current: boolean } = $props();
  const review = getReview();

  const time = $derived(review.frames[frame].time);
  const box = $derived(expectedBox(track, time));
  const points = $derived.by(
    watchNearby(
      review,
      () => track,
      () => time,
    ),
  );
  const pictured = review.source.watch(
    () => (review.view.camera.inStrip ? { time, revision: review.labels.history.revision } : undefined),
    (query) => review.cameras.cropAt(track, query.time),
  );
  const crop = $derived(pictured.current?.value);
</script>

<!-- The arrow keys go to the same frames. -->
<div role="presentation" class:current data-frame={frame} onpointerdown={() => review.playhead.go(frame)}>
  {#if crop}<CropView {crop} {track} label={String(frame + 1)} />{:else}<BoxView
      plane="top"
      label={String(frame + 1)}
      small
      absent={!boxAt(review.draft ?? track, time)}
      {box}
      {points}
    />{/if}
</div>

<style>
  div {
    flex: 1;
    min-width: 0;
    max-width: 34%;
    border: 1px solid transparent;
    cursor: pointer;
  }
  .current {
    border-color: var(--text-muted);
  }
</style>
