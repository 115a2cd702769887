<!-- @component The boxes in a shot, for an SVG. The far ones come first, so that a click takes the one in front. -->
<script lang="ts">
  import { boxIn, type Shot } from '../../src-shared/camera/choice';
  import type { Box, Track } from '../../src-shared/model/labels';
  import { colourOf, lookOf } from '../scene/looks';
  import { css } from '../scene/palette';
  import type { Tracks } from '../state/labels.svelte';
  import { getReview } from '../state/review.svelte';
  import type { Framing } from './framing';
  import ProjectedBox from './ProjectedBox.svelte';

  const { shot, framing }: { shot: Shot; framing: Framing } = $props();
  const review = getReview();
  const { projection } = $derived(shot);

  function seenOf(tracks: Tracks): { track: Track; box: Box; depth: number }[] {
    const seen = [...tracks.values()].flatMap((track) => {
      const box = boxIn(shot, track);
      const depth = box && projection.extent(box)?.depth;
      return box && depth !== undefined ? [{ track, box, depth }] : [];
    });
    return seen.sort((a, b) => b.depth - a.depth);
  }

  const seen = $derived(seenOf(review.tracks));
  const candidateBox = $derived(review.candidate && boxIn(shot, review.candidate));
  const reference = $derived(
    review.set === 'working' && review.view.layers.reference ? seenOf(review.labels.sets.reference) : [],
  );
</script>

{#each reference as { track, box } (track.id)}
  <ProjectedBox {box} {projection} {framing} look="reference" />
{/each}
{#if candidateBox}<ProjectedBox box={candidateBox} {projection} {framing} look="expected" />{/if}
{#each review.view.layers.boxes === false ? [] : seen as { track, box } (track.id)}
  <ProjectedBox
    box={(review.draft?.id === track.id && boxIn(shot, review.draft)) || box}
    {projection}
    {framing}
    {track}
    look={lookOf(review, track)}
    colour={css(colourOf(review, track))}
    faint={review.inspected !== undefined && !review.selection.includes(track.id)}
  />
{/each}
