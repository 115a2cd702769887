/* Which labels the net does not get to see, so that they can tell whether it helps. */
import type { Point2 } from '../../src-shared/geometry/planar';
import { groupBy } from '../../src-shared/groups';
import type { Check } from '../../src-shared/model/detector';
import type { Footprint, Track } from '../../src-shared/model/labels';
import { Random } from '../../src-shared/random';
import type { Judgement } from './judgement';

/** One in so many is held out. */
const FOLDS = 4;
/** Confirmed tracks, below which a check would say nothing. */
const MIN_TRACKS = 12;
/** A block's side in metres, and its length in seconds. */
const [SIDE, DURATION] = [12, 60];

/** Of one project. A track is held out whole, so that the net never sees it elsewhere. */
export interface Holdout {
  /** All of the project is held out, or none, or some blocks. */
  extent: 'all' | 'none' | 'blocks';
  holds(track: Track): boolean;
  /** The ground that is held out within `reach` of a place. */
  squaresAbout(place: Point2, reach: number, time: number): Footprint[];
}

const whole = (held: boolean): Holdout => ({
  extent: held ? 'all' : 'none',
  holds: () => held,
  squaresAbout: () => [],
});

export const confirmedIn = ({ frames }: Judgement): Set<Track> =>
  new Set(frames.flatMap(({ confirmed }) => confirmed.map(({ track }) => track)));

/** One for each project. Whole recordings are the fairer test, once there are enough to spare one. */
export function holdoutsOf(judgements: Judgement[]): { by?: Check['by']; holdouts: Holdout[] } {
  const tracks = judgements.map((judgement) => [...confirmedIn(judgement)]);
  if (tracks.flat().length < MIN_TRACKS) return { holdouts: judgements.map(() => whole(false)) };
  const reviewed = [...tracks.keys()].filter((k) => tracks[k].length > 0);
  if (reviewed.length >= FOLDS)
    return { by: 'recording', holdouts: tracks.map((_, k) => whole(reviewed.indexOf(k) % FOLDS === FOLDS - 1)) };
  return {
    by: 'block',
    holdouts: tracks.map((own, k) => (own.length > 0 ? blocksOf(own, judgements[k].frames[0].time) : whole(false))),
  };
}

function blocksOf(tracks: Track[], start: number): Holdout {
  const blockAt = ({ x, y, time }: Point2 & { time: number }): number[] =>
    [x / SIDE, y / SIDE, Math.max(0, time - start) / DURATION].map(Math.floor);
  const blockOf = ({ boxes }: Track): number[] => blockAt(boxes[boxes.length >> 1]);
  const lotOf = (block: number[]): number => new Random(...block).uniform();

  // Blocks with tracks are drawn until they hold their share. Any other is drawn on its own.
  const peopled = groupBy(tracks, (track) => lotOf(blockOf(track)));
  const drawn = new Set<number>();
  let room = Math.ceil(tracks.length / FOLDS);
  for (const [lot, { length }] of [...peopled].sort(([a], [b]) => a - b)) {
    if (length > room) continue;
    drawn.add(lot);
    room -= length;
  }
  const isHeld = (block: number[]): boolean => {
    const lot = lotOf(block);
    return peopled.has(lot) ? drawn.has(lot) : lot < 1 / FOLDS;
  };
  return {
    extent: 'blocks',
    holds: (track) => isHeld(blockOf(track)),
    squaresAbout({ x, y }, reach, time) {
      const [[left, bottom, period], [right, top]] = [-reach, reach].map((by) =>
        blockAt({ x: x + by, y: y + by, time }),
      );
      const squares: Footprint[] = [];
      for (let row = bottom; row <= top; row++)
        for (let column = left; column <= right; column++)
          if (isHeld([column, row, period]))
            squares.push({ x: (column + 0.5) * SIDE, y: (row + 0.5) * SIDE, length: SIDE, width: SIDE, yaw: 0 });
      return squares;
    },
  };
}
