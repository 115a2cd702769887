<!-- @component The handles of the selected track's box; dashed where the track has none yet. -->
<script lang="ts">
  import { boxAt, endOf, startOf } from '../../src-shared/edits/boxes';
  import { toLocal, type Point2 } from '../../src-shared/geometry/planar';
  import { degrees } from '../format';
  import { adjustBox } from '../gestures/adjust-box';
  import { getReview } from '../state/review.svelte';
  import BoxShape from './BoxShape.svelte';
  import Grips, { type FlatGrip } from './Grips.svelte';

  const { inWorld }: { inWorld: (event: MouseEvent) => Point2 } = $props();
  const review = getReview();
  const { viewport } = review;
  const { box } = $derived(review);
  const track = $derived(review.draft ?? review.track);

  /** Seconds beyond its ends within which a generated track offers a box to extend it by. */
  const OFFER = 3;

  function ongrip(start: PointerEvent, grip: FlatGrip): void {
    const held = box;
    if (!held) return;
    adjustBox(review, held, typeof grip === 'string' ? grip : [...grip, 0], start, (event) => {
      const { x, y } = toLocal(held, inWorld(event));
      return [x, y, 0];
    });
  }
</script>

{#if track && box && (review.set === 'reference' || (box.time > startOf(track) - OFFER && box.time < endOf(track) + OFFER))}
  {@const { x, y } = viewport.toScreen(box)}
  {#if !boxAt(track, box.time)}<BoxShape {box} look="expected" label="Drag to extend track {track.id}" />{/if}
  {#if review.tool === 'select' && review.selected.length === 1}
    <g transform="translate({x} {y}) rotate({-degrees(box.yaw)})">
      <Grips
        halfWidth={(box.length * viewport.scale) / 2}
        halfHeight={(box.width * viewport.scale) / 2}
        knob={20}
        {ongrip}
      />
    </g>
  {/if}
{/if}
