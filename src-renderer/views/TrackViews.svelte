<!-- @component The selected box from above, from the side and from the front. -->
<script lang="ts">
  import { bareBox, boxAt, expectedBox } from '../../src-shared/edits/boxes';
  import type { Track } from '../../src-shared/model/labels';
  import Segmented from '../controls/Segmented.svelte';
  import { pointColours } from '../scene/point-colours';
  import { getReview } from '../state/review.svelte';
  import BoxView from './BoxView.svelte';
  import { watchNearby, type LocalPoints } from './nearby';

  const { track }: { track: Track } = $props();
  const review = getReview();
  const { view, source, playhead } = review;

  /** Boxes whose points are gathered, spread over the track: more add little, and each costs a scan. */
  const GATHERED = 40;
  const SPANS = [
    { value: 'frame', label: 'This frame' },
    {
      value: 'all',
      label: 'All frames',
      title: 'Its points from the whole track, gathered in its own frame, where its true size shows (G)',
    },
  ] as const;

  const box = $derived(expectedBox(track, playhead.time));
  const absent = $derived(!boxAt(review.draft ?? track, playhead.time));
  const nearby = watchNearby(
    review,
    (time) => expectedBox(track, time),
    () => (view.gathered ? undefined : playhead.time),
    true,
  );
  const gathered = source.watch(
    () => {
      const stride = Math.ceil(track.boxes.length / GATHERED);
      return view.gathered ? track.boxes.filter((_, i) => i % stride === 0).map(bareBox) : undefined;
    },
    (boxes) => source.ask('scene/pointsInBoxes', { boxes, margin: 1, limit: 30_000 }),
  );

  const points = $derived.by((): LocalPoints | undefined => {
    const all = gathered.current?.value;
    return all ? { xyz: all.xyz, colours: pointColours(all, view, { ground: true }) } : nearby();
  });
</script>

<div class="views">
  <div class="top"><BoxView plane="top" label="Top" {box} {points} {absent} /></div>
  <div class="span stack">
    <span class="muted small">Points of</span>
    <Segmented
      label="Points of"
      options={SPANS}
      value={view.gathered ? 'all' : 'frame'}
      onchange={(span) => (view.gathered = span === 'all')}
    />
  </div>
  <BoxView plane="side" label="Side" {box} {points} {absent} />
  <BoxView plane="front" label="Front" {box} {points} {absent} />
</div>

<style>
  .views {
    display: grid;
    flex: 1;
    grid-template: 1fr 1fr / 5fr 3fr;
    min-height: 150px;
    gap: 4px;
  }
  .span {
    justify-content: center;
    padding-left: 4px;
    gap: 2px;
  }
  .span :global([role='group']) {
    flex-direction: column;
    height: 48px;
  }
</style>
