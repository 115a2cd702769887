import { slopeAt } from '../../src-shared/edits/boxes';
import { covers } from '../../src-shared/geometry/footprint';
import { fromLocal, toLocal } from '../../src-shared/geometry/planar';
import type { Box } from '../../src-shared/model/labels';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { clamp, median } from '../../src-shared/statistics';
import { nearestInTime } from '../../src-shared/timeline';
import { frameSourceOf } from '../method/detection/frame-source';
import { bestHeading, boxAround } from '../method/detection/rectangle';
import type { Run } from '../method/stage';
import { boxesOf, fitTrack } from '../method/tracking/fit';
import { follow, followBothWays } from '../method/tracking/follow';
import { FrameStore } from '../method/tracking/frame-store';
import { velocityAt } from '../method/tracking/seeds';
import { boxToGrid, boxToWorld } from '../method/world';
import { pointsInBoxes } from './points';
import { checkedAgainstReturns, type ReturnsIn } from './standing';

/** Metres around a box within which points are taken for its own, and the least side of a fitted box. */
const FIT_MARGIN = 0.4;
const MIN_SIDE = 0.3;
/** Radians by which fitting may turn a box; one shorter than MIN_TURNED metres shows no heading. */
const FIT_TURN = 0.4;
const MIN_TURNED = 1.5;

export async function fitBox(run: Run, { box, keepSize }: { box: Box; keepSize: boolean }): Promise<Box> {
  const { xyz, height } = await pointsInBoxes(run, { boxes: [box], margin: FIT_MARGIN, limit: 20_000 });
  const members = [...height.keys()].filter((i) => height[i] > 0);
  if (members.length < 3) return box;
  const outline = { x: members.map((i) => xyz[3 * i]), y: members.map((i) => xyz[3 * i + 1]) };
  const tight = boxAround(outline, box.length < MIN_TURNED ? 0 : bestHeading(outline, 0, FIT_TURN));
  const ground = box.z + median(members.map((i) => xyz[3 * i + 2] - height[i] * HEIGHT_STEP));
  const size = keepSize
    ? box
    : {
        length: Math.max(MIN_SIDE, tight.length),
        width: Math.max(MIN_SIDE, tight.width),
        height: HEIGHT_STEP * Math.max(...members.map((i) => height[i])),
      };
  // A box larger than its points moves no further than it must to hold them.
  const now = toLocal(tight, { x: 0, y: 0 });
  const within = (at: number, slack: number): number => clamp(at, -Math.max(0, slack) / 2, Math.max(0, slack) / 2);
  const centre = fromLocal(tight, {
    x: within(now.x, size.length - tight.length),
    y: within(now.y, size.width - tight.width),
  });
  return {
    ...box,
    ...fromLocal(box, centre),
    z: ground + size.height / 2,
    yaw: box.yaw + tight.yaw,
    length: size.length,
    width: size.width,
    height: size.height,
  };
}

type FollowQuery = { box: Box; direction: 'forward' | 'backward' | 'both' };

export async function followBox(run: Run, query: FollowQuery): Promise<Box[]> {
  const followed = await tracked(run, query);
  const box = followed.find(({ time }) => time === query.box.time) ?? query.box;
  const returnsIn: ReturnsIn = (within) => pointsInBoxes(run, { boxes: [within], margin: FIT_MARGIN, limit: 5000 });
  const checked = (direction: 1 | -1): Promise<Box[]> =>
    checkedAgainstReturns(box, followed, direction, run.frames, returnsIn);
  const earlier = query.direction === 'forward' ? [] : await checked(-1);
  const later = query.direction === 'backward' ? [] : await checked(1);
  const boxes = [...earlier.reverse(), box, ...later];
  return boxes.map((each, i) => (each === box && boxes.length > 1 ? { ...box, ...slopeAt(boxes, i) } : each));
}

/** The tracker's own view of it. */
async function tracked(run: Run, query: FollowQuery): Promise<Box[]> {
  const { frames } = run;
  const frame = nearestInTime(frames, query.box.time);
  const box = boxToGrid(frames[frame].gridPose, query.box);
  const store = new FrameStore(frameSourceOf(run));
  const [cluster] = (await store.frame(frame)).clusters
    .filter((other) => covers(box, other, 0.3))
    .sort((a, b) => b.size - a.size);
  const velocity = (cluster && (await velocityAt(store, frame, cluster))) ?? { vx: box.vx || 0, vy: box.vy || 0 };
  const size = { length: box.length, width: box.width, height: box.height };
  const start = { frame, state: { ...box, ...velocity }, size, speedError: 1, returns: cluster?.size ?? 10 };
  const detections =
    query.direction === 'both'
      ? await followBothWays(store, start)
      : (await follow(store, start, query.direction === 'forward' ? 1 : -1)).sort((a, b) => a.frame - b.frame);
  if (detections.length < 2) return [query.box];
  const track = fitTrack(detections, frames, box.yaw, size);
  const boxes = boxesOf(track).map((found, k) => boxToWorld(frames[track.path.first + k].gridPose, found));
  const { vx, vy } = boxes[frame - track.path.first] ?? query.box;
  return [...boxes.filter(({ time }) => time !== frames[frame].time), { ...query.box, vx, vy }].sort(
    (a, b) => a.time - b.time,
  );
}
