import { endOf, MAX_GAP, startOf } from '../../src-shared/edits/boxes';
import type { Track } from '../../src-shared/model/labels';
import { clock } from '../format';
import { agentColour, css } from '../scene/palette';
import type { Review } from '../state/review.svelte';
import { paintRemarks } from './paint-remarks';

/** Pixels. */
export const LANE = 14;
export const RULER = 20;

/** Where things are on the canvas. */
export interface Layout {
  width: number;
  height: number;
  scroll: number;
  /** The times at the left and right edges. */
  from: number;
  to: number;
  /** Seconds between frames. */
  period: number;
}

export const xOf = ({ width, from, to }: Layout, time: number): number => ((time - from) / (to - from)) * width;

const COLOURS = {
  panel: '#161a20',
  line: '#2a303a',
  text: '#e3e7ed',
  muted: '#9ba5b4',
  flag: '#f0b95b',
  dark: '#06121f',
  shade: '#161a2066',
};
const BARS = { dynamic: '#3d4756', static: '#272e38', accepted: '#27523f', selected: '#5cb3ff' };
const TICKS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800];

function paintBar(
  context: CanvasRenderingContext2D,
  layout: Layout,
  top: number,
  start: number,
  end: number,
): [left: number, width: number] {
  const left = Math.max(0, xOf(layout, start - layout.period / 2));
  const width = Math.max(1.5, Math.min(layout.width, xOf(layout, end + layout.period / 2)) - left - 1);
  context.fillRect(left, top + 1, width, LANE - 2);
  return [left, width];
}

/** Darkens a track's bar where no sensor saw the object. */
function shadeHidden(context: CanvasRenderingContext2D, layout: Layout, { boxes }: Track, top: number): void {
  context.fillStyle = COLOURS.shade;
  for (let i = 0; i < boxes.length; i++) {
    if (boxes[i].points !== 0) continue;
    const start = boxes[i].time;
    while (boxes[i + 1]?.points === 0) i++;
    if (boxes[i].time >= layout.from && start <= layout.to) paintBar(context, layout, top, start, boxes[i].time);
  }
}

function paintTrack(
  context: CanvasRenderingContext2D,
  layout: Layout,
  review: Review,
  track: Track,
  top: number,
): void {
  const selected = review.selection.includes(track.id);
  context.fillStyle = BARS[selected ? 'selected' : track.accepted ? 'accepted' : track.motion];
  const [left, width] = paintBar(context, layout, top, startOf(track), endOf(track));
  if (track.motion === 'dynamic' && !track.agent) shadeHidden(context, layout, track, top);
  const [ink, middle, { boxes }] = [selected ? COLOURS.dark : COLOURS.text, top + LANE / 2, track];
  for (let i = 0; i < boxes.length && width > 6; i++) {
    if (i > 0 && boxes[i].time - boxes[i - 1].time > Math.max(MAX_GAP, 1.5 * layout.period)) {
      const [a, b] = [
        xOf(layout, boxes[i - 1].time + layout.period / 2),
        xOf(layout, boxes[i].time - layout.period / 2),
      ];
      context.clearRect(a, top, b - a, LANE / 2 - 1);
      context.clearRect(a, middle + 1, b - a, LANE / 2 - 1);
    }
    if (!boxes[i].keyframe) continue;
    context.fillStyle = ink;
    context.fill(new Path2D(`M${xOf(layout, boxes[i].time) - 4.5} ${middle}l4.5-4.5 4.5 4.5-4.5 4.5Z`));
  }
  paintRemarks(context, track, {
    top: top + 1,
    height: LANE - 2,
    extentOf: ({ start, end }) => [
      Math.max(0, xOf(layout, start - layout.period / 2)),
      Math.min(layout.width, xOf(layout, end + layout.period / 2)),
    ],
  });
  const name = (track.approval?.state === 'approved' ? '✓✓ ' : track.accepted ? '✓ ' : '') + track.id;
  const label = [`${name} ${track.class}`, name].find((text) => text.length * 6 + 12 < width);
  context.fillStyle = selected ? ink : track.motion === 'static' ? COLOURS.muted : ink;
  if (label) context.fillText(label, left + 9, middle + 0.5);
  for (const { box } of review.flagsByTrack.get(track.id) ?? []) paintFlag(context, xOf(layout, box.time), middle);
}

function paintFlag(context: CanvasRenderingContext2D, x: number, y: number): void {
  const triangle = new Path2D(`M${x - 5} ${y + 4}l5-9 5 9Z`);
  [context.fillStyle, context.strokeStyle] = [COLOURS.flag, COLOURS.dark];
  context.stroke(triangle);
  context.fill(triangle);
}

/** Each agent's coverage as a line at the ruler's foot, for when its row has scrolled away. */
function paintCoverageLines(context: CanvasRenderingContext2D, layout: Layout, coverage: [number, number][][]): void {
  const pitch = Math.min(2, 6 / coverage.length);
  const top = RULER - coverage.length * pitch;
  context.globalAlpha = 0.55;
  coverage.forEach((spans, agent) => {
    context.fillStyle = css(agentColour(agent));
    for (const [start, end] of spans) {
      const left = xOf(layout, start - layout.period / 2);
      context.fillRect(left, top + agent * pitch, xOf(layout, end + layout.period / 2) - left, pitch / 2);
    }
  });
  context.globalAlpha = 1;
}

function paintRuler(context: CanvasRenderingContext2D, layout: Layout, review: Review): void {
  const origin = review.frames[0].time;
  context.fillStyle = COLOURS.panel;
  context.fillRect(0, 0, layout.width, RULER);
  const step = TICKS.find((seconds) => xOf(layout, layout.from + seconds) >= 64) ?? 3600;
  for (let tick = Math.ceil((layout.from - origin) / step); origin + tick * step < layout.to; tick++) {
    const x = Math.round(xOf(layout, origin + tick * step));
    context.fillStyle = COLOURS.line;
    context.fillRect(x, 4, 1, RULER - 4);
    context.fillStyle = COLOURS.muted;
    if (x + 36 < layout.width)
      context.fillText(clock(tick * step).replace(step < 1 ? '' : '.0', ''), x + 4, RULER / 2 - 2);
  }
  for (const { box, tracks } of review.flags)
    if (tracks.length === 0) paintFlag(context, xOf(layout, box.time), RULER - 6);
}

/** The ruler, then each agent's coverage, then the tracks' lanes; only what is in view. */
export function paintTimeline(
  context: CanvasRenderingContext2D,
  layout: Layout,
  review: Review,
  coverage: [number, number][][],
  lanes: Track[][],
): void {
  context.font = '10px "Inter Variable", sans-serif';
  context.textBaseline = 'middle';
  const last = Math.min(coverage.length + lanes.length, (layout.scroll + layout.height - RULER) / LANE);
  for (let row = Math.floor(layout.scroll / LANE); row < last; row++) {
    const top = RULER + row * LANE - layout.scroll;
    if (row < coverage.length) {
      [context.fillStyle, context.globalAlpha] = [css(agentColour(row)), 0.16];
      for (const [start, end] of coverage[row])
        if (end >= layout.from && start <= layout.to) paintBar(context, layout, top, start, end);
      context.globalAlpha = 1;
      context.fillText(review.agents[row].id, 9, top + LANE / 2 + 0.5);
      continue;
    }
    for (const track of lanes[row - coverage.length]) {
      if (endOf(track) >= layout.from && startOf(track) <= layout.to) paintTrack(context, layout, review, track, top);
    }
  }
  paintRuler(context, layout, review);
  if (layout.scroll >= LANE) paintCoverageLines(context, layout, coverage);
}
