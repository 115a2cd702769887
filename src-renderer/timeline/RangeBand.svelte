<!-- @component The chosen range of frames, over the timeline. Its ends can be dragged. -->
<script lang="ts">
  import type { TimeRange } from '../../src-shared/edits/range';
  import { drag } from '../gestures/drag';
  import { getReview } from '../state/review.svelte';
  import { xOf, type Layout } from './paint';
  import { rangeBetween } from './range';

  interface Props {
    range: TimeRange;
    layout: Layout;
    timeAt: (event: MouseEvent) => number;
  }

  const { range, layout, timeAt }: Props = $props();
  const review = getReview();

  const left = $derived(xOf(layout, range.start - layout.period / 2));
  const right = $derived(xOf(layout, range.end + layout.period / 2));

  function pull(start: PointerEvent, anchor: number): void {
    const before = range;
    drag(start, {
      move(event) {
        review.range = rangeBetween(review, anchor, timeAt(event));
        review.playhead.goToTime(timeAt(event));
      },
      cancel: () => (review.range = before),
    });
  }
</script>

<div class="band" style:left="{left}px" style:width="{right - left}px" aria-hidden="true">
  <div class="end" style:left="-4px" role="presentation" onpointerdown={(event) => pull(event, range.end)}></div>
  <div class="end" style:right="-4px" role="presentation" onpointerdown={(event) => pull(event, range.start)}></div>
</div>

<style>
  .band {
    position: absolute;
    height: 100%;
    border: solid var(--text-muted);
    border-width: 3px 1px 0;
    background: #e3e7ed1c;
    pointer-events: none;
  }
  .end {
    position: absolute;
    width: 7px;
    height: 100%;
    cursor: ew-resize;
    pointer-events: auto;
  }
</style>
