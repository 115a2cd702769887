import type { ScenePoints } from '../../src-shared/model/scene';
import { isShownById } from '../layers';
import { heldInBox, heldInFrame } from '../scene/held-points';
import { framesAround, watchFrame } from '../scene/watch';
import type { Review } from '../state/review.svelte';
import { watchGathered } from '../views/gathered';
import { cloudOf } from './cloud';
import type { PlacedCloud } from './cloud-renderer';
import { boxInLife } from './flights';

/** Points: of a frame as the cache has them, which keeps up with playback; of its files; and of several frames. */
const LIMITS = { quick: 30_000, whole: 400_000, overTime: 200_000 };
/** Milliseconds for which a frame must stay before its files are read. */
const DWELL = 500;

export interface Clouds {
  readonly placed: PlacedCloud[];
  /** Those that the legend speaks of. */
  readonly points: ScenePoints | undefined;
  /** Whether it is only the selected track's, from all its frames. */
  readonly gathers: boolean;
  /** Whether more points are to come. */
  readonly pending: boolean;
}

/** For the 3D view as it starts: the points that it is to show. */
export function watchClouds(review: Review): Clouds {
  const { view, source, playhead, frames } = review;
  const alone = $derived(view.gathered && review.selected.length === 1 ? review.track : undefined);
  const showsFrame = $derived(!alone && isShownById(review, 'points'));

  let dwelt = $state<number>();
  $effect(() => {
    const { frame, playing } = playhead;
    const timer = playing ? undefined : setTimeout(() => (dwelt = frame), DWELL);
    return () => clearTimeout(timer);
  });

  const quick = watchFrame(
    review,
    () => (showsFrame ? LIMITS.quick : undefined),
    (frame, limit) => source.ask('scene/points', { first: frame, last: frame, limit }),
  );
  const whole = source.watch(
    () => (showsFrame && dwelt === playhead.frame ? { frame: dwelt } : undefined),
    ({ frame }) => source.ask('scene/points', { first: frame, last: frame, limit: LIMITS.whole, whole: true }),
  );
  const overTime = source.watch(
    () => (!alone && isShownById(review, 'gathered') ? framesAround(review) : undefined),
    (span) => source.ask('scene/points', { ...span, limit: LIMITS.overTime }),
  );
  const gathered = $derived.by(watchGathered(source, () => alone));

  const inFrame = $derived.by(() => {
    const latest = whole.current ?? quick.current;
    return latest && heldInFrame(latest.value, review.tracks.values(), frames[latest.query.frame].time);
  });
  const frameCloud = $derived(inFrame && cloudOf(inFrame, view, { featured: review.selection }));
  const timeCloud = $derived(overTime.current && cloudOf(overTime.current.value, view, { dimRest: showsFrame }));
  const ownCloud = $derived.by(() => {
    if (!alone || !gathered) return undefined;
    const box = { ...alone.boxes[0], x: 0, y: 0, z: 0, yaw: 0 };
    return cloudOf(heldInBox(gathered, alone, box), view, { featured: [alone.id] });
  });

  const placed = $derived.by((): PlacedCloud[] => {
    if (alone) {
      const { x, y, z, yaw } = boxInLife(review, alone);
      return ownCloud ? [{ cloud: ownCloud, origin: [x, y, z], yaw }] : [];
    }
    return [
      ...(frameCloud && inFrame ? [{ cloud: frameCloud, origin: inFrame.origin, yaw: 0 }] : []),
      ...(timeCloud && overTime.current ? [{ cloud: timeCloud, origin: overTime.current.value.origin, yaw: 0 }] : []),
    ];
  });

  return {
    get placed() {
      return placed;
    },
    get points() {
      return alone ? gathered : (overTime.current?.value ?? inFrame);
    },
    get gathers() {
      return alone !== undefined;
    },
    get pending() {
      return source.waiting > 0 || (showsFrame && dwelt !== playhead.frame);
    },
  };
}
