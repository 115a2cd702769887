import { onMount } from 'svelte';
import type { BackgroundGrid } from '../../src-shared/grid/layers';
import type { GridWindow } from '../../src-shared/grid/window';
import type { Bounds } from '../../src-shared/model/scene';
import type { Review } from '../state/review.svelte';
import { roundedOut, windowInView } from './grid-view';

export type Watched<Q, R> = { readonly current: { query: Q; value: R } | undefined };

/** The cells in view in this frame. */
export function gridWindow({ viewport, frames, playhead, run, extent, view }: Review): GridWindow | undefined {
  if (!view.fitted) return undefined;
  return windowInView(viewport.bounds, frames[playhead.frame].gridPose, run.settings.cellSize, extent);
}

/** A little more than the view, and the same after a small pan or zoom. */
export function pointBounds({ viewport, view }: Review): Bounds | undefined {
  const span = Math.max(viewport.width, viewport.height) / viewport.scale;
  return view.fitted ? roundedOut(viewport.bounds, 2 ** Math.ceil(Math.log2(span / 10))) : undefined;
}

/** The frames of "Points over time". They move in strides of a quarter of the span, so most steps ask for nothing new. */
export function framesAround({ view, frames, playhead }: Review): { first: number; last: number } {
  const [span, start] = [view.gatherSpan, frames[0].time];
  const middle = start + (Math.round((4 * (playhead.time - start)) / span) * span) / 4;
  return { first: playhead.frameAt(middle - span), last: playhead.frameAt(middle + span) };
}

/** Loads something of the frame in view, within `area`, and then of the one that comes next. */
export function watchFrame<A, R>(
  review: Review,
  area: () => A | undefined,
  load: (frame: number, area: A) => Promise<R>,
): Watched<{ frame: number; area: A }, R> {
  const { playhead } = review;
  onMount(() => {
    const loader = async (frame: number): Promise<unknown> => {
      const within = area();
      return within === undefined ? undefined : load(frame, within);
    };
    playhead.loaders.push(loader);
    return () => (playhead.loaders = playhead.loaders.filter((other) => other !== loader));
  });
  return review.source.watch(
    () => {
      const within = area();
      return within === undefined ? undefined : { frame: playhead.frame, area: within };
    },
    (query) => load(query.frame, query.area),
    (query) => {
      const frame = query.frame + playhead.direction;
      return playhead.playing || frame < 0 || frame > playhead.last ? [] : [{ ...query, frame }];
    },
  );
}

export function watchMap(review: Review): Watched<GridWindow, BackgroundGrid> {
  return review.source.watch(
    () => gridWindow(review),
    (window) => review.source.ask('scene/background', { window }),
  );
}
