import { endOf, INSTANT, startOf } from '../../src-shared/edits/boxes';
import type { Flag } from '../../src-shared/edits/flag';
import { InputError } from '../../src-shared/errors';
import { clamp } from '../../src-shared/statistics';
import { layout } from '../layout/layout.svelte';
import { boundsOf } from '../scene/grid-view';
import type { Review, Tool } from '../state/review.svelte';

/** Shows the agents' paths and all that is labelled. */
export function fitView(review: Review): void {
  const sensors = review.agents.flatMap((agent) => agent.scans.map((scan) => scan.pose));
  const ends = [...review.tracks.values()].flatMap(({ boxes }) => [
    boxes[0],
    boxes[boxes.length >> 1],
    boxes[boxes.length - 1],
  ]);
  review.viewport.fit(boundsOf([...sensors, ...ends], ends.length > 0 ? 10 : 40));
  [review.following, review.view.fitted] = [undefined, true];
}

/** By a tenth of the view. */
export function panView(review: Review, x: number, y: number): void {
  const { viewport } = review;
  const step = viewport.height / viewport.scale / 10;
  viewport.centre = { x: viewport.centre.x + x * step, y: viewport.centre.y + y * step };
  review.following = undefined;
}

export function stepQueue(review: Review, step: 1 | -1, adding = false): void {
  const { queue, track } = review;
  const next = queue[track ? clamp(queue.indexOf(track) + step, 0, queue.length - 1) : 0];
  if (!next || next === track) return;
  if (adding && review.selection.includes(next.id)) review.selection = review.selection.slice(0, -1);
  else review.open(next, adding);
}

/** Adds to the selection all tracks of the queue from the selected one, or else the first, to the one at `index`. */
export function selectThrough(review: Review, index: number): void {
  const { queue, track } = review;
  const from = Math.max(0, track ? queue.indexOf(track) : 0);
  const range = queue.slice(Math.min(from, index), Math.max(from, index) + 1).map(({ id }) => id);
  review.selection = [...new Set([...review.selection, ...(index < from ? range.reverse() : range)])];
}

/** To that end of the selected track, and from there to that end of the recording. */
export function goToEnd({ inspected: track, playhead }: Review, end: 'first' | 'last'): void {
  const own = track && playhead.frameAt(end === 'first' ? startOf(track) : endOf(track));
  playhead.go(own !== undefined && own !== playhead.frame ? own : end === 'first' ? 0 : playhead.last);
}

export function stepKeyframe({ track, playhead }: Review, step: 1 | -1): void {
  const ahead = track?.boxes.filter((box) => box.keyframe && (box.time - playhead.time) * step > INSTANT) ?? [];
  const next = ahead.at(step > 0 ? 0 : -1);
  if (next) playhead.goToTime(next.time);
}

export function openFlag(review: Review, flag: Flag): void {
  review.pointOut(flag.box, flag.message, flag.tracks);
  [review.lastFlag, review.range] = [flag, flag.range];
}

export function nextFlag(review: Review): void {
  const [{ flags, narrowed }, { lastFlag }] = [review.lists, review];
  if (flags.length === 0)
    throw new InputError(narrowed ? 'No flag passes the queue’s filters.' : 'Nothing is flagged.');
  const after =
    lastFlag && flags.includes(lastFlag)
      ? flags[flags.indexOf(lastFlag) + 1]
      : flags.find(({ box }) => !lastFlag || box.time >= lastFlag.box.time);
  openFlag(review, after ?? flags[0]);
}

/** From the flag that the user went to last, or from its time if it has been mended. */
export function stepFlags(review: Review, step: 1 | -1): void {
  const [{ flags }, { lastFlag }] = [review.lists, review];
  const at = lastFlag ? flags.indexOf(lastFlag) : -1;
  const later = flags.filter(({ box }) => lastFlag && box.time < lastFlag.box.time).length;
  const next = flags.at(clamp(at >= 0 ? at + step : later + Math.min(0, step), 0, flags.length - 1));
  if (next) openFlag(review, next);
}

export function takeTool(review: Review, tool: Tool): void {
  review.take(tool);
  // A layer that was switched off must not hide what the tool works on.
  if (tool === 'cluster' && review.view.layers.clusters === false) delete review.view.layers.clusters;
}

/** One step back: from a tool, a view that fills the window, the range, and then the selection. */
export function escape(review: Review): void {
  if (review.tool !== 'select') return takeTool(review, 'select');
  if (layout.filled) return layout.toggleFill();
  if (review.range) return void (review.range = undefined);
  [review.selection, review.marker] = [[], undefined];
  if (review.following === 'track') review.following = undefined;
}
