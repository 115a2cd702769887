<script lang="ts">
  import { untrack } from 'svelte';
  import { endOf, startOf } from '../../src-shared/edits/boxes';
  import type { Track } from '../../src-shared/model/labels';
  import { clamp } from '../../src-shared/statistics';
  import { contextOf } from '../controls/canvas';
  import { drag, pointerIn } from '../gestures/drag';
  import { coverageOf } from '../scene/agents';
  import { getReview } from '../state/review.svelte';
  import { packLanes } from './lanes';
  import { LANE, paintTimeline, RULER, xOf, type Layout } from './paint';
  import { rangeBetween } from './range';
  import RangeBand from './RangeBand.svelte';
  import { TimeSpan } from './time-span.svelte';
  import Transport from './Transport.svelte';

  const review = getReview();
  const { frames, playhead } = review;

  const span = new TimeSpan(frames);
  const { period } = span;
  const coverage = review.agents.map(coverageOf);

  let scroller: HTMLElement;
  let [width, height, scroll] = $state([0, 0, 0]);
  let fontReady = $state(false);
  void document.fonts.ready.then(() => (fontReady = true));

  const lanes = $derived(packLanes(review.tracks.values(), period / 2));
  const layout: Layout = $derived({ width, height, scroll, period, from: span.from, to: span.to });

  const timeAt = (event: MouseEvent): number => span.from + (pointerIn(scroller, event).x / width) * span.length;

  function trackAt(event: MouseEvent): Track | undefined {
    const [{ y }, time] = [pointerIn(scroller, event), timeAt(event)];
    const slack = period / 2 + (2 * span.length) / width;
    const lane = y > RULER ? lanes[Math.floor((y - RULER + scroll) / LANE) - coverage.length] : undefined;
    return lane?.findLast((track) => time > startOf(track) - slack && time < endOf(track) + slack);
  }

  /** Begun on a track's bar, it selects that track too. */
  function dragRange(start: PointerEvent, track: Track | undefined): void {
    const [anchor, { range, selection }] = [timeAt(start), review];
    drag(start, {
      move(event) {
        if (track && !review.selection.includes(track.id)) review.select(track.id);
        review.range = rangeBetween(review, anchor, timeAt(event));
        playhead.goToTime(timeAt(event));
      },
      click: () => track && review.open(track, true, playhead.time),
      cancel: () => ([review.range, review.selection] = [range, selection]),
    });
  }

  function onpointerdown(start: PointerEvent): void {
    if (start.button !== 0 || pointerIn(scroller, start).x > width) return;
    const [track, before] = [trackAt(start), playhead.frame];
    playhead.goToTime(track ? clamp(timeAt(start), startOf(track), endOf(track)) : timeAt(start));
    if (start.shiftKey) return dragRange(start, track);
    drag(start, {
      move: (event) => playhead.goToTime(timeAt(event)),
      click: () => track && review.open(track, false, playhead.time),
      cancel: () => playhead.go(before),
    });
  }

  function onwheel(event: WheelEvent): void {
    if (event.ctrlKey || event.metaKey || pointerIn(scroller, event).y < RULER) {
      span.zoom(Math.exp(-event.deltaY * 0.003), timeAt(event));
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      span.moveTo(span.from + ((event.deltaX || event.deltaY) / width) * span.length);
    } else return;
    event.preventDefault();
  }

  $effect(() => {
    const { time } = playhead;
    untrack(() => (time < span.from || time > span.to) && span.moveTo(time - span.length / 4));
  });

  $effect(() => {
    if (review.set) scroller.scrollTop = 0;
  });

  $effect(() => {
    const { track } = review;
    const lane = track ? lanes.findIndex((tracks) => tracks.includes(track)) : -1;
    if (lane < 0) return;
    const top = (coverage.length + lane) * LANE;
    untrack(() => {
      if (top < scroll + LANE || top + LANE > scroll + height - RULER)
        scroller.scrollTop = top - LANE * Math.floor((height - RULER) / LANE / 2);
    });
  });

  function paint(canvas: HTMLCanvasElement): void {
    const context = contextOf(canvas, Math.floor(width * devicePixelRatio), Math.floor(height * devicePixelRatio));
    if (!context || !fontReady) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    paintTimeline(context, layout, review, coverage, lanes);
  }
</script>

<section aria-label="Time">
  <Transport {span} />
  <div class="timeline">
    <canvas style:width="{width}px" {@attach paint}></canvas>
    <div
      bind:this={scroller}
      class="scroller"
      role="slider"
      tabindex="0"
      aria-label="Timeline"
      aria-valuemin={1}
      aria-valuemax={frames.length}
      aria-valuenow={playhead.frame + 1}
      bind:clientWidth={width}
      bind:clientHeight={height}
      onscroll={(event) => (scroll = event.currentTarget.scrollTop)}
      {onpointerdown}
      {onwheel}
    >
      <div style:height="{RULER + (coverage.length + lanes.length) * LANE + 4}px"></div>
    </div>
    {#if review.range}<RangeBand range={review.range} {layout} {timeAt} />{/if}
    <div class="playhead" style:translate="{Math.round(xOf(layout, playhead.time))}px"></div>
  </div>
</section>

<style>
  section {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }
  .timeline {
    position: relative;
    margin-left: 8px;
    overflow: hidden;
    user-select: none;
    contain: strict;
    will-change: transform;
  }
  canvas,
  .scroller,
  .playhead {
    position: absolute;
    height: 100%;
  }
  .scroller {
    width: 100%;
    overflow-y: scroll;
    outline: none;
  }
  .playhead {
    width: 1px;
    background: var(--text);
    pointer-events: none;
    will-change: translate;
  }
  .playhead::before {
    position: absolute;
    left: -5px;
    border: 5.5px solid transparent;
    border-top: 7px solid var(--text);
    content: '';
  }
  .scroller:focus-visible ~ .playhead {
    --text: var(--accent);
  }
</style>
