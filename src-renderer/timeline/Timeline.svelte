<script lang="ts">
  import { untrack } from 'svelte';
  import { endOf, startOf } from '../../src-shared/edits/boxes';
  import type { Track } from '../../src-shared/model/labels';
  import { clamp } from '../../src-shared/statistics';
  import { drag, pointerIn } from '../gestures/drag';
  import { coverageOf } from '../scene/agents';
  import { getReview } from '../state/review.svelte';
  import { packLanes } from './lanes';
  import { LANE, paintTimeline, RULER, xOf, type Layout } from './paint';

  const review = getReview();
  const { frames, playhead } = review;

  const [first, last] = [frames[0].time, frames[frames.length - 1].time];
  const period = frames.length > 1 ? (last - first) / (frames.length - 1) : 0.1;
  const whole = { from: first - period / 2, to: last + period / 2 };
  const coverage = review.agents.map(coverageOf);

  let scroller: HTMLElement;
  let [width, height, scroll] = $state([0, 0, 0]);
  let span = $state.raw(whole);
  let fontReady = $state(false);
  void document.fonts.ready.then(() => (fontReady = true));

  const lanes = $derived(packLanes(review.tracks.values(), period / 2));
  const layout: Layout = $derived({ width, height, scroll, period, ...span });

  const timeAt = (event: MouseEvent): number =>
    span.from + (pointerIn(scroller, event).x / width) * (span.to - span.from);

  function trackAt(event: MouseEvent): Track | undefined {
    const [{ y }, time] = [pointerIn(scroller, event), timeAt(event)];
    const slack = period / 2 + (2 * (span.to - span.from)) / width;
    const lane = y > RULER ? lanes[Math.floor((y - RULER + scroll) / LANE) - coverage.length] : undefined;
    return lane?.findLast((track) => time > startOf(track) - slack && time < endOf(track) + slack);
  }

  function show(from: number, length: number): void {
    const start = clamp(from, whole.from, whole.to - length);
    span = { from: start, to: start + length };
  }

  function onpointerdown(start: PointerEvent): void {
    if (start.button !== 0 || pointerIn(scroller, start).x > width) return;
    const [track, before] = [trackAt(start), playhead.frame];
    playhead.goToTime(track ? clamp(timeAt(start), startOf(track), endOf(track)) : timeAt(start));
    drag(start, {
      move: (event) => playhead.goToTime(timeAt(event)),
      click: () => track && review.open(track, start.shiftKey, playhead.time),
      cancel: () => playhead.go(before),
    });
  }

  function onwheel(event: WheelEvent): void {
    const length = span.to - span.from;
    if (event.ctrlKey || event.metaKey || pointerIn(scroller, event).y < RULER) {
      const zoomed = Math.min(whole.to - whole.from, Math.max(10 * period, length * Math.exp(event.deltaY * 0.003)));
      show(timeAt(event) - ((timeAt(event) - span.from) * zoomed) / length, zoomed);
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      show(span.from + ((event.deltaX || event.deltaY) / width) * length, length);
    } else return;
    event.preventDefault();
  }

  $effect(() => {
    const { time } = playhead;
    const { from, to } = untrack(() => span);
    if (time < from || time > to) show(time - (to - from) / 4, to - from);
  });

  $effect(() => {
    const { track } = review;
    const lane = track ? lanes.findIndex((tracks) => tracks.includes(track)) : -1;
    if (lane < 0) return;
    const top = (coverage.length + lane) * LANE;
    untrack(() => {
      if (top < scroll || top + LANE > scroll + height - RULER) scroller.scrollTop = top - (height - RULER - LANE) / 2;
    });
  });

  function paint(canvas: HTMLCanvasElement): void {
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext('2d', { willReadFrequently: true });
    if (!context || !fontReady) return;
    context.scale(devicePixelRatio, devicePixelRatio);
    paintTimeline(context, layout, review, coverage, lanes);
  }
</script>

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
    onscroll={() => (scroll = scroller.scrollTop)}
    {onpointerdown}
    {onwheel}
  >
    <div style:height="{RULER + (coverage.length + lanes.length) * LANE + 4}px"></div>
  </div>
  <div class="playhead" style:translate="{Math.round(xOf(layout, playhead.time))}px"></div>
</div>

<style>
  .timeline {
    position: relative;
    height: clamp(104px, 17vh, 220px);
    margin-left: 8px;
    overflow: hidden;
    user-select: none;
    contain: strict;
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
  .scroller:focus-visible + .playhead {
    --text: var(--accent);
  }
</style>
