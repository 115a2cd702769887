/** Points show where an object is, but not where it is not. So a fit changes only what they, or the rays, bear out. */
import { fromLocal, toLocal } from '../../../src-shared/geometry/planar';
import type { Size } from '../../../src-shared/model/classes';
import type { Box, Footprint } from '../../../src-shared/model/labels';
import type { SceneQueries } from '../../../src-shared/model/scene';
import { clamp, median, quantile } from '../../../src-shared/statistics';
import { nearestInTime } from '../../../src-shared/timeline';
import { frameSourceOf } from '../../method/detection/frame-source';
import { bestHeading, boxAround, outlineOf } from '../../method/detection/rectangle';
import { BAND_BOTTOM } from '../../method/observation/layers';
import type { Run } from '../../method/stage';
import { boxToGrid } from '../../method/world';
import { evenly } from '../../numeric/sampling';
import { isCrossed } from '../support';
import { ownPoints, type OwnPoint } from './own-points';

/** The points that it takes to change a box at all, and to make it smaller. */
const MIN_POINTS = 3;
const OUTLINING = 30;
/** The least side of a fitted box, in metres. */
const MIN_SIDE = 0.3;
/** Radians by which fitting may turn a box; one shorter than MIN_TURNED metres shows no heading. */
const FIT_TURN = 0.4;
const MIN_TURNED = 1.5;
/** A flank shows the heading if so many points lie within so many metres of it, along this share of the box's length. */
const FLANK = { points: 10, depth: 0.15, share: 0.5 };
/** Metres beyond the points at which rays are looked for, as none is kept close to a return. */
const BEYOND = 0.5;
/** Boxes whose points are gathered. */
const GATHERED = 40;

type Side = 'length' | 'width';

/** The turn that lays the box along a flank. A nose is round, and a few points fit any heading, so they turn nothing. */
function turnOf(points: OwnPoint[], { length }: Box): number {
  if (length < MIN_TURNED) return 0;
  const yaw = bestHeading(outlineOf(points), 0, FIT_TURN);
  const turned = points.map((point) => toLocal({ x: 0, y: 0, yaw }, point));
  const hasFlank = (sign: number): boolean => {
    const across = turned.map(({ y }) => sign * y);
    const edge = quantile(across, 0.95);
    const flank = turned.filter((_, k) => Math.abs(across[k] - edge) < FLANK.depth).map(({ x }) => x);
    return flank.length >= FLANK.points && quantile(flank, 0.9) - quantile(flank, 0.1) >= FLANK.share * length;
  };
  return hasFlank(1) || hasFlank(-1) ? yaw : 0;
}

/** A box of this size that moves no further than it must to hold the tight one. Both are in the old box's frame. */
function holding(tight: Footprint, { length, width }: Pick<Size, Side>): Footprint {
  const now = toLocal(tight, { x: 0, y: 0 });
  const within = (at: number, slack: number): number => clamp(at, -Math.max(0, slack) / 2, Math.max(0, slack) / 2);
  const centre = { x: within(now.x, length - tight.length), y: within(now.y, width - tight.width) };
  return { ...fromLocal(tight, centre), length, width, yaw: tight.yaw };
}

/** The sizes that the tight box shows whole: in one frame or another, rays passed just beyond it at both their ends. */
async function wholeSides(run: Run, boxes: Box[], tight: Footprint): Promise<Side[]> {
  const body = holding(tight, boxes[0]);
  const middle = toLocal(tight, body);
  const spread = [-0.25, 0, 0.25];
  let unseen = [-1, 1].flatMap((sign) => [
    {
      side: 'length',
      probes: spread.map((share) => ({ x: sign * (tight.length / 2 + BEYOND), y: middle.y + share * body.width })),
    },
    {
      side: 'width',
      probes: spread.map((share) => ({ x: middle.x + share * body.length, y: sign * (tight.width / 2 + BEYOND) })),
    },
  ]);
  for (const inWorld of boxes) {
    const frame = nearestInTime(run.frames, inWorld.time);
    const box = boxToGrid(run.frames[frame].gridPose, inWorld);
    unseen = await frameSourceOf(run).withScans(frame, (scans) =>
      unseen.filter(({ probes }) => !probes.some((probe) => isCrossed(scans, box, fromLocal(tight, probe)))),
    );
  }
  return (['length', 'width'] as const).filter((side) => unseen.every((end) => end.side !== side));
}

/** Beams are sparse, so the top may lie as far above the highest point as the points lie apart. */
function heightOf(points: OwnPoint[], { height }: Box): number {
  const levels = [BAND_BOTTOM, ...points.map(({ above }) => above)].sort((a, b) => a - b);
  const top = levels[levels.length - 1];
  const spacing = levels.reduce((most, level, k) => Math.max(most, level - levels[Math.max(0, k - 1)]), 0);
  return clamp(height, top, points.length < OUTLINING ? Infinity : top + spacing);
}

export async function fitBox(run: Run, query: Parameters<SceneQueries['fitBox']>[0]): Promise<Box> {
  const { box, keepSize, gathered, least } = query;
  const boxes = gathered?.length ? evenly(gathered, GATHERED) : [box];
  const points = await ownPoints(run, boxes);
  if (points.length < MIN_POINTS) return box;
  const tight = boxAround(outlineOf(points), turnOf(points, box));
  const whole = keepSize || points.length < OUTLINING ? [] : await wholeSides(run, boxes, tight);
  const sideOf = (side: Side): number => Math.max(tight[side], whole.includes(side) ? MIN_SIDE : box[side]);
  const seen = { length: sideOf('length'), width: sideOf('width'), height: heightOf(points, box) };
  const fitted = (key: keyof Size): number => (keepSize || seen[key] < (least?.[key] ?? 0) ? box[key] : seen[key]);
  const size = { length: fitted('length'), width: fitted('width'), height: fitted('height') };
  const z = box.z + median(points.map(({ ground }) => ground)) + size.height / 2;
  return { ...box, ...fromLocal(box, holding(tight, size)), ...size, z, yaw: box.yaw + tight.yaw };
}
