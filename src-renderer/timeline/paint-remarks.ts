import { markedRanges, openNotes } from '../../src-shared/edits/marks';
import type { TimeRange } from '../../src-shared/edits/range';
import type { Track } from '../../src-shared/model/labels';

const COLOURS = { unsure: '#f0b95b', hatch: '#0d101466', note: '#e3e7ed', edge: '#06121f' };
/** Pixels between the strokes of a hatching. */
const PITCH = 5;

/** A track's bar on the canvas. */
interface Bar {
  top: number;
  height: number;
  /** The part of it that is in view. */
  extentOf(range: TimeRange): [left: number, right: number];
}

/** Hatches what is ignored, underlines what is unsure, and puts a dot at each open note. */
export function paintRemarks(context: CanvasRenderingContext2D, track: Track, { top, height, extentOf }: Bar): void {
  context.strokeStyle = COLOURS.hatch;
  for (const [left, right] of markedRanges(track, 'ignore').map(extentOf)) {
    context.beginPath();
    for (let x = left; x < right - 2; x += PITCH) {
      context.moveTo(x, top + height);
      context.lineTo(Math.min(right, x + PITCH), top);
    }
    context.stroke();
  }
  context.fillStyle = COLOURS.unsure;
  for (const [left, right] of markedRanges(track, 'unsure').map(extentOf))
    if (right > left) context.fillRect(left, top + height - 2, right - left, 2);
  [context.fillStyle, context.strokeStyle] = [COLOURS.note, COLOURS.edge];
  for (const [left, right] of openNotes(track).map(({ time }) => extentOf({ start: time, end: time }))) {
    if (right <= left) continue;
    context.beginPath();
    context.arc((left + right) / 2, top + height / 2, 3.5, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
